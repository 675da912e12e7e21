// A Grbl controller's three outputs. One changes at a time, and each change is confirmed by a status report.
import type { Latch } from "../common/latch.ts";
import type { Controller } from "./controller.ts";
import type { Output } from "./protocol.ts";

/** Grbl reports its outputs at once after a change, and otherwise in every twentieth report at worst. */
const REPORTS = 25;

export class Outputs {
  private readonly controller: Controller;
  private readonly latch: Latch;
  private last: Promise<unknown> = Promise.resolve();

  constructor(controller: Controller, latch: Latch) {
    this.controller = controller;
    this.latch = latch;
  }

  isOn(output: Output): boolean {
    const { session } = this.controller;
    if (session.offline) throw session.offline;
    return session.outputs.has(output);
  }

  set(output: Output, on: boolean): Promise<void> {
    const change = this.last.then(() => this.change(output, on));
    this.last = change.catch(() => {});
    return change;
  }

  private async change(output: Output, on: boolean): Promise<void> {
    const { controller, latch } = this;
    const { session } = controller;
    // A toggle that follows a reset would turn on what the reset has just turned off.
    while (controller.resetting) await session.until(() => !controller.resetting);
    if (this.isOn(output) === on) return;
    const { reports, banners } = session;
    // The coolant outputs have realtime bytes, which act in a move and in a hold, when lines do not. They toggle, so
    // none is ever sent again.
    if (output !== "spindle") session.realtime(output);
    else await session.send(on ? `M3S${session.values.get(30)}` : "M5");
    const reset = (): boolean => session.banners > banners;
    await session.until(() => this.isOn(output) === on || reset() || session.reports > reports + REPORTS);
    if (this.isOn(output) === on) return;
    const what = `did not turn its ${output} output ${on ? "on" : "off"}.`;
    const fault = latch.describe("output-unconfirmed", what, "Check the controller");
    // A reset turns everything off.
    if (!reset()) controller.fail(fault);
    throw fault;
  }
}
