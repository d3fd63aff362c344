// A card for each guest to print, with their dates and their private link.

import { timestampDate, timestampFromDate } from "@bufbuild/protobuf/wkt";
import type { GuestCard } from "@v1/dating";
import type { Pool } from "@v1/pool";
import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { encode } from "uqr";

import { allPages, api } from "../api/client";
import { useQuery } from "../api/hooks";
import { send } from "../api/outbox";
import { keep, recall } from "../keep";
import { roundCount, type PoolProps } from "../pools/kind";
import { Action, Ask, Field, type Values } from "../ui/controls";
import { Loaded, Section } from "../ui/layout";
import { useCards } from "./reading";

function QrCode({ text, label }: { text: string; label: string }): JSX.Element {
  const [size, path] = useMemo(() => {
    const { size, data } = encode(text, { ecc: "M", border: 4 });
    return [size, data.flatMap((row, y) => row.map((isDark, x) => (isDark ? `M${x} ${y}h1v1h-1z` : ""))).join("")] as const;
  }, [text]);
  return (
    <svg class="qr" role="img" aria-label={label} viewBox={`0 0 ${size} ${size}`}>
      <path d={path} />
    </svg>
  );
}

/** Rounds that are not planned yet get empty lines, to fill in by hand. */
function Lines({ pool, card }: PoolProps & { card: GuestCard }): JSX.Element {
  const rounds = Math.max(roundCount(pool), Math.min(pool.settings?.maxRounds ?? 8, 20));
  return (
    <table class="lines">
      <tr>
        {["Round", "Table", "With", "Again?"].map((heading) => (
          <th scope="col">{heading}</th>
        ))}
      </tr>
      {Array.from({ length: rounds }, (_, before) => {
        const entry = card.entries.find(({ round }) => round === before + 1);
        const isFree = !entry && before < roundCount(pool);
        return (
          <tr>
            <td>{before + 1}</td>
            <td>{entry?.table}</td>
            <td>{isFree ? "A break" : entry?.partnerLabel}</td>
            <td>{!isFree && "☐ Yes ☐ No"}</td>
          </tr>
        );
      })}
    </table>
  );
}

function Card({ pool, card, link }: PoolProps & { card: GuestCard; link?: string }): JSX.Element {
  const revoke = () => send("updateGuestAccess", { parent: pool.name, revoke: [card.participantId] });
  return (
    <article aria-label={card.label}>
      <h3>{card.label}</h3>
      {link && (
        <>
          <QrCode text={link} label={`Private link of ${card.label}`} />
          <small>Scan this for your table and your answers. Keep it to yourself.</small>
        </>
      )}
      <Lines pool={pool} card={card} />
      {link && (
        <div class="buttons">
          <a href={link} target="_blank" rel="noreferrer" aria-label={`Their page: ${card.label}`}>
            Their page
          </a>
          <Ask opener="Replace the link…" class="quiet" about={card.label} title={`Replace the link of ${card.label}?`} submit="Replace it" run={revoke}>
            <p>Do this if the card is lost. The old link stops working at once, and the answers stay. Then print the card again.</p>
          </Ask>
        </div>
      )}
    </article>
  );
}

function Expiry({ pool }: PoolProps): JSX.Element {
  const end = timestampDate(pool.guestAccess!.expireTime!);
  const run = ({ day }: Values) => send("updateGuestAccess", { parent: pool.name, expireTime: timestampFromDate(new Date(`${day}T23:59:59`)) });
  return (
    <div class="buttons">
      The links {end < new Date() ? "stopped working on" : "work until"} {end.toLocaleDateString([], { dateStyle: "long" })}.
      <Ask opener="Change the date…" class="quiet" title="How long the links work" submit="Save the date" run={run}>
        <Field name="day" type="date" label="Last day" required />
      </Ask>
    </div>
  );
}

function addressFault(address: string): string {
  if (!/^https?:\/\/[^/#?\s]+$/.test(address)) return "Give an address such as https://dates.example.org, with nothing after the name or port.";
  const isLoopback = /\/\/(localhost|127\.[\d.]+|\[::1\])(:|$)/.test(address);
  return isLoopback ? "Only this computer can reach that address, so the codes will not work on a phone. The console’s guide says how phones reach the server." : "";
}

async function secretsOf(pool: Pool, signal: AbortSignal): Promise<Map<string, string>> {
  const links = await allPages((pageToken) => api.listGuestLinks({ parent: pool.name, pageToken }, { signal }), (reply) => reply.links);
  return new Map(links.map(({ participantId, secret }) => [participantId, secret]));
}

export function CardsTab({ pool }: PoolProps): JSX.Element {
  const cards = useCards(pool);
  const secrets = useQuery((signal) => secretsOf(pool, signal), pool.uid, pool.revision);
  const [address, setAddress] = useState(() => recall("localStorage", "address", location.origin));
  const [only, setOnly] = useState("");
  const changeAddress = (typed: string) => {
    const next = typed.trim().replace(/\/$/, "") || location.origin;
    keep("localStorage", "address", next);
    setAddress(next);
  };
  const linkOf = ({ participantId }: GuestCard) => {
    const secret = secrets.data?.get(participantId);
    return secret && /^https?:/.test(address) ? `${address}/card#${secret}` : undefined;
  };
  const actions = (
    <>
      {!pool.guestAccess && <Action run={() => send("updateGuestAccess", { parent: pool.name })}>Add links for phones</Action>}
      <Action class="main" run={() => print()}>
        Print
      </Action>
    </>
  );
  return (
    <Section title="Cards" actions={actions}>
      <div class="unprinted">
        {pool.guestAccess ? (
          <Expiry pool={pool} />
        ) : (
          <p>With a link on their card, guests see their table and answer on their own phones. Each round then learns from the last, which finds more matches.</p>
        )}
        <div class="fields">
          {pool.guestAccess && <Field name="address" type="url" label="Server’s address for phones" initial={address} onChange={changeAddress} />}
          <Field name="only" label="Whose cards" choices={[["", "Everyone’s"], ...(cards.data?.cards ?? []).map((card) => [card.participantId, card.label] as const)]} onChange={setOnly} />
        </div>
        {pool.guestAccess && addressFault(address) && <p class="note warm">{addressFault(address)}</p>}
      </div>
      <Loaded query={secrets.error === undefined ? cards : { error: secrets.error }}>
        {(reply) => (
          <div class="tiles cards">
            {reply.cards
              .filter(({ participantId }) => !only || participantId === only)
              .map((card) => (
                <Card key={card.participantId} pool={pool} card={card} link={linkOf(card)} />
              ))}
          </div>
        )}
      </Loaded>
    </Section>
  );
}
