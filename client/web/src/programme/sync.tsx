// Shows how the registry's latest export differs from the pool, and then applies it.

import type { ParsedFiles } from "@v1/file";
import { Change, type SyncPoolResponse } from "@v1/sync";
import type { JSX } from "preact";

import { api } from "../api/client";
import { useQuery } from "../api/hooks";
import { send } from "../api/outbox";
import { withPlace } from "../files/parse";
import { Upload } from "../files/upload";
import type { PoolProps } from "../pools/kind";
import { Field, Form, type Values } from "../ui/controls";
import { Figures, Loaded, Section, Table } from "../ui/layout";
import { tell } from "../ui/notices";
import { sentence, some } from "../words";

const SUBJECTS: Record<string, string | undefined> = { participant: "Recipient", donor: "Donor", arc: "Possible donation" };
const CHANGES: Record<Change, string> = {
  [Change.UNSPECIFIED]: "",
  [Change.ADDED]: "new",
  [Change.RESTORED]: "back",
  [Change.UPDATED]: "changed",
  [Change.REMOVED]: "gone",
};

function Differences({ found }: { found: SyncPoolResponse }): JSX.Element {
  const { counts, differences, touchedProbes, alreadyMatched } = found;
  const listed = (subjects: string[]) => (
    <Table
      caption={`Differences in ${some(subjects.map((subject) => `${SUBJECTS[subject]?.toLowerCase()}s`))}`}
      rows={differences.filter(({ subject }) => subjects.includes(subject))}
      columns={[
        ["What", ({ subject, ids }) => `${SUBJECTS[subject]} ${ids.join(" → ")}`],
        ["Is", ({ change }) => CHANGES[change]],
        ["Details", ({ detail }) => detail],
      ]}
    />
  );
  return (
    <>
      <Figures of={counts.map(({ subject, change, count }) => [`${SUBJECTS[subject]}s ${CHANGES[change]}`, count])} />
      {touchedProbes.map(({ probeId, effect }) => (
        <p class="note warm">{sentence(`Exchange ${probeId}: ${effect}`)}</p>
      ))}
      {alreadyMatched.length > 0 && <p class="note">These have had their transplant, and stay out of later runs: {some(alreadyMatched)}.</p>}
      {differences.some(({ subject }) => subject !== "arc") && listed(["participant", "donor"])}
      {differences.some(({ subject }) => subject === "arc") && (
        <details>
          <summary>Possible donations that differ</summary>
          {listed(["arc"])}
        </details>
      )}
      {differences.length < counts.reduce((sum, { count }) => sum + count, 0) && <small>Only the first of each kind are listed.</small>}
    </>
  );
}

function Review({ pool, parsed }: PoolProps & { parsed: ParsedFiles }): JSX.Element {
  const request = { name: pool.name, contents: parsed.contents };
  const dryRun = (signal: AbortSignal) => withPlace(parsed, api.syncPool({ ...request, dryRun: true }, { signal }));
  return (
    <Section title="What would change">
      <Loaded query={useQuery(dryRun, "", pool.revision)}>
        {(found) => {
          // The revision makes sure that what is applied is what was reviewed.
          const apply = async ({ allowRemovals }: Values) => {
            await withPlace(parsed, send("syncPool", { ...request, allowRemovals: Boolean(allowRemovals), expectedRevision: found.revision }));
            tell("The export is applied.");
          };
          if (found.counts.length === 0) return <p class="note good">The pool is in line with this export.</p>;
          return (
            <>
              <Differences found={found} />
              <Form submit="Apply these changes" run={apply}>
                {found.removesMuch && (
                  <Field name="allowRemovals" type="checkbox" required label="This is the whole export" hint="It removes more than a third of the people, donations or lists of antibodies." />
                )}
              </Form>
            </>
          );
        }}
      </Loaded>
    </Section>
  );
}

export function SyncTab({ pool }: PoolProps): JSX.Element {
  return (
    <Section title="New export">
      <p>Give the registry’s whole export. Whoever is missing from it leaves the pool. Nothing changes until you have seen the difference.</p>
      <Upload what="pool" parent={pool.name} label="Drop the registry’s export here">
        {(parsed) => <Review key={parsed} pool={pool} parsed={parsed} />}
      </Upload>
    </Section>
  );
}
