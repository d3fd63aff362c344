// The guest list, as the person at the door needs it.

import { FileUse } from "@v1/file";
import { ParticipantState, type Guest, type Participant } from "@v1/participant";
import type { Pool } from "@v1/pool";
import type { JSX } from "preact";

import { allPages, api, patiently } from "../api/client";
import { useQuery } from "../api/hooks";
import { send } from "../api/outbox";
import { may } from "../api/session";
import { parseText } from "../files/parse";
import { Explain } from "../pools/explain";
import { roundCount, type PoolProps } from "../pools/kind";
import { withId } from "../pools/names";
import { PeopleList } from "../pools/people_list";
import { Action, Ask, Field, type Values } from "../ui/controls";
import { Badge, Section } from "../ui/layout";
import { tell } from "../ui/notices";
import { sentence, some } from "../words";
import { progressOf } from "./reading";

const guestOf = (person: Participant) => person.kind.value as Guest;

/** Why they would miss the next round, or nothing if they are here for it. */
function absence(pool: Pool, { state, paused, attendance }: Participant): string {
  if (state === ParticipantState.WITHDRAWN) return "Has left";
  if (paused) return "Not checked in";
  const next = pool.currentRound + 1;
  const spans = attendance?.spans ?? [];
  const ahead = spans.filter(({ last = Infinity }) => last >= next).map(({ first }) => first);
  if (spans.length === 0 || ahead.some((first) => first <= next)) return "";
  return ahead.length > 0 ? `Comes for round ${Math.min(...ahead)}` : "Has left";
}

/** The dates that they have had still await their answers, which a withdrawal would cancel. */
function markGone(pool: Pool, person: Participant, last: number): Promise<unknown> {
  if (last === 0 || guestOf(person).dateCount === 0) return send("withdrawParticipant", { name: person.name });
  const attendance = { spans: [{ first: 1, last }] };
  return send("updateParticipants", { parent: pool.name, participants: [{ id: person.id, attendance, keepPatience: true }] });
}

/** Where rounds are planned ahead, only the organiser knows how many have been played. */
function MarkGone({ pool, person }: PoolProps & { person: Participant }): JSX.Element {
  const about = withId(person);
  const rounds = roundCount(pool);
  if (progressOf(pool).begunRoundCount === rounds) return <Action about={about} run={() => markGone(pool, person, rounds)}>Mark as gone</Action>;
  const choices = Array.from({ length: rounds + 1 }, (_, last) => [String(last), last === 0 ? "They never came" : `After round ${last}`] as const);
  return (
    <Ask opener="Mark as gone…" about={about} title={`${about} has gone`} submit="Mark as gone" run={({ last }) => markGone(pool, person, Number(last))}>
      <p>Their later dates are dropped. “Plan again” under Tables then finds their partners someone else.</p>
      <Field name="last" label="When they left" choices={[["", "Choose"], ...choices]} required />
    </Ask>
  );
}

function StartCheckIn({ pool }: PoolProps): JSX.Element {
  const run = async () => {
    const page = (pageToken: string) => api.listParticipants({ parent: pool.name, state: ParticipantState.WAITING, pageToken });
    const here = await patiently(() => allPages(page, (reply) => reply.participants));
    await Promise.all(here.map(({ name }) => send("pauseParticipant", { name })));
  };
  return (
    <Ask opener="Start check-in…" title="Start check-in" submit="Start check-in" run={run}>
      <p>Everyone is marked as not checked in. Only those whom you then check in are seated.</p>
    </Ask>
  );
}

function AddWalkIn({ pool }: PoolProps): JSX.Element {
  const run = async (values: Values) => {
    // As a row of a guest list, so that the server reads it by the same rules.
    const filled = Object.entries(values).filter(([, text]) => text);
    const rows = [filled.map(([column]) => column), filled.map(([, text = ""]) => `"${text.replace(/"/g, '""')}"`)];
    const contents = await parseText(pool.name, FileUse.PEOPLE, rows.join("\n"));
    const { changed } = await send("addParticipants", { parent: pool.name, contents });
    if (!changed) throw new Error("that guest is on the list already; for a namesake, add an initial to the name");
    tell(`${values.name} is on the list, and can be seated from the next round on.`);
  };
  return (
    <Ask opener="Add a walk-in…" title="Add a walk-in" submit="Add the guest" run={run}>
      <Field name="name" label="Name" required />
      <Field name="gender" label="Gender" hint="Such as woman or man." />
      <Field name="seeking" label="Seeks" hint="Such as men, women or any." />
      <Field name="age" label="Age" type="number" min={1} max={150} />
      <Field name="contact" label="Contact" hint="Only their matches get it." />
    </Ask>
  );
}

function describe(person: Participant): string {
  const { gender, age, seeking = [] } = guestOf(person).profile ?? {};
  return [gender, age, seeking.length > 0 && `seeks ${some(seeking)}`].filter(Boolean).join(", ");
}

export function GuestsTab({ pool }: PoolProps): JSX.Element {
  const review = useQuery((signal) => api.reviewGuests({ parent: pool.name }, { signal }), pool.uid, pool.revision);
  const actions = may("manage") && (
    <>
      {roundCount(pool) === 0 && <StartCheckIn pool={pool} />}
      <AddWalkIn pool={pool} />
    </>
  );
  const buttons = (person: Participant) => (
    <div class="buttons">
      {may("manage") &&
        (absence(pool, person) ? (
          <Action key="in" class="main" about={withId(person)} run={() => send("welcomeParticipant", { name: person.name })}>
            Check in
          </Action>
        ) : (
          <MarkGone pool={pool} person={person} />
        ))}
      <Explain pool={pool} id={person.id} name={withId(person)} />
    </div>
  );
  return (
    <Section title="Guests" actions={actions}>
      {review.data?.notices.map((notice) => <p class="note warm">{sentence(notice)}</p>)}
      <PeopleList
        pool={pool}
        noun="guest"
        columns={[
          ["About", describe],
          ["Status", (person) => <Badge tone={absence(pool, person) ? "warm" : "good"}>{absence(pool, person) || "Here"}</Badge>],
          ["Dates", (person) => guestOf(person).dateCount],
          ["", buttons],
        ]}
      />
    </Section>
  );
}
