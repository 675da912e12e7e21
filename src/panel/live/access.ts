// This page's role, and who has control: a key on the rail, and a card for as long as the page may only watch.
import type { CellCommand } from "../../control/api.ts";
import { ROLES, type Session, STOPS } from "../../server/routes.ts";
import { send } from "../api.ts";
import { remember } from "../credentials.ts";
import { button, card, element, fill, setText } from "../dom.ts";
import { sentenceCase } from "../format.ts";
import { signIn } from "../sign-in.ts";
import { ask, confirm, dismissDialog } from "../widgets/dialog.ts";
import { icon } from "../widgets/icons.ts";

export class Access {
  private readonly role = element("span", "", "Sign in");
  readonly key = button(icon("person"), () => this.explain(), "session");
  private readonly reason = element("div", "reason");
  readonly element = card("Watching", "access", [], this.reason);
  private readonly attempt: (request: Promise<unknown>) => Promise<boolean>;
  private session: Session = { role: null, owner: null };

  constructor(attempt: Access["attempt"]) {
    this.attempt = attempt;
    this.key.append(this.role);
    this.element.hidden = true;
  }

  /** Control that is free goes to whoever commands first. */
  get mayCommand(): boolean {
    const { role, owner } = this.session;
    return role !== null && role !== "viewer" && (owner?.you ?? true);
  }

  may(command: CellCommand): boolean {
    return this.mayCommand || (this.session.role !== null && STOPS.includes(command));
  }

  show(session: Session): void {
    this.session = session;
    setText(this.role, session.role ? sentenceCase(session.role) : "Sign in");
    this.element.hidden = this.mayCommand;
    fill(this.reason, session, () => [element("p", "", this.standing()), ...this.remedy()]);
  }

  private standing(): string {
    const { role, owner } = this.session;
    if (role === null) return "Sign in to give commands.";
    if (owner?.you) return "You have control.";
    if (owner) return `${owner.name} (${owner.role}) has control. You may stop the cell.`;
    return role === "viewer" ? "A viewer may only stop the cell." : "Control is free. Your first command takes it.";
  }

  private remedy(): HTMLElement[] {
    const { role, owner } = this.session;
    if (role === null || role === "viewer") return [button("Sign in", () => signIn())];
    if (!owner || ROLES.indexOf(owner.role) > ROLES.indexOf(role)) return [];
    const giveUp = (): void => {
      dismissDialog();
      void this.attempt(send("DELETE /api/control"));
    };
    const takeOver = async (): Promise<void> => {
      const warning = `${owner.name} may be working in the cell. Make sure before you move anything.`;
      if (await confirm("Take control?", warning, "Take control")) {
        await this.attempt(send("POST /api/control", { force: true }));
      }
    };
    return [owner.you ? button("Give up control", giveUp) : button("Take over…", takeOver)];
  }

  private async explain(): Promise<void> {
    const { role } = this.session;
    if (role === null) return void signIn();
    const content = [element("div", "reason", element("p", "", this.standing()), ...this.remedy())];
    if (!(await ask({ title: `Signed in as ${role}`, content, verb: "Sign out" }))) return;
    // Otherwise control would stay with this page until it lapsed.
    await send("DELETE /api/control").catch(() => {});
    remember("");
    location.reload();
  }
}
