// Takes a file, shows how it was read, and lets the user settle what it leaves open.

import { FileUse, type ParsedFiles } from "@v1/file";
import type { ComponentChildren, JSX } from "preact";
import { useEffect, useState } from "preact/hooks";

import { useJob } from "../api/hooks";
import { Field, type FieldProps } from "../ui/controls";
import { JobView } from "../ui/layout";
import { parse, type Source } from "./parse";
import { Understood, type Remap } from "./understood";

// Each hint has the option's name, by which the server's messages call it.
const menu = (name: string, label: string, flag: string, choices: Record<string, string>): FieldProps => ({
  name,
  label,
  hint: `Messages call this ${flag}.`,
  choices: [["", "Not said"], ...Object.entries(choices)],
});

const OPTIONS: FieldProps[] = [
  menu("decimalMark", "Decimal mark", "--decimal-mark", { point: "A point, as in 0.5", comma: "A comma, as in 0,5" }),
  menu("similarIds", "Ids such as Ann and ann", "--similar-ids", { same: "Are the same person", distinct: "Are different people" }),
  menu("duplicates", "A pair that is listed twice", "--duplicates", { first: "Take the first", last: "Take the last", mean: "Take the mean" }),
  menu("missingWords", "Words such as NA and None", "--missing-words", { empty: "Are empty cells", text: "Are text" }),
  menu("kind", "A list of pairs makes", "--kind", { dating: "A dating evening", pairing: "A pairing pool" }),
  { name: "encoding", label: "Encoding", hint: "Such as windows-1251. Messages call this --encoding." },
];

function Drop({ label, chosen, onChoose }: { label: string; chosen: File[]; onChoose: (files: File[]) => void }): JSX.Element {
  const take = (files: FileList | null | undefined) => files?.length && onChoose([...files]);
  return (
    <label
      class="drop"
      onDragOver={(event) => event.preventDefault()}
      onDrop={(event) => {
        event.preventDefault();
        take(event.dataTransfer?.files);
      }}
    >
      <strong>{label}</strong>
      <span>{chosen.map((file) => file.name).join(", ") || "Or click to choose it."}</span>
      <input
        class="unseen"
        type="file"
        multiple
        onChange={({ currentTarget }) => {
          take(currentTarget.files);
          currentTarget.value = ""; // So that the same file can be chosen again once it is mended.
        }}
      />
    </label>
  );
}

interface UploadProps extends Source {
  label: string;
  /** Shown once the file has been read with no error. */
  children: (parsed: ParsedFiles, fileName: string) => ComponentChildren;
}

export function Upload({ label, children, ...source }: UploadProps): JSX.Element {
  const [files, setFiles] = useState<File[]>([]);
  const [people, setPeople] = useState<File[]>([]);
  const [options, setOptions] = useState<Record<string, string>>({});
  const [headings, setHeadings] = useState<Record<string, string>>({}); // By column.
  const [parsed, setParsed] = useState<ParsedFiles>();
  const job = useJob<void>();

  const isCompanion = (file: File) => files.length > 1 && /\.(dat|ndds)(\.gz)?$/i.test(file.name);
  useEffect(() => {
    if (files.length === 0) return;
    const chosen = files.map((file): [File, FileUse] => [file, isCompanion(file) ? FileUse.COMPANION : FileUse.POOL]);
    if (people[0]) chosen.push([people[0], FileUse.PEOPLE]);
    const columns = Object.entries(headings).map(([column, heading]) => `${column}=${heading}`);
    job.start(async ({ signal }) => {
      if (source.what === "outcomes" && files.length > 1) throw new Error("choose one file at a time");
      setParsed(await parse(source, chosen, { ...options, columns }, signal));
    });
  }, [files, people, options, headings]);

  const remap: Remap = (heading, from, to) => {
    const others = Object.fromEntries(Object.entries(headings).filter(([, given]) => given !== heading));
    setHeadings(to ? { ...others, [to]: heading } : { ...others, [from]: "" });
  };
  const choose = (next: File[]) => {
    // A mended file keeps the meanings of its columns.
    if (next[0]?.name !== files[0]?.name) setHeadings({});
    setParsed(undefined);
    setFiles(next);
  };
  const isPool = source.what === "pool";
  return (
    <>
      <Drop label={label} chosen={files} onChoose={choose} />
      <JobView job={job} doing="Reading" />
      {parsed && <Understood parsed={parsed} remap={isPool ? remap : undefined} />}
      {files.length > 0 && (
        <details>
          <summary>More about how to read the file</summary>
          <div class="fields">
            {OPTIONS.map((field) => (
              <Field {...field} onChange={(value) => setOptions({ ...options, [field.name]: value.trim() })} />
            ))}
          </div>
          {isPool && <Drop label="If the people are in a file of their own, drop it here" chosen={people} onChoose={setPeople} />}
        </details>
      )}
      {parsed?.errors.length === 0 && job.error === undefined && (
        <fieldset disabled={job.isRunning}>{children(parsed, files[0]?.name ?? "")}</fieldset>
      )}
    </>
  );
}
