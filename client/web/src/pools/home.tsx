// The first screen: the pools, and two examples to try.

import { fromJson, type JsonObject } from "@bufbuild/protobuf";
import { FileUse } from "@v1/file";
import { SettingsSchema } from "@v1/pool";
import type { JSX } from "preact";

import signUps from "../../../../examples/evening/sign-ups.csv";
import registry from "../../../../examples/kidney/registry-january.csv";
import { api, reasonOf } from "../api/client";
import { useTicks } from "../api/hooks";
import { send } from "../api/outbox";
import { may } from "../api/session";
import { parseText } from "../files/parse";
import { goTo, linkTo } from "../route";
import { Action } from "../ui/controls";
import { Empty, Paged, Section, Table } from "../ui/layout";
import { Title } from "../ui/title";
import { KIND_NAMES, kindOf, summary } from "./kind";
import { SUGGESTED } from "./settings";

/** Opens an example, and creates it if it is not there. */
async function openExample(poolId: string, file: string, settings: JsonObject): Promise<void> {
  const contents = await parseText("", FileUse.POOL, file);
  await send("createPool", { poolId, contents, settings: fromJson(SettingsSchema, settings) }).catch((error: unknown) => {
    if (reasonOf(error) !== "POOL_EXISTS") throw error;
  });
  goTo("pools", poolId);
}

function Examples(): JSX.Element {
  return (
    <Section title="Try it with made-up people">
      <div class="tiles wide">
        <article>
          <h3>A dating evening</h3>
          <p>25 guests from a sign-up form. Seat each round, take their answers, and give them their matches.</p>
          <Action run={() => openExample("Example evening", signUps, SUGGESTED.evening)}>Open the example evening</Action>
        </article>
        <article>
          <h3>A kidney programme</h3>
          <p>A small registry with HLA typing. Plan a run, enter its crossmatches, and confirm the transplants.</p>
          <Action run={() => openExample("Example programme", registry, SUGGESTED.programme)}>Open the example programme</Action>
        </article>
      </div>
    </Section>
  );
}

export function Home(): JSX.Element {
  const create = may("manage") && (
    <a class="button main" href={linkTo("new")}>
      New pool from a file
    </a>
  );
  return (
    <>
      <Title>Pools</Title>
      <Section title="Your evenings and programmes" actions={create}>
        <Paged load={(page, signal) => api.listPools(page, { signal })} subject="" version={useTicks(3000)}>
          {({ pools }) =>
            pools.length === 0 ? (
              <Empty>
                There is nothing here yet. A pool is one evening or one programme, with its people.
                {may("manage") && " Start from your sign-up sheet or your registry’s export, or try an example."}
              </Empty>
            ) : (
              <Table
                caption="Pools"
                rows={pools}
                columns={[
                  ["Name", (pool) => <a href={linkTo("pools", pool.id)}>{pool.id}</a>],
                  ["Kind", (pool) => !pool.damaged && KIND_NAMES[kindOf(pool)]],
                  ["So far", summary],
                ]}
              />
            )
          }
        </Paged>
      </Section>
      {may("manage") && <Examples />}
    </>
  );
}
