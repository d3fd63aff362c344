// The seating and a timer, for the whole room to see. It shows no answers.

import type { JSX } from "preact";
import { useState } from "preact/hooks";

import { useTicks } from "../api/hooks";
import { keep, recall } from "../keep";
import type { PoolProps } from "../pools/kind";
import { isCalledOff } from "../pools/outcomes";
import { useRoundMenu } from "../pools/rounds";
import { linkTo } from "../route";
import { Action } from "../ui/controls";
import { Empty, Loaded } from "../ui/layout";
import { Title } from "../ui/title";
import { some } from "../words";
import { useSeating } from "./reading";
import { sittingOut } from "./tables";

/** A timer that is running has an end, and one that is paused has time left. Both are in milliseconds. */
interface Clock {
  minutes: number;
  round?: string;
  end?: number;
  left?: number;
}

/** It outlasts a reload, and goes back to its full time with each `round`. */
function Timer({ round }: { round: string }): JSX.Element {
  useTicks(250);
  const [kept, setKept] = useState(() => recall<Clock>("localStorage", "timer", { minutes: 5 }));
  const { minutes, end, left = minutes * 60_000 }: Clock = kept.round === round ? kept : { minutes: kept.minutes };
  const set = (clock: Partial<Clock>) => {
    const next = { minutes, round, ...clock };
    keep("localStorage", "timer", next);
    setKept(next);
  };
  const seconds = Math.max(0, Math.ceil((end ? end - Date.now() : left) / 1000));
  return (
    <div class="timer">
      <p role="timer" class={seconds === 0 ? "over" : undefined}>
        {seconds === 0 ? "Time is up" : `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")}`}
      </p>
      <div class="buttons">
        <Action run={() => set(end ? { left: end - Date.now() } : { end: Date.now() + left })}>{end ? "Pause" : "Start the timer"}</Action>
        <Action run={() => set({})}>Reset</Action>
        <select aria-label="Length of a round" value={minutes} onChange={(event) => set({ minutes: Number(event.currentTarget.value) })}>
          {[2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20].map((length) => (
            <option value={length}>{length} minutes</option>
          ))}
        </select>
      </div>
    </div>
  );
}

export function Projector({ pool }: PoolProps): JSX.Element {
  const [round, menu] = useRoundMenu(pool, pool.currentRound);
  return (
    <div class="projector">
      <header>
        <Title>{round > 0 ? `Round ${round}` : "Welcome"}</Title>
        <Timer round={`${pool.uid} ${round}`} />
      </header>
      <Loaded query={useSeating(pool, round)}>
        {({ sheet, names }) => {
          const out = sittingOut(sheet);
          if (!sheet.round) return <Empty>The seating appears here when the first round starts.</Empty>;
          return (
            <>
              <ul class="tiles">
                {sheet.probes
                  .filter((probe) => !isCalledOff(probe))
                  .map(({ table, participants }) => (
                    <li>
                      <b>
                        <span class="unseen">Table </span>
                        {table}
                      </b>
                      <div>
                        {participants.map((id) => (
                          <div>{names(id)}</div>
                        ))}
                      </div>
                    </li>
                  ))}
              </ul>
              {out.length > 0 && <p>Taking a break: {some(out.map(names), 30)}</p>}
            </>
          );
        }}
      </Loaded>
      <div class="buttons">
        {menu}
        <a href={linkTo("pools", pool.id, "tables")}>Back to the tables</a>
      </div>
    </div>
  );
}
