// Every change to a pool, the latest first.

import { merge } from "@bufbuild/protobuf";
import { timestampDate, type Timestamp } from "@bufbuild/protobuf/wkt";
import { EventSchema, type Event } from "@v1/history";
import type { Pool } from "@v1/pool";
import type { JSX } from "preact";
import { useState } from "preact/hooks";

import { api } from "../api/client";
import { useQuery } from "../api/hooks";
import { may } from "../api/session";
import { Action } from "../ui/controls";
import { Loaded, Section, Table } from "../ui/layout";
import { tellEvent, type Told } from "./events";
import type { PoolProps } from "./kind";

const STEP = 50n;

interface Line extends Told {
  revision: bigint;
  time?: Timestamp;
  by: string;
}

async function latestLines(pool: Pool, most: bigint, signal: AbortSignal): Promise<Line[]> {
  // The first event has all the pool's contents, and so is never fetched.
  const afterRevision = pool.revision > most ? pool.revision - most : 1n;
  const events: Event[] = [];
  for await (const { event } of api.watchPool({ name: pool.name, afterRevision, stopAtEnd: true }, { signal })) {
    if (events[0] && events[0].revision === event?.revision) merge(EventSchema, events[0], event);
    else if (event) events.unshift(event);
  }
  const changedSince = new Set<string>();
  const lines = events.map((event): Line => {
    const { revision, time, actor } = event;
    const { text, subjects = [], undo } = tellEvent(pool, event);
    const stands = !subjects.some((subject) => changedSince.has(subject));
    subjects.forEach((subject) => changedSince.add(subject));
    const by = actor?.role === "guest" ? "Their own phone" : (actor?.token || actor?.certificate) ?? "";
    return { revision, time, by, text, undo: stands ? undo : undefined };
  });
  return afterRevision > 1n ? lines : [...lines, { revision: 1n, time: pool.createTime, by: "", text: "The pool was created." }];
}

export function HistoryTab({ pool }: PoolProps): JSX.Element {
  const [most, setMost] = useState(STEP);
  const query = useQuery((signal) => latestLines(pool, most, signal), pool.uid, `${pool.revision} ${most}`);
  return (
    <Section title="History">
      <Loaded query={query}>
        {(lines) => (
          <Table
            caption="Changes, the latest first"
            rows={lines}
            keyOf={(line) => String(line.revision)}
            columns={[
              ["When", ({ time }) => time && timestampDate(time).toLocaleString([], { dateStyle: "medium", timeStyle: "medium" })],
              ["What", (line) => line.text],
              ["By", (line) => line.by],
              ["", ({ undo, text }) => undo && may(undo.needs) && <Action about={text} run={undo.run}>Undo</Action>],
            ]}
          />
        )}
      </Loaded>
      {pool.revision > most + 1n && <Action run={() => setMost(most + STEP)}>Show earlier changes</Action>}
    </Section>
  );
}
