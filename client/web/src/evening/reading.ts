// What several screens of an evening read.

import { GetGuestCardsResponseSchema, type CardDocument, type GetGuestCardsResponse } from "@v1/dating";
import type { DatingProgress, Pool } from "@v1/pool";

import { api, patiently, whole } from "../api/client";
import { useQuery, type Query } from "../api/hooks";
import { roundCount } from "../pools/kind";
import { download } from "../ui/controls";

export function progressOf({ progress }: Pool): DatingProgress {
  return progress!.kind.value as DatingProgress;
}

/** The round that is under way. Later ones may have been planned ahead. */
export function currentRound(pool: Pool): number {
  return progressOf(pool).begunRoundCount || Math.min(1, roundCount(pool));
}

export function useCards({ name, uid, revision }: Pool): Query<GetGuestCardsResponse> {
  return useQuery((signal) => whole(GetGuestCardsResponseSchema, api.getGuestCards({ parent: name }, { signal })), uid, revision);
}

export async function downloadCards(pool: Pool, document: CardDocument, fileName: string): Promise<void> {
  const reply = await patiently(() => whole(GetGuestCardsResponseSchema, api.getGuestCards({ parent: pool.name, document })));
  download(`${pool.id} ${fileName}`, reply.document);
}
