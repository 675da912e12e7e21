// Which client owns control. It lapses when its owner goes away, so that a panel which is switched off locks nobody out.
import { HttpError } from "../http.ts";
import { ROLES, type Role, type Session } from "../routes.ts";

export interface Client {
  /** The same for all of one client's requests. Never shown to another. */
  key: string;
  name: string;
  role: Role | null;
  /** It gave no id, as a script need not. */
  nameless: boolean;
}

export interface SignedIn extends Client {
  role: Role;
}

const LAPSE_SECONDS = 10;

export class Ownership {
  private owner?: SignedIn;
  private seen = 0;
  private readonly now: () => number;
  private readonly changed: (owner: SignedIn | undefined) => void;

  constructor(now: () => number, changed: Ownership["changed"]) {
    this.now = now;
    this.changed = changed;
  }

  sessionOf({ key, role }: Client): Session {
    const owner = this.current();
    return { role, owner: owner ? { name: owner.name, role: owner.role, you: owner.key === key } : null };
  }

  /** The client is still there. */
  heardFrom({ key }: Client): void {
    if (this.current()?.key === key) this.seen = this.now();
  }

  /** Throws unless the client may command. A script leaves control free, and any other client takes it. */
  admit(client: SignedIn): void {
    if (!client.nameless || this.current()) this.take(client, false);
  }

  take(client: SignedIn, force: boolean): void {
    const owner = this.current();
    if (owner && owner.key !== client.key) {
      const outranked = ROLES.indexOf(owner.role) > ROLES.indexOf(client.role);
      const remedy = outranked ? "Ask them to give it up." : "Take it over first.";
      if (outranked || !force) throw new HttpError(423, `${signature(owner)} has control. ${remedy}`);
    }
    this.seen = this.now();
    this.pass(client);
  }

  giveUp({ key }: Client): void {
    if (this.current()?.key === key) this.pass(undefined);
  }

  private current(): SignedIn | undefined {
    if (this.now() - this.seen > LAPSE_SECONDS) this.pass(undefined);
    return this.owner;
  }

  private pass(owner: SignedIn | undefined): void {
    const same = owner?.key === this.owner?.key;
    this.owner = owner;
    if (!same) this.changed(owner);
  }
}

/** As the journal and the log have it. */
export function signature({ name, role }: SignedIn): string {
  return `${name} (${role})`;
}
