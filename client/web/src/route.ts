// Which screen is shown. It is in the address, so that it survives a reload and can be shared.

import { Store } from "./store";

function read(): string[] {
  try {
    return location.hash.split("/").slice(1).filter(Boolean).map(decodeURIComponent);
  } catch {
    return [];
  }
}

export const route = new Store(read());
addEventListener("hashchange", () => (route.value = read()));

export function linkTo(...parts: string[]): string {
  return `#/${parts.map(encodeURIComponent).join("/")}`;
}

export function goTo(...parts: string[]): void {
  location.hash = linkTo(...parts);
}
