// What the signed-in person may do.

import type { GetServerInfoResponse } from "@v1/server";

import { Store } from "../store";
import { api, mustSignIn, patiently, token } from "./client";

const ROLES = ["read", "report", "manage"];

/** Unset until the server has answered. */
export const session = new Store<GetServerInfoResponse | undefined>(undefined);

export function may(role: "report" | "manage"): boolean {
  return ROLES.indexOf(session.value?.role ?? "") >= ROLES.indexOf(role);
}

/** A server without tokens takes any secret. */
export async function signIn(secret: string): Promise<void> {
  token.value = secret;
  session.value = await patiently(() => api.getServerInfo({}));
  mustSignIn.value = false;
}

export function signOut(): void {
  token.value = "";
  location.reload();
}
