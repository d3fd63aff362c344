// What every user meets: signing in, files, long lists, and the plain pages.

import assert from "node:assert/strict";
import { test } from "node:test";

import { ask, csv, downloaded, drop, eventually, example, fillIn, follow, inspect, press, see, setUp } from "./harness.mjs";

async function create(page, file) {
  await follow(page, "Matchprobe");
  await follow(page, "New pool from a file");
  await drop(page, example(file));
  await fillIn(page, { Name: file.split("/")[0] }, "Create the pool");
}

test("a wrong token is refused, and a reader is offered no change", async (t) => {
  const { server, visit } = await setUp(t, ["manage", "read"]);
  await server.call("CreatePool", { poolId: "a/b %", contents: { dating: { participants: [{ id: "Ann" }, { id: "Ben" }] } } });
  await server.call("StartRound", { parent: "pools/a%2Fb %25" });
  const page = await visit();
  await fillIn(page, { Token: "wrong" }, "Sign in");
  await page.getByRole("alert").waitFor();
  await inspect(page, "sign-in");
  await fillIn(page, { Token: server.tokens.read }, "Sign in");
  await follow(page, "a/b %");
  await page.reload();
  await see(page, "Ann");
  assert.deepEqual(await page.getByRole("navigation").getByRole("link").allTextContents(), ["Guests", "Tables", "What if", "Matches", "History"]);
  assert.deepEqual(await page.getByRole("button").allTextContents(), ["Sign out", "Explain", "Explain"]);
  await follow(page, "Tables");
  await see(page, "No answer yet");
  assert.deepEqual(await page.getByRole("button").allTextContents(), ["Sign out"]);
  await press(page, "Sign out");
  await page.getByLabel("Token").waitFor();
});

test("unknown columns are mapped, and a problem stands beside its row", async (t) => {
  const { server, visit } = await setUp(t);
  const page = await visit();
  await see(page, "There is nothing here yet");
  await inspect(page, "home");
  await follow(page, "New pool from a file");
  const sheet = (age) => csv("club.csv", `Wer;Jahre\nAnn;30\nBen;${age}\n`);
  await drop(page, sheet("old"));
  await see(page, "Say below what each column holds");
  await page.getByRole("combobox", { name: "Wer" }).selectOption("name");
  await see(page, "Dating evening with 2 guests");
  await page.getByRole("combobox", { name: "Jahre" }).selectOption("age");
  await see(page.getByRole("row", { name: "Ben" }), /^Jahre: /);
  await inspect(page, "problems");
  await drop(page, sheet("41"));
  await press(page, "Create the pool");
  await see(page.getByRole("row", { name: "Ben" }), "41");

  await follow(page, "Settings");
  await fillIn(page, { Rounds: "", Tables: "4" }, "Save the settings");
  await see(page, "The settings are saved");
  await inspect(page, "settings");
  const { settings } = (await server.call("GetPool", { name: "pools/club" })).pool;
  assert.deepEqual([settings.maxRounds, settings.maxProbesPerRound], [undefined, 4]);
  await ask(page, "Delete…", { "Type the pool’s name": "club" }, "Delete it for good");
  await see(page, "There is nothing here yet");
});

test("pairing pools, markets and packing pools are played on a plain page", async (t) => {
  const { server, visit } = await setUp(t);
  const page = await visit();
  const succeed = async (pool, name) => {
    await page.getByRole("button", { name }).first().click();
    await eventually(async () => (await server.progress(pool)).matchCount, 1);
    await inspect(page, pool);
  };
  await create(page, "pairing/pairs.csv");
  await press(page, "Start round 1");
  await succeed("pairing", /^Success/);
  await page.getByRole("button", { name: /^Undo/ }).click();
  await press(page, "Upload outcomes…");
  await drop(page, example("pairing/truth.csv"));
  await fillIn(page, { "Pass over rows whose outcome is not awaited": true }, "Record the outcomes");
  await eventually(async () => (await server.progress("pairing")).pendingCount, undefined);
  await follow(page, "People");
  await inspect(page, "people");
  await follow(page, "Report");
  await press(page, "Make the report");
  assert.match(await downloaded(page, "Download the report with its charts"), /<svg/);
  await inspect(page, "report");

  await create(page, "market/pool.json");
  await ask(page, "A buyer has come…", {}, "Make an offer");
  await succeed("market", /^Success/);

  await create(page, "packing/pool.json");
  await press(page, "Start round 1");
  await succeed("packing", /^success/);
});

test("a list of 100,000 people is paged and searched on the server", async (t) => {
  const { server, visit } = await setUp(t);
  const participants = Array.from({ length: 100_000 }, (_, i) => ({ id: `u${String(i).padStart(5, "0")}` }));
  await server.call("CreatePool", { poolId: "app", settings: { dating: { views: 5 } }, contents: { dating: { participants } } });
  const page = await visit("/#/pools/app/people");
  const shown = () => page.locator("tbody td:first-child").allTextContents();
  await press(page, "Next page");
  await eventually(shown, participants.slice(50, 100).map(({ id }) => id));
  await fillIn(page, { "Find a person": "U99999" });
  await eventually(shown, ["u99999"]);
  const bytes = await page.evaluate(() => performance.getEntriesByType("resource").reduce((sum, each) => sum + each.encodedBodySize, 0));
  assert.ok(bytes > 0 && bytes < 1_000_000, `${bytes} bytes were fetched`);
});
