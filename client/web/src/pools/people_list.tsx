// A pool's participants, searched and paged on the server.

import type { Participant } from "@v1/participant";
import type { JSX } from "preact";

import { api } from "../api/client";
import { Empty, Paged, Searched, Table, type Column } from "../ui/layout";
import type { PoolProps } from "./kind";
import { withId } from "./names";

/** `columns` follow the name. */
export function PeopleList({ pool, noun, columns }: PoolProps & { noun: string; columns: Column<Participant>[] }): JSX.Element {
  return (
    <Searched label={`Find a ${noun}`}>
      {(query) => (
        <Paged load={(page, signal) => api.listParticipants({ ...page, parent: pool.name, query }, { signal })} subject={query} version={pool.revision}>
          {({ participants }) =>
            participants.length === 0 ? (
              <Empty>{query ? `No ${noun} has “${query}” in their name or id.` : "Nobody has joined yet."}</Empty>
            ) : (
              <Table caption={`Each ${noun}`} rows={participants} keyOf={({ id }) => id} columns={[["Name", withId], ...columns]} />
            )
          }
        </Paged>
      )}
    </Searched>
  );
}
