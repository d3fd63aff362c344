// The browser's storage. It may be full or switched off, and then nothing outlasts the page.

type Place = "localStorage" | "sessionStorage";

export function recall<T>(place: Place, key: string, otherwise: T): T {
  try {
    return (JSON.parse(window[place].getItem(key) ?? "null") as T | null) ?? otherwise;
  } catch {
    return otherwise;
  }
}

/** Returns whether the value was stored. */
export function keep(place: Place, key: string, value: unknown): boolean {
  try {
    window[place].removeItem(key);
    if (value !== undefined) window[place].setItem(key, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}
