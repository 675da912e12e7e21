// What a screen needs in order to act on the cell.
import type { OperatorAction } from "../../server/routes.ts";
import { type Child, element } from "../dom.ts";

export class Desk {
  /** Resolves with whether the cell took the action. A refusal has been shown by then. */
  readonly act: (action: OperatorAction) => Promise<boolean>;
  private allowed = false;

  constructor(act: Desk["act"]) {
    this.act = act;
  }

  /** Holds controls that work only while this page may command the cell. */
  controls(className: string, ...children: Child[]): HTMLFieldSetElement {
    return Object.assign(element("fieldset", `controls ${className}`, ...children), { disabled: !this.allowed });
  }

  allow(allowed: boolean): void {
    if (allowed === this.allowed) return;
    this.allowed = allowed;
    for (const set of document.querySelectorAll<HTMLFieldSetElement>("fieldset.controls")) set.disabled = !allowed;
  }
}
