// Why someone is or is not in the latest round.

import type { Probe } from "@v1/probe";
import { ExplainParticipantResponseSchema, type Exclusion, type Explanation } from "@v1/view";
import type { JSX } from "preact";

import { api, whole } from "../api/client";
import { useQuery } from "../api/hooks";
import { levelName } from "../programme/words";
import { Action, Dialog } from "../ui/controls";
import { Loaded, Table } from "../ui/layout";
import { count, decimal, sentence, some } from "../words";
import { roundWord, type PoolProps } from "./kind";

function Exchanges({ title, probes }: { title: string; probes: Probe[] }): JSX.Element | false {
  return (
    probes.length > 0 && (
      <>
        <h3>{title}</h3>
        <ul>
          {probes.map((probe) => (
            <li>{some(probe.participants)}</li>
          ))}
        </ul>
      </>
    )
  );
}

function LeftOut({ exclusion }: { exclusion: Exclusion }): JSX.Element {
  return (
    <>
      <Exchanges title="Exchanges that could have held them" probes={exclusion.exchanges} />
      <Exchanges title="Chosen exchanges that took their partners" probes={exclusion.displacedBy} />
      {exclusion.costs.length > 0 && (
        <>
          <h3>What including them would have changed</h3>
          <Table
            caption="The run with and without them"
            rows={exclusion.costs}
            columns={[
              ["Level", (cost) => levelName(cost.name)],
              ["As planned", (cost) => decimal(cost.asPlanned, 2)],
              ["With them", (cost) => decimal(cost.withThem, 2)],
            ]}
          />
        </>
      )}
      {exclusion.wouldLosePlace.length > 0 && <p>{some(exclusion.wouldLosePlace)} would have lost their place.</p>}
    </>
  );
}

function Explained({ pool, id }: PoolProps & { id: string }): JSX.Element {
  const load = async (signal: AbortSignal) =>
    (await whole(ExplainParticipantResponseSchema, api.explainParticipant({ parent: pool.name, person: id }, { signal }))).explanation!;
  return (
    <Loaded query={useQuery(load, id)}>
      {({ why, exclusion, ruledOutDonors, pastRounds }: Explanation) => (
        <>
          <p>{sentence(why)}</p>
          {exclusion && <LeftOut exclusion={exclusion} />}
          {pastRounds.length > 0 && (
            <ul>
              {pastRounds.map((past) => (
                <li>{sentence(`${roundWord(pool)} ${past.round}: ${past.summary}`)}</li>
              ))}
            </ul>
          )}
          {ruledOutDonors.length > 0 && (
            <details>
              <summary>{count(ruledOutDonors.length, "donor is", "donors are")} ruled out</summary>
              <ul>
                {ruledOutDonors.map(({ donor, reasons }) => (
                  <li>
                    {donor}: {reasons.join("; ")}
                  </li>
                ))}
              </ul>
            </details>
          )}
        </>
      )}
    </Loaded>
  );
}

export function Explain({ pool, id, name }: PoolProps & { id: string; name: string }): JSX.Element {
  return (
    <Dialog opener="Explain" about={name} title={`Where ${name} stands`}>
      {(close) => (
        <>
          <Explained pool={pool} id={id} />
          <Action run={close}>Close</Action>
        </>
      )}
    </Dialog>
  );
}
