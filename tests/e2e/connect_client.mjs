// Calls a server with Connect's own client, in both encodings.
//
//   node connect_client.mjs URL DESCRIPTORS

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

import { createFileRegistry, fromBinary } from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import { Code, createClient } from "@connectrpc/connect";
import { createConnectTransport } from "@connectrpc/connect-node";
import { Validator } from "@seriousme/openapi-schema-validator";

const [baseUrl, descriptors] = process.argv.slice(2);
const service = createFileRegistry(
  fromBinary(FileDescriptorSetSchema, readFileSync(descriptors)),
).getService("matchprobe.v1.MatchprobeService");

async function all(stream) {
  const parts = [];
  for await (const part of stream) parts.push(part);
  return parts;
}

const hasReason = (code, reason) => (error) =>
  error.code === code && error.metadata.get("matchprobe-reason") === reason;

for (const useBinaryFormat of [false, true]) {
  const client = createClient(
    service,
    createConnectTransport({ baseUrl, httpVersion: "1.1", useBinaryFormat }),
  );
  const content = Buffer.from("a,b,probability\nZoë,Ben,0.5\n");
  const [{ parsed }] = await all(
    client.parseFiles({ files: [{ name: "pairs.csv", content, use: 1 }] }),
  );
  const { pool } = await client.uploadPool(
    (async function* () {
      yield { part: { poolId: "p" } };
      yield { part: { contents: parsed.contents }, last: true };
    })(),
  );
  const watch = client.watchPool({ name: pool.name, afterRevision: 1n })[Symbol.asyncIterator]();
  const { probes } = await client.startRound({ parent: pool.name }, { timeoutMs: 60_000 });
  assert.deepEqual(probes[0].participants, ["Ben", "Zoë"]);
  assert.equal((await watch.next()).value.event.revision, 2n);
  await assert.rejects(
    client.startRound({ parent: pool.name }),
    hasReason(Code.FailedPrecondition, "PROBES_PENDING"),
  );
  await client.deletePool({ name: pool.name });
  await assert.rejects(watch.next(), hasReason(Code.NotFound, "POOL_NOT_FOUND"));
}

const description = await (await fetch(`${baseUrl}/openapi.json`)).json();
assert.deepEqual(await new Validator().validate(description), { valid: true });
