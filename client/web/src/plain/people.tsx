// The people of a pairing pool or an app.

import type { Participant } from "@v1/participant";
import type { JSX } from "preact";

import { Explain } from "../pools/explain";
import type { PoolProps } from "../pools/kind";
import { withId } from "../pools/names";
import { PeopleList } from "../pools/people_list";
import { PauseOrResume, Standing } from "../pools/standing";
import { Section } from "../ui/layout";

export function PeopleTab({ pool }: PoolProps): JSX.Element {
  const buttons = (person: Participant) => (
    <div class="buttons">
      <Explain pool={pool} id={person.id} name={withId(person)} />
      <PauseOrResume pool={pool} person={person} />
    </div>
  );
  return (
    <Section title="People">
      <PeopleList
        pool={pool}
        noun="person"
        columns={[
          ["Status", (person) => <Standing pool={pool} person={person} />],
          ["", buttons],
        ]}
      />
    </Section>
  );
}
