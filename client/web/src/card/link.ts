// A guest's line to the server: their card as it last came, and the answers that have not arrived yet.
//
// It speaks plain JSON, which keeps the page small. Both are stored, so the page works through a reload
// and a spell without a network.

import type { CardEntryJson } from "@v1/dating";
import type { OwnCardJson } from "@v1/guest";
import type { AnswerJson } from "@v1/probe";

import { keep, recall } from "../keep";
import { Store } from "../store";

const POLL_MILLISECONDS = 4000;
const RETRY_MILLISECONDS = 1500;
const CALL_MILLISECONDS = 8000;

export interface Unsent {
  answer: AnswerJson;
  /** What the server had. A request that the network has held back then cannot undo a later one. */
  replaces: AnswerJson;
}

export interface State {
  card?: OwnCardJson;
  /** By the date's id. */
  unsent: Record<string, Unsent | undefined>;
  /** Why the server refused an answer, by the date's id. */
  refused: Record<string, string | undefined>;
  isOffline?: boolean;
  isDead?: boolean;
}

const secret = location.hash.slice(1);
const storageKey = `card ${secret}`;

export const state = new Store<State>(recall("localStorage", storageKey, { unsent: {}, refused: {} }));

function update(change: Partial<State>): void {
  state.value = { ...state.value, ...change };
  const { card, unsent, refused, isDead } = state.value;
  keep("localStorage", storageKey, isDead ? undefined : { card, unsent, refused });
}

interface Reply {
  card?: OwnCardJson;
  code?: string;
  message?: string;
}

/** Throws if the call should be made again. */
async function call(method: string, request: object): Promise<Reply> {
  const stop = new AbortController();
  setTimeout(() => stop.abort(), CALL_MILLISECONDS);
  const response = await fetch(`/matchprobe.v1.MatchprobeService/${method}`, {
    method: "POST",
    headers: { "Content-Type": "application/json", Authorization: `Bearer ${secret}` },
    body: JSON.stringify(request),
    signal: stop.signal,
  });
  const reply = (await response.json()) as Reply;
  if (reply.card || ["unauthenticated", "permission_denied", "not_found", "failed_precondition", "invalid_argument"].includes(reply.code ?? "")) return reply;
  throw new Error(reply.message);
}

/** Sends one answer or, if none is waiting, fetches the card. */
async function step(): Promise<void> {
  const [probeId, sent] = Object.entries(state.value.unsent).find(([, waiting]) => waiting) ?? [];
  const { card, code, message } = await (sent ? call("AnswerOwnDate", { probeId, ...sent }) : call("GetOwnCard", {}));
  if (code === "unauthenticated" || code === "permission_denied") return update({ card: undefined, isDead: true });
  const [unsent, refused] = [{ ...state.value.unsent }, { ...state.value.refused }];
  if (probeId) {
    // The guest may have changed their mind meanwhile. Their latest word goes out until the server has it.
    const { answer } = unsent[probeId]!;
    const held = card?.entries?.find((entry) => entry.probeId === probeId)?.answer;
    unsent[probeId] = held && held !== answer ? { answer, replaces: held } : undefined;
    refused[probeId] = message;
  }
  update({ card: card ?? state.value.card, unsent, refused, isOffline: false });
}

let wake = (): void => {};

export function give({ probeId = "", answer: replaces = "ANSWER_PENDING" }: CardEntryJson, answer: AnswerJson): void {
  const { unsent, refused } = state.value;
  update({ unsent: { ...unsent, [probeId]: { answer, replaces } }, refused: { ...refused, [probeId]: undefined } });
  wake();
}

export async function stayInTouch(): Promise<void> {
  if (!/^mpg_[!-~]+$/.test(secret)) update({ isDead: true });
  addEventListener("hashchange", () => location.reload());
  addEventListener("online", () => wake());
  document.addEventListener("visibilitychange", () => wake());
  const hasUnsent = () => Object.values(state.value.unsent).some(Boolean);
  while (!state.value.isDead) {
    if (hasUnsent() || !document.hidden) await step().catch(() => update({ isOffline: true }));
    if (hasUnsent() && !state.value.isOffline) continue;
    await new Promise<void>((resolve) => {
      wake = resolve;
      setTimeout(resolve, state.value.isOffline ? RETRY_MILLISECONDS : POLL_MILLISECONDS);
    });
  }
}
