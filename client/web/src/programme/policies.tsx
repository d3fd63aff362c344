// Compares ways to run the programme, on the same simulated people and crossmatches.

import type { MessageInitShape } from "@bufbuild/protobuf";
import { Fallback, type ExchangeSettingsSchema } from "@v1/pool";
import { SimulateResponseSchema, type PolicySchema, type Simulation, type StrategyResult } from "@v1/simulation";
import type { JSX } from "preact";

import { api, whole } from "../api/client";
import { useJob } from "../api/hooks";
import type { PoolProps } from "../pools/kind";
import { Field, Form, type Values } from "../ui/controls";
import { JobView, Section, Table, type Column } from "../ui/layout";
import { count, decimal, percent } from "../words";

type Policy = MessageInitShape<typeof PolicySchema>;

function changing(label: string, value: MessageInitShape<typeof ExchangeSettingsSchema>): Policy {
  return { label, settings: { kind: { case: "exchange", value } } };
}

const POLICIES: Policy[] = [
  changing("The UK scheme’s levels", { objective: "uk" }),
  changing("No fallback", { fallback: Fallback.NONE }),
  changing("Fallback within an exchange", { fallback: Fallback.INTERNAL }),
  changing("Fallback within a group of four", { fallback: Fallback.GROUPS }),
  changing("Two-way cycles only", { maxCycle: 2 }),
  changing("No chains", { maxChain: 0 }),
  { label: "A run every second period", every: 2 },
];

function Results({ simulation: { results, trials } }: { simulation: Simulation }): JSX.Element {
  const bands = (results[0]?.programme?.byCpra ?? []).map(({ label }, i): Column<StrategyResult> => [
    `Served, cPRA ${label}`,
    ({ programme }) => percent(programme?.byCpra[i]?.shareServed),
  ]);
  return (
    <>
      <Table
        caption="The policies compared"
        rows={results}
        columns={[
          ["Policy", ({ strategy }) => strategy],
          ["Transplants", (result) => `${decimal(result.meanMatches)} ± ${decimal(result.matchesStandardError)}`],
          ["Crossmatches", (result) => decimal(result.meanCrossmatches, 0)],
          ["Periods waited", ({ programme }) => decimal(programme?.all?.meanWait ?? 0)],
          ...bands,
        ]}
      />
      <small>These are the means of {count(trials, "trial")}, and ± is one standard error. A difference of less than twice that may be chance.</small>
    </>
  );
}

export function PoliciesTab({ pool }: PoolProps): JSX.Element {
  const job = useJob<Simulation>();
  const run = (values: Values) => {
    const policies = [{ label: "As now" }, ...POLICIES.filter((_, i) => values[i])];
    const timeline = { periods: Number(values.periods), arrivals: Number(values.arrivals), departures: Number(values.departures) / 100 };
    const request = { name: pool.name, policies, timeline, trials: Number(values.trials) };
    job.start(async ({ signal, onProgress }) => (await whole(SimulateResponseSchema, api.simulate(request, { signal }), onProgress)).simulation!);
  };
  return (
    <Section title="Compare policies">
      <p>Tick what to compare with the programme as it is now. Each policy meets the same simulated people and crossmatches. This changes nothing.</p>
      <Form submit="Compare" run={run}>
        <Field name="periods" type="number" label="Periods" hint="A period is the time between two runs." initial="4" min={1} max={1000} required />
        <Field name="arrivals" type="number" label="New recipients in a period" hint="They resemble those in the pool." initial="5" min={0} step="any" required />
        <Field name="departures" type="number" label="Who leave in a period, in %" initial="5" min={0} max={100} step="any" required />
        <Field name="trials" type="number" label="Trials" hint="More take longer, and are more exact." initial="50" min={1} required />
        {POLICIES.map(({ label = "" }, i) => (
          <Field name={String(i)} type="checkbox" label={label} initial={String(i < 2)} />
        ))}
      </Form>
      <JobView job={job} doing="Simulating">
        {(simulation) => <Results simulation={simulation} />}
      </JobView>
    </Section>
  );
}
