// Who this page says that it is. The token outlives the browser, so that a panel comes back signed in after a power cut.
import type { Credentials } from "../server/routes.ts";

/** A browser may be set to keep nothing, and then throws. What is given here lasts at least until a reload. */
const unkept = new Map<string, string>();

function kept(key: keyof Credentials, value?: string): string {
  if (value !== undefined) unkept.set(key, value);
  try {
    // Two tabs are two clients.
    const store = key === "client" ? sessionStorage : localStorage;
    if (value !== undefined) store.setItem(key, value);
    return store.getItem(key) ?? "";
  } catch {
    return unkept.get(key) ?? "";
  }
}

/** Takes the token out of the address bar, where it could be read over a shoulder. */
export function adoptAddress(): void {
  const token = new URLSearchParams(location.search).get("token");
  if (token !== null) {
    kept("token", token);
    history.replaceState(null, "", location.pathname + location.hash);
  }
  if (!kept("client")) kept("client", crypto.getRandomValues(new Uint32Array(3)).join("-"));
}

export function credentials(): Required<Credentials> {
  return { token: kept("token"), client: kept("client"), name: kept("name") };
}

/** An empty token signs out. */
export function remember(token: string, name?: string): void {
  kept("token", token);
  kept("name", name);
}
