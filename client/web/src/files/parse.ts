// Has the server read files.

import type { MessageInitShape } from "@bufbuild/protobuf";
import type { Contents } from "@v1/contents";
import { FileUse, ParseFilesResponseSchema, ParseOutcomesResponseSchema } from "@v1/file";
import type { FilePlace, ParsedFiles, ReadingOptionsSchema } from "@v1/file";

import { api, fieldOf, messageOf, patiently, whole } from "../api/client";

export type Options = MessageInitShape<typeof ReadingOptionsSchema>;

export interface Source {
  what: "pool" | "outcomes";
  /** The pool that it is for, if that exists. */
  parent?: string;
}

const MOST_BYTES = 60 * 2 ** 20;
// Beyond this, the place of every entry is too much to fetch.
const MOST_BYTES_WITH_ORIGINS = 2 * 2 ** 20;

export async function parse({ what, parent }: Source, chosen: [File, FileUse][], options: Options, signal: AbortSignal): Promise<ParsedFiles> {
  const size = chosen.reduce((sum, [file]) => sum + file.size, 0);
  if (size > MOST_BYTES) throw new Error("the console takes up to 60 MB; compress the file with gzip, or use the command line");
  const files = await Promise.all(chosen.map(async ([file, use]) => ({ name: file.name, use, content: new Uint8Array(await file.arrayBuffer()) })));
  const request = { parent, options, withPreview: true, withOrigins: size <= MOST_BYTES_WITH_ORIGINS };
  const reply =
    what === "pool"
      ? await whole(ParseFilesResponseSchema, api.parseFiles({ ...request, files }, { signal }))
      : await whole(ParseOutcomesResponseSchema, api.parseOutcomes({ ...request, file: files[0] }, { signal }));
  return reply.parsed!;
}

/** For a table that the console has written itself. */
export async function parseText(parent: string, use: FileUse, text: string): Promise<Contents | undefined> {
  const files = [{ name: "form", use, content: new TextEncoder().encode(text) }];
  const { parsed } = await patiently(() => whole(ParseFilesResponseSchema, api.parseFiles({ parent, files })));
  if (parsed?.errors[0]) throw new Error(parsed.errors[0].message);
  return parsed?.contents;
}

export function describePlace(place: FilePlace | undefined): string {
  return [place?.file, place?.line && `line ${place.line}`, place?.column, place?.path].filter(Boolean).join(", ");
}

/** If the call that sends what was read is refused, its error names the place in the file. */
export async function withPlace<Reply>({ origins }: ParsedFiles, call: Promise<Reply>): Promise<Reply> {
  try {
    return await call;
  } catch (error) {
    const entry = /\w+\[\d+\]/.exec(fieldOf(error))?.[0];
    const origin = origins.find(({ field }) => field === entry);
    throw origin ? new Error(`In ${describePlace(origin.place)}: ${messageOf(error)}`) : error;
  }
}
