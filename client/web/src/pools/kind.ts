// What the console takes a pool for.

import type { Contents } from "@v1/contents";
import type { Pool } from "@v1/pool";

import { count } from "../words";

export type Kind = "evening" | "app" | "programme" | "pairing" | "market" | "packing";

export interface PoolProps {
  pool: Pool;
}

export const KIND_NAMES: Record<Kind, string> = {
  evening: "Dating evening",
  app: "Dating app",
  programme: "Kidney programme",
  pairing: "Pairing pool",
  market: "Market",
  packing: "Packing pool",
};

export function kindOfContents(which: Contents["kind"]["case"]): Kind {
  return which === "dating" ? "evening" : which === "exchange" ? "programme" : (which ?? "pairing");
}

export function kindOf({ settings }: Pool): Kind {
  const kind = settings?.kind;
  return kind?.case === "dating" && kind.value.views ? "app" : kindOfContents(kind?.case);
}

export function roundCount(pool: Pool): number {
  return pool.progress?.roundCount ?? 0;
}

/** What a round is called. */
export function roundWord(pool: Pool): string {
  return kindOf(pool) === "programme" ? "run" : "round";
}

/** How far it has come, in a line. */
export function summary(pool: Pool): string {
  if (!pool.progress) return "Damaged. Whoever runs the server can restore it from a backup.";
  const { participantCount, matchCount, kind } = pool.progress;
  const rounds = count(roundCount(pool), roundWord(pool));
  const matches = count(matchCount, "match", "matches");
  switch (kind.case) {
    case "dating":
      return [count(participantCount, kind.value.app ? "user" : "guest"), rounds, matches].join(" · ");
    case "exchange":
      return [count(participantCount, "recipient"), rounds, count(matchCount, "transplant")].join(" · ");
    case "market":
      return [count(kind.value.itemCount, "item"), count(kind.value.buyerCount, "buyer"), count(matchCount, "sale")].join(" · ");
    case "packing":
      return [count(kind.value.itemCount, "item"), rounds, count(matchCount, "success", "successes")].join(" · ");
    default:
      return [count(participantCount, "person", "people"), rounds, matches].join(" · ");
  }
}
