// Types in paper cards with the keyboard alone: a name, Enter, and then a key for each line.

import type { GuestCard } from "@v1/dating";
import { Answer } from "@v1/probe";
import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";

import { UploadOutcomes } from "../files/outcomes";
import { roundCount, type PoolProps } from "../pools/kind";
import { Badge, Empty, Loaded, Section, Table } from "../ui/layout";
import { complain } from "../ui/notices";
import { count, some } from "../words";
import { enter, useLatest } from "./answers";
import { useCards } from "./reading";

const KEYS: Record<string, Answer | undefined> = { y: Answer.YES, "1": Answer.YES, n: Answer.NO, "0": Answer.NO, "-": Answer.PENDING };

const plainly = (text: string) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().trim();

/** The cards that the typed text could mean. */
function candidates(cards: GuestCard[], typed: string): GuestCard[] {
  const text = plainly(typed);
  const found = text ? cards.filter(({ label }) => plainly(label).includes(text)) : [];
  const exact = found.filter(({ label }) => plainly(label) === text);
  return exact.length === 1 ? exact : found;
}

function Desk({ pool, cards }: PoolProps & { cards: GuestCard[] }): JSX.Element {
  const latest = useLatest(pool);
  const input = useRef<HTMLInputElement>(null);
  // Keys may come faster than the screen is drawn, so the place is not kept in its state.
  const place = useRef({ guest: "", line: 0, isDone: true });
  const [, redraw] = useState({});
  const sidesOf = ({ participantId: guest, entries }: GuestCard) => entries.map((entry) => ({ ...entry, ...latest({ ...entry, guest }) }));
  const cardOf = (guest: string) => cards.find(({ participantId }) => participantId === guest);

  const choose = () => {
    const found = candidates(cards, input.current!.value);
    if (found.length !== 1) return;
    place.current = { guest: found[0]!.participantId, line: 0, isDone: false };
    input.current!.value = "";
  };
  const mark = (key: string) => {
    const { guest, line } = place.current;
    const sides = sidesOf(cardOf(guest)!);
    const [side, answer] = [sides[line], KEYS[key.toLowerCase()]];
    if (side && answer) enter(pool, side, answer).catch((error: unknown) => complain(`${guest}’s answer for round ${side.round} was not saved`, error));
    const step = answer || key === " " || key === "ArrowDown" ? 1 : key === "Backspace" || key === "ArrowUp" ? -1 : 0;
    place.current = { guest, line: Math.max(0, Math.min(line + step, sides.length)), isDone: key === "Enter" || key === "Escape" };
  };
  const onKeyDown = (event: KeyboardEvent) => {
    if (event.key === "Tab" || event.ctrlKey || event.metaKey || (place.current.isDone && event.key !== "Enter")) return;
    event.preventDefault();
    if (place.current.isDone) choose();
    else mark(event.key);
    redraw({});
  };
  // The keyboards of phones name no key, and just add its text.
  const onInput = ({ currentTarget }: { currentTarget: HTMLInputElement }) => {
    if (!place.current.isDone) {
      [...currentTarget.value].forEach(mark);
      currentTarget.value = "";
    }
    redraw({});
  };

  const { guest, line, isDone } = place.current;
  const card = cardOf(guest);
  const sides = card ? sidesOf(card) : [];
  const typed = input.current?.value ?? "";
  const found = candidates(cards, typed).map(({ label }) => label);
  const missing = cards.filter((each) => sidesOf(each).some(({ answer }) => answer === Answer.PENDING)).map(({ label }) => label);
  const prompt = () => {
    if (!isDone) return sides[line] ? `Round ${sides[line].round}, with ${sides[line].partnerLabel}` : "That is the whole card. Press Enter for the next.";
    if (!typed.trim()) return "Type part of a name, and press Enter.";
    return found.length === 1 ? `Press Enter for ${found[0]}.` : found.length > 1 ? `That fits ${some(found)}.` : "No guest has that name.";
  };
  return (
    <>
      <label class="field search">
        {isDone ? "Whose card?" : `Answers of ${card?.label}`}
        <input ref={input} autocomplete="off" autocapitalize="off" onKeyDown={onKeyDown} onInput={onInput} />
      </label>
      <p role="status">{prompt()}</p>
      <small>
        <kbd>Y</kbd> or <kbd>1</kbd> is yes, <kbd>N</kbd> or <kbd>0</kbd> is no, and <kbd>-</kbd> takes an answer back. <kbd>Space</kbd> skips a line,{" "}
        <kbd>Backspace</kbd> goes up, and <kbd>Enter</kbd> ends the card. Each key is saved at once.
      </small>
      {card && (
        <Table
          caption={`Card of ${card.label}`}
          rows={sides}
          columns={[
            ["Round", (side) => (!isDone && side === sides[line] ? <b class="here">{side.round}</b> : side.round)],
            ["With", (side) => side.partnerLabel],
            ["Answer", ({ answer }) => answer !== Answer.PENDING && (answer === Answer.YES ? <Badge tone="good">Yes</Badge> : <Badge>No</Badge>)],
          ]}
        />
      )}
      <p class={missing.length > 0 ? "note" : "note good"}>
        {missing.length > 0 ? `${count(missing.length, "card has", "cards have")} answers missing: ${some(missing, 30)}.` : "Every card is in."}
      </p>
    </>
  );
}

export function PaperTab({ pool }: PoolProps): JSX.Element {
  const query = useCards(pool);
  return (
    <Section title="Type in paper cards" actions={<UploadOutcomes pool={pool} noun="answer" />}>
      {roundCount(pool) === 0 ? (
        <Empty>There is nothing to type in before the first round.</Empty>
      ) : (
        <Loaded query={query}>{(reply) => <Desk pool={reply.pool!} cards={reply.cards} />}</Loaded>
      )}
    </Section>
  );
}
