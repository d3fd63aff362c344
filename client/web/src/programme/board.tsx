// What happened in the programme between two dates.

import { GetProgrammeReportResponseSchema, type Tally } from "@v1/programme";
import type { JSX } from "preact";
import { useState } from "preact/hooks";

import { api, whole } from "../api/client";
import { useQuery } from "../api/hooks";
import type { PoolProps } from "../pools/kind";
import { Action, download, Field } from "../ui/controls";
import { Figures, Loaded, Section, Table } from "../ui/layout";
import { decimal, percent } from "../words";

function Tallies({ by, rows }: { by: string; rows: Tally[] }): JSX.Element {
  return (
    <>
      <h3>By {by}</h3>
      <Table
        caption={`By ${by}`}
        rows={rows}
        columns={[
          ["Recipients", (tally) => tally.label],
          ["Joined", (tally) => tally.arrivals],
          ["Offers", (tally) => tally.offers],
          ["Transplants", (tally) => tally.transplants],
          ["Median days waited", ({ medianDaysWaited }) => (medianDaysWaited === undefined ? "–" : decimal(medianDaysWaited))],
          ["Left without one", (tally) => tally.departures],
          ["Still waiting", (tally) => tally.waiting],
        ]}
      />
    </>
  );
}

export function BoardTab({ pool }: PoolProps): JSX.Element {
  const [firstDate, setFirstDate] = useState("");
  const [lastDate, setLastDate] = useState("");
  const request = { parent: pool.name, firstDate, lastDate, withHtml: true, withCsv: true };
  const load = (signal: AbortSignal) => whole(GetProgrammeReportResponseSchema, api.getProgrammeReport(request, { signal }));
  const query = useQuery(load, `${firstDate} ${lastDate}`, pool.revision);
  const { html, csv } = query.data ?? {};
  const actions = html && csv && (
    <>
      <Action run={() => download(`${pool.id} report.html`, html)}>Download the full report</Action>
      <Action run={() => download(`${pool.id} events.csv`, csv)}>Download its events</Action>
    </>
  );
  return (
    <Section title="The board’s report" actions={actions}>
      <div class="fields">
        <Field name="first" type="date" label="From" hint="Leave it empty for the start." onChange={setFirstDate} />
        <Field name="last" type="date" label="To" hint="Leave it empty for today." onChange={setLastDate} />
      </div>
      <Loaded query={query}>
        {({ report }) => {
          const { total, byCpra, byBloodGroup, crossmatchRates } = report!;
          return (
            <>
              <Figures
                of={[
                  ["Transplants", total!.transplants],
                  ["Offers", total!.offers],
                  ["Positive crossmatches", total!.failures],
                  ["Called off", total!.callOffs],
                  ["Still waiting", total!.waiting],
                ]}
              />
              <Tallies by="cPRA" rows={byCpra} />
              <Tallies by="blood group" rows={byBloodGroup} />
              <h3>Negative crossmatches</h3>
              <Table
                caption="Negative crossmatches"
                rows={crossmatchRates}
                columns={[
                  ["cPRA", ({ label }) => label],
                  ["Tests", ({ count }) => count],
                  ["Expected", ({ predicted }) => percent(predicted)],
                  ["Seen", ({ observed }) => percent(observed)],
                ]}
              />
            </>
          );
        }}
      </Loaded>
    </Section>
  );
}
