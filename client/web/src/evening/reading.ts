// What several screens of an evening read.

import { GetGuestCardsResponseSchema, type CardDocument, type GetGuestCardsResponse } from "@v1/dating";
import type { DatingProgress, Pool } from "@v1/pool";
import type { RoundSheet } from "@v1/view";

import { api, patiently, whole } from "../api/client";
import { useQuery, type Query } from "../api/hooks";
import type { Names } from "../pools/names";
import { useSheet } from "../pools/rounds";
import { download } from "../ui/controls";

export function progressOf({ progress }: Pool): DatingProgress {
  return progress!.kind.value as DatingProgress;
}

export function useCards({ name, uid, revision }: Pool): Query<GetGuestCardsResponse> {
  return useQuery((signal) => whole(GetGuestCardsResponseSchema, api.getGuestCards({ parent: name }, { signal })), uid, revision);
}

/** Reads a round, with what the guests' cards call them. */
export function useSeating(pool: Pool, round: number): Query<{ sheet: RoundSheet; names: Names }> {
  const [sheet, cards] = [useSheet(pool, round), useCards(pool)];
  if (!sheet.data || !cards.data) return { error: sheet.error ?? cards.error };
  const labels = new Map(cards.data.cards.map(({ participantId, label }) => [participantId, label]));
  return { data: { sheet: sheet.data, names: (id) => labels.get(id) ?? "a guest who has left" } };
}

export async function downloadCards(pool: Pool, document: CardDocument, fileName: string): Promise<void> {
  const reply = await patiently(() => whole(GetGuestCardsResponseSchema, api.getGuestCards({ parent: pool.name, document })));
  download(`${pool.id} ${fileName}`, reply.document);
}
