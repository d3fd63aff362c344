// Ends the evening, and gives the guests their matches.

import { CardDocument, type GuestCard } from "@v1/dating";
import { GuestStage } from "@v1/pool";
import type { JSX } from "preact";

import { send } from "../api/outbox";
import { may } from "../api/session";
import type { PoolProps } from "../pools/kind";
import { Action, Ask } from "../ui/controls";
import { Empty, Figures, Loaded, Section, Table } from "../ui/layout";
import { count, some } from "../words";
import { downloadCards, progressOf, useCards } from "./reading";

const partnersOf = ({ entries }: GuestCard) => entries.filter(({ isMatch }) => isMatch).map(({ partnerLabel }) => partnerLabel);

function Stage({ pool }: PoolProps): JSX.Element {
  const stage = pool.guestAccess?.stage ?? GuestStage.OPEN;
  const moveTo = (next: GuestStage) => () => send("updateGuestAccess", { parent: pool.name, stage: next });
  const awaited = progressOf(pool).awaitedAnswerCount;
  if (stage === GuestStage.RELEASED) {
    return (
      <div class="note good">
        <p>The matches are released. Guests see theirs on their phones.</p>
        {may("manage") && <Action run={moveTo(GuestStage.ENDED)}>Hide them again</Action>}
      </div>
    );
  }
  if (stage === GuestStage.OPEN) {
    return (
      <div class="note">
        <p>The evening is open, so guests can still give and change their answers.</p>
        {may("manage") && <Action class="main" run={moveTo(GuestStage.ENDED)}>End the evening</Action>}
      </div>
    );
  }
  return (
    <div class="note">
      <p>The evening has ended. You can still type in cards. Guests do not see their matches yet.</p>
      {may("manage") && (
        <div class="buttons">
          <Ask opener="Release the matches…" class="main" title="Release the matches?" submit="Release them" run={moveTo(GuestStage.RELEASED)}>
            <p>Each guest’s phone then shows their matches, with contact details. What they have seen cannot be taken back.</p>
            {awaited > 0 && <p class="note warm">{count(awaited, "answer is", "answers are")} still missing.</p>}
          </Ask>
          <Action run={moveTo(GuestStage.OPEN)}>Open it again</Action>
        </div>
      )}
    </div>
  );
}

export function MatchesTab({ pool }: PoolProps): JSX.Element {
  const { dateCount, matchedGuestCount, awaitedAnswerCount } = progressOf(pool);
  const actions = (
    <>
      <Action run={() => downloadCards(pool, CardDocument.RESULTS_CSV, "matches.csv")}>Download for a mail merge</Action>
      <Action run={() => downloadCards(pool, CardDocument.RESULTS_PAGE, "matches.html")}>Download a page for each guest</Action>
    </>
  );
  return (
    <Section title="Matches" actions={actions}>
      <Figures
        of={[
          ["Dates", dateCount],
          ["Matches", pool.progress!.matchCount],
          ["Guests with a match", matchedGuestCount],
          ["Answers missing", awaitedAnswerCount],
        ]}
      />
      <Stage key={pool.guestAccess?.stage} pool={pool} />
      <Loaded query={useCards(pool)}>
        {({ cards }) =>
          matchedGuestCount === 0 ? (
            <Empty>There is no match yet. It takes a yes from both sides.</Empty>
          ) : (
            <Table
              caption="Each guest’s matches"
              rows={cards.filter((card) => partnersOf(card).length > 0)}
              columns={[
                ["Guest", ({ label }) => label],
                ["Matches", (card) => some(partnersOf(card), Infinity)],
              ]}
            />
          )
        }
      </Loaded>
    </Section>
  );
}
