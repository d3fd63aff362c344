// The people of a pairing pool or an app.

import type { JSX } from "preact";

import type { PoolProps } from "../pools/kind";
import { PeopleList } from "../pools/people_list";
import { standingColumns } from "../pools/standing";
import { Section } from "../ui/layout";

export function PeopleTab({ pool }: PoolProps): JSX.Element {
  return (
    <Section title="People">
      <PeopleList pool={pool} noun="person" columns={standingColumns(pool)} />
    </Section>
  );
}
