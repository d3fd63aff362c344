// What another round or another table would bring.

import type { DatingSettings, Pool } from "@v1/pool";
import { SimulateResponseSchema, type StrategyResult } from "@v1/simulation";
import type { JSX } from "preact";

import { api, whole } from "../api/client";
import { useJob, type Work } from "../api/hooks";
import { send } from "../api/outbox";
import { may } from "../api/session";
import { roundCount, type PoolProps } from "../pools/kind";
import { Action } from "../ui/controls";
import { JobView, Section, Table } from "../ui/layout";
import { tell } from "../ui/notices";
import { count } from "../words";

interface Choice {
  label: string;
  settings: { maxRounds?: number; maxProbesPerRound?: number; kind?: { case: "dating"; value: { tables: number[] } } };
}

interface Result extends Choice {
  played: StrategyResult;
}

/** The first is what the others are compared with. */
function choicesFor(pool: Pool): Choice[] {
  const { maxRounds = roundCount(pool) + 1, maxProbesPerRound, kind } = pool.settings!;
  const { tables } = kind.value as DatingSettings;
  const choices: Choice[] = [
    { label: `Ending after ${count(maxRounds, "round")}`, settings: { maxRounds } },
    { label: "One more round", settings: { maxRounds: maxRounds + 1 } },
    { label: "Two more rounds", settings: { maxRounds: maxRounds + 2 } },
  ];
  if (!maxProbesPerRound && tables.length === 0) return choices;
  const more = tables.length > 0 ? { case: "dating" as const, value: { tables: tables.map((n) => n + 1) } } : undefined;
  return [...choices, { label: "One more table", settings: { maxRounds, maxProbesPerRound: maxProbesPerRound && maxProbesPerRound + 1, kind: more } }];
}

async function playAll(pool: Pool, { signal, onProgress }: Work): Promise<Result[]> {
  const choices = choicesFor(pool);
  const results: Result[] = [];
  for (const choice of choices) {
    const request = { name: pool.name, whatIf: { settings: choice.settings }, strategies: [pool.settings!.strategy] };
    const { simulation } = await whole(SimulateResponseSchema, api.simulate(request, { signal }), ({ trialsDone, trialsTotal }) =>
      onProgress({ trialsDone: results.length * trialsTotal + trialsDone, trialsTotal: choices.length * trialsTotal }),
    );
    results.push({ ...choice, played: simulation!.results[0]! });
  }
  return results;
}

export function WhatIfTab({ pool }: PoolProps): JSX.Element {
  const job = useJob<{ results: Result[]; matches: number }>();
  const ask = () => job.start(async (work) => ({ matches: pool.progress!.matchCount, results: await playAll(pool, work) }));
  // An evening without a limit on rounds is not given one.
  const hasLimit = pool.settings!.maxRounds !== undefined;
  const takesAChange = ({ settings }: Choice) => hasLimit || "kind" in settings;
  const adopt = async ({ settings }: Choice) => {
    await send("updatePool", { name: pool.name, settings: hasLimit ? settings : { ...settings, maxRounds: undefined } });
    tell("The settings are saved.");
    job.cancel();
  };
  const actions = (
    <Action class="main" isOff={job.isRunning} run={ask}>
      Work it out
    </Action>
  );
  return (
    <Section title="What would another round or table bring?" actions={actions}>
      <p>This plays the rest of the evening many times, from the answers so far. It changes nothing, and its figures are estimates.</p>
      <JobView job={job} doing="Playing the evening">
        {({ results, matches }) => (
          <Table
            caption="What to expect"
            rows={results}
            columns={[
              ["Choice", ({ label }) => label],
              ["Matches", ({ played }) => (matches + played.meanMatches).toFixed(1)],
              ["Guests with a match", ({ played }) => played.meanMatchedParticipants.toFixed(1)],
              ["", (result) => may("manage") && result !== results[0] && takesAChange(result) && <Action about={result.label} run={() => adopt(result)}>Do this</Action>],
            ]}
          />
        )}
      </JobView>
    </Section>
  );
}
