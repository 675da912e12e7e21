// Signing in with a token.
import { get } from "./api.ts";
import { credentials, remember } from "./credentials.ts";
import { element } from "./dom.ts";
import { ask } from "./widgets/dialog.ts";

const LONGEST_NAME = 40;

/** Asks until a token is right, and then loads the page afresh. Resolves with false if the user goes back. */
export async function signIn(back?: string): Promise<boolean> {
  const token = Object.assign(element("input"), { type: "password", required: true, autocomplete: "off" });
  const name = Object.assign(element("input"), { maxLength: LONGEST_NAME, value: credentials().name });
  const problem = Object.assign(element("p", "problem"), { role: "alert" });
  const content = [
    element("p", "", "Give your role's token, or paste the address that Cellwright printed."),
    element("label", "field", "Token", token),
    element("label", "field", "Your name, or this panel's, for the journal", name),
    problem,
  ];
  while (await ask({ title: "Sign in", content, verb: "Sign in", back })) {
    const given = { token: token.value.trim().replace(/^.*token=|[&#].*$/g, ""), name: name.value.trim() };
    try {
      await get("session", given);
      remember(given.token, given.name);
      location.reload();
      return true;
    } catch (error) {
      problem.textContent = (error as Error).message;
      token.value = "";
    }
  }
  return false;
}
