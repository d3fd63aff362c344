// How a pool has gone, beside what its strategies can expect and the most that is possible.

import { GetPoolReportResponseSchema, type GetPoolReportResponse } from "@v1/view";
import type { JSX } from "preact";

import { api, whole } from "../api/client";
import { useJob } from "../api/hooks";
import type { PoolProps } from "../pools/kind";
import { Action, download } from "../ui/controls";
import { Figures, JobView, Section, Table } from "../ui/layout";
import { decimal, percent } from "../words";

function Report({ pool, reply: { report, html } }: PoolProps & { reply: GetPoolReportResponse }): JSX.Element {
  const { simulation, fromCreation } = report!;
  return (
    <>
      <Figures
        of={[
          ["Worth won so far", decimal(report!.pool!.progress!.matchedWeight, 2)],
          [`The most that any strategy ${fromCreation ? "could expect at the start" : "can expect to add"}`, decimal(simulation?.bounds?.upperBound ?? 0, 2)],
        ]}
      />
      <Table
        caption="The strategies compared"
        rows={simulation?.results ?? []}
        columns={[
          ["Strategy", ({ strategy }) => strategy],
          ["Expects", ({ mean, standardError }) => `${decimal(mean, 2)} ± ${decimal(standardError, 2)}`],
          ["Share of the most", ({ shareOfBound }) => percent(shareOfBound)],
        ]}
      />
      <Action run={() => download(`${pool.id} report.html`, html)}>Download the report with its charts</Action>
    </>
  );
}

export function ReportTab({ pool }: PoolProps): JSX.Element {
  const job = useJob<GetPoolReportResponse>();
  const make = () =>
    job.start(({ signal, onProgress }) => whole(GetPoolReportResponseSchema, api.getPoolReport({ name: pool.name, withHtml: true }, { signal }), onProgress));
  const actions = (
    <Action class="main" isOff={job.isRunning} run={make}>
      Make the report
    </Action>
  );
  return (
    <Section title="Report" actions={actions}>
      <p>The report plays the pool to its end many times, under its own strategy and under simpler ones. It changes nothing.</p>
      <JobView job={job} doing="Simulating">
        {(reply) => <Report pool={pool} reply={reply} />}
      </JobView>
    </Section>
  );
}
