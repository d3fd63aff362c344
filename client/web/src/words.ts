// Numbers and lists, as people write them.

export function count(n: number | bigint, one: string, many = `${one}s`): string {
  return `${n.toLocaleString("en")} ${Number(n) === 1 ? one : many}`;
}

export function decimal(n: number, places = 1): string {
  return n.toLocaleString("en", { maximumFractionDigits: places });
}

export function percent(share: number | undefined): string {
  return share === undefined ? "–" : `${Math.round(share * 100)}%`;
}

/** The first few, and how many more there are. */
export function some(words: readonly string[], most = 6): string {
  if (words.length > most) return `${words.slice(0, most).join(", ")} and ${words.length - most} more`;
  return words.length < 3 ? words.join(" and ") : `${words.slice(0, -1).join(", ")} and ${words[words.length - 1]}`;
}

/** The server's messages start in lower case and have no full stop. */
export function sentence(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1) + (/[.?!]$/.test(text) ? "" : ".");
}
