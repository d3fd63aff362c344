// Ways to show data.

import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";

import { useQuery, type Job, type Query } from "../api/hooks";
import { Action, Fault } from "./controls";

interface Children {
  children?: ComponentChildren;
}

export function Section({ title, actions, children }: Children & { title: string; actions?: ComponentChildren }): JSX.Element {
  return (
    <section>
      <header>
        <h2>{title}</h2>
        <div class="buttons">{actions}</div>
      </header>
      {children}
    </section>
  );
}

export function Empty({ children }: Children): JSX.Element {
  return <p class="empty">{children}</p>;
}

export function Badge({ children, tone = "plain" }: Children & { tone?: "good" | "warm" | "fault" | "plain" }): JSX.Element {
  return <span class={`badge ${tone}`}>{children}</span>;
}

export function Figures({ of }: { of: [label: string, value: string | number][] }): JSX.Element {
  return (
    <dl class="figures">
      {of.map(([label, value]) => (
        <div>
          <dt>{label}</dt>
          <dd>{value.toLocaleString("en")}</dd>
        </div>
      ))}
    </dl>
  );
}

export type Column<Row> = [heading: string, cell: (row: Row) => ComponentChildren];

interface TableProps<Row> {
  caption: string;
  rows: readonly Row[];
  columns: Column<Row>[];
  /** Needed where cells have buttons and rows may move. */
  keyOf?: (row: Row) => string;
}

/** On a narrow screen each row becomes a block, with the headings beside its cells. */
export function Table<Row>({ caption, rows, columns, keyOf }: TableProps<Row>): JSX.Element {
  return (
    <div class="scrolls" role="group" aria-label={caption} tabIndex={0}>
      <table>
        <caption class="unseen">{caption}</caption>
        <thead>
          <tr>
            {columns.map(([heading]) => (
              <th scope="col">{heading || <span class="unseen">Actions</span>}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr key={keyOf?.(row)}>
              {columns.map(([heading, cell]) => (
                <td data-heading={heading}>{cell(row)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

export function Loaded<T>({ query, children }: { query: Query<T>; children: (data: T) => ComponentChildren }): JSX.Element {
  if (query.error !== undefined) return <Fault error={query.error} />;
  return query.data === undefined ? <p class="loading">Loading…</p> : <>{children(query.data)}</>;
}

interface JobProps<T> {
  job: Job<T>;
  doing: string;
  children?: (data: T) => ComponentChildren;
}

/** A job's progress with a way to cancel it, and then its result. */
export function JobView<T>({ job, doing, children }: JobProps<T>): JSX.Element {
  if (!job.isRunning) return job.data === undefined ? <Fault error={job.error} /> : <>{children?.(job.data)}</>;
  return (
    <div class="working" role="status">
      <label>
        {doing}… {job.progress === undefined ? <progress key="unknown" /> : <progress value={job.progress} />}
      </label>
      <Action run={job.cancel}>Cancel</Action>
    </div>
  );
}

export interface PageRequest {
  pageSize: number;
  pageToken: string;
}

interface PagedProps<Reply> {
  load: (page: PageRequest, signal: AbortSignal) => Promise<Reply>;
  /** As in useQuery. Another subject starts at the first page. */
  subject: string;
  version: unknown;
  children: (reply: Reply) => ComponentChildren;
}

/** One page of a list on the server. */
export function Paged<Reply extends { nextPageToken: string }>({ load, subject, version, children }: PagedProps<Reply>): JSX.Element {
  const [trail, setTrail] = useState({ subject, tokens: [] as string[] });
  const tokens = trail.subject === subject ? trail.tokens : [];
  const pageToken = tokens[tokens.length - 1] ?? "";
  const query = useQuery((signal) => load({ pageSize: 50, pageToken }, signal), `${subject} ${pageToken}`, version);
  const next = query.data?.nextPageToken ?? "";
  return (
    <>
      <Loaded query={query}>{children}</Loaded>
      {(next || pageToken) && (
        <div class="buttons">
          <Action isOff={!pageToken} run={() => setTrail({ subject, tokens: tokens.slice(0, -1) })}>
            Previous page
          </Action>
          <span>Page {tokens.length + 1}</span>
          <Action isOff={!next} run={() => setTrail({ subject, tokens: [...tokens, next] })}>
            Next page
          </Action>
        </div>
      )}
    </>
  );
}

/** A search box, and what it finds. */
export function Searched({ label, children }: { label: string; children: (query: string) => ComponentChildren }): JSX.Element {
  const [query, setQuery] = useState("");
  return (
    <>
      <label class="field search">
        {label}
        <input type="search" value={query} onInput={(event) => setQuery(event.currentTarget.value)} />
      </label>
      {children(query.trim())}
    </>
  );
}
