// What the server has made of a file: its columns, its first rows, and each problem beside its row.

import type { FileProblem, ParsedFiles, PreviewRow, TablePreview } from "@v1/file";
import type { JSX } from "preact";

import { Section, Table } from "../ui/layout";
import { count, sentence } from "../words";
import { COLUMNS, columnWords } from "./columns";
import { describePlace } from "./parse";

/** The user says that a heading, which was taken for the column `from`, is the column `to`. Either may be empty. */
export type Remap = (heading: string, from: string, to: string) => void;

function Meanings({ table, remap }: { table: TablePreview; remap: Remap }): JSX.Element {
  const columns = [...table.columns, ...table.unreadHeadings.map((heading) => ({ heading, column: "" }))];
  return (
    <div class="fields meanings">
      {columns
        .filter(({ column }) => !column || columnWords(column))
        .map(({ heading, column }) => (
          <label key={heading} class={column ? "field" : "field unread"}>
            {heading}
            <select value={column} onChange={(event) => remap(heading, column, event.currentTarget.value)}>
              <option value="">Not read</option>
              {Object.entries(COLUMNS).map(([group, words]) => (
                <optgroup label={group}>
                  {Object.entries(words).map(([value, text]) => (
                    <option value={value}>{text}</option>
                  ))}
                </optgroup>
              ))}
            </select>
          </label>
        ))}
    </div>
  );
}

const isIn = (table: TablePreview, row: PreviewRow, { place }: FileProblem) => place?.file === table.file && place.line === row.line;

function Rows({ table, parsed }: { table: TablePreview; parsed: ParsedFiles }): JSX.Element {
  const beside = (row: PreviewRow, problems: FileProblem[], tone: string) =>
    problems
      .filter((problem) => isIn(table, row, problem))
      .map(({ place, message }) => {
        const heading = table.columns.find(({ column }) => column === place?.column)?.heading;
        return <p class={`note ${tone}`}>{sentence(heading ? `${heading}: ${message}` : message)}</p>;
      });
  return (
    <Table
      caption={`Rows of ${table.file}`}
      rows={table.rows}
      columns={[
        ["Line", (row) => row.line],
        ...table.columns.map(({ heading }, i): [string, (row: PreviewRow) => string] => [heading, (row) => row.cells[i] ?? ""]),
        ["Problems", (row) => [beside(row, parsed.errors, "fault"), beside(row, parsed.notices, "warm")]],
      ]}
    />
  );
}

export function Understood({ parsed, remap }: { parsed: ParsedFiles; remap?: Remap }): JSX.Element {
  const { errors, notices, tables } = parsed;
  const isBesideARow = (problem: FileProblem) => tables.some((table) => table.rows.some((row) => isIn(table, row, problem)));
  // The menus of meanings say the same.
  const isAboutHeadings = ({ message }: FileProblem) => remap && /^(passing over the column|to read such a column)/.test(message);
  const withPlace = ({ place, message }: FileProblem) => [describePlace(place), message].filter(Boolean).join(": ");
  const lacksHeadings = tables.some((table) => table.columns.length === 0 && table.unreadHeadings.length > 0);
  return (
    <Section title="What was understood">
      {errors.length > 0 && (
        <div class="note fault" role="alert">
          <p>
            {lacksHeadings && remap
              ? "A heading that is needed was not understood. Say below what each column holds."
              : `The file has ${count(errors.length, "problem")}. Put that right, save the file, and choose it again.`}
          </p>
          <ul>
            {errors.map((error) => (
              <li>{withPlace(error)}</li>
            ))}
          </ul>
        </div>
      )}
      {notices
        .filter((notice) => !isBesideARow(notice) && !isAboutHeadings(notice))
        .map((notice) => (
          <p class="note warm">{withPlace(notice)}</p>
        ))}
      {tables.length === 0 && errors.length === 0 && <p>The file was read with no problem.</p>}
      {tables.map((table) => (
        <>
          <h3>{table.columns.length > 0 ? `${table.file}: ${count(table.rowCount, "row")}` : table.file}</h3>
          {remap && <Meanings table={table} remap={remap} />}
          {table.rows.length > 0 && <Rows table={table} parsed={parsed} />}
          {table.rows.length < table.rowCount && <small>These are the first rows, and any that have a problem.</small>}
        </>
      ))}
    </Section>
  );
}
