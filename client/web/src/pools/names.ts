// What to call people.

import type { Participant } from "@v1/participant";

export type Names = (id: string) => string;

/** Namesakes are told apart by their ids, and so are those who have no name. */
export function namesOf(people: readonly Participant[]): Names {
  const names = new Map(people.map(({ id, displayName }) => [id, displayName || id]));
  const uses = new Map<string, number>();
  for (const name of names.values()) uses.set(name, (uses.get(name) ?? 0) + 1);
  return (id) => {
    const name = names.get(id) ?? id;
    return uses.get(name) === 1 ? name : withId({ id, displayName: name });
  };
}

/** For a list that shows only some of the people, where a namesake may be on another page. */
export function withId({ id, displayName }: Pick<Participant, "id" | "displayName">): string {
  return !displayName || id.includes(displayName) ? id : `${displayName} (id ${id})`;
}
