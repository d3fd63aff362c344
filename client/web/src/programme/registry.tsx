// Searches a programme's recipients and donors.

import { DonorState } from "@v1/exchange";
import type { Participant, Recipient } from "@v1/participant";
import type { JSX } from "preact";

import { api } from "../api/client";
import { useQuery } from "../api/hooks";
import type { PoolProps } from "../pools/kind";
import { PeopleList } from "../pools/people_list";
import { standingColumns } from "../pools/standing";
import { Empty, Paged, Searched, Section, Table } from "../ui/layout";
import { percent, sentence, some } from "../words";
import { bloodGroup } from "./words";

const DONOR_STATES: Record<DonorState, string> = {
  [DonorState.UNSPECIFIED]: "",
  [DonorState.WAITING]: "Waiting",
  [DonorState.BRIDGE]: "Bridge donor",
  [DonorState.PAUSED]: "Paused",
  [DonorState.WITHDRAWN]: "Has left",
  [DonorState.WAITING_LIST]: "For the waiting list",
  [DonorState.NOT_NEEDED]: "Not needed",
  [DonorState.PENDING]: "In an exchange",
  [DonorState.MATCHED]: "Gives",
};

const recipientOf = (person: Participant) => person.kind.value as Recipient;

function Donors({ pool }: PoolProps): JSX.Element {
  return (
    <Searched label="Find a donor">
      {(query) => (
        <Paged load={(page, signal) => api.listDonors({ ...page, parent: pool.name, query }, { signal })} subject={query} version={pool.revision}>
          {({ donors }) =>
            donors.length === 0 ? (
              <Empty>No donor was found. Search by their id, or by their recipient’s.</Empty>
            ) : (
              <Table
                caption="Each donor"
                rows={donors}
                columns={[
                  ["Donor", ({ id }) => id],
                  ["Gives for", ({ recipient }) => recipient || "Nobody (non-directed)"],
                  ["Blood group", (donor) => bloodGroup(donor.bloodGroup)],
                  ["Age", ({ age }) => age ?? "–"],
                  ["Status", ({ state }) => DONOR_STATES[state]],
                ]}
              />
            )
          }
        </Paged>
      )}
    </Searched>
  );
}

export function RegistryTab({ pool }: PoolProps): JSX.Element {
  const review = useQuery((signal) => api.reviewTyping({ parent: pool.name }, { signal }), pool.uid, pool.revision);
  return (
    <>
      <Section title="Recipients">
        {review.data?.notices.map((notice) => <p class="note warm">{sentence(notice)}</p>)}
        <PeopleList
          pool={pool}
          noun="recipient"
          columns={[
            ["Blood group", (person) => bloodGroup(recipientOf(person).bloodGroup)],
            ["cPRA", (person) => percent(recipientOf(person).cpra)],
            ["Donors", (person) => some(recipientOf(person).donors)],
            ...standingColumns(pool),
          ]}
        />
      </Section>
      <Section title="Donors">
        <Donors pool={pool} />
      </Section>
    </>
  );
}
