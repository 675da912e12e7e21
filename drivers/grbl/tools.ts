// A gun and a valve gripper on a Grbl controller's outputs. Every reset turns those off, and every stop ends in one.
import type { Gun } from "../../src/control/ports.ts";
import type { Tool } from "../../src/model/cell.ts";
import { asGripper } from "../../src/model/gripper.ts";
import type { Latch } from "../common/latch.ts";
import { TimedGripper } from "../common/timed-gripper.ts";
import type { DriverContext } from "../driver.ts";
import type { Controller } from "./controller.ts";
import { Outputs } from "./outputs.ts";
import type { Output } from "./protocol.ts";
import type { GrblSettings } from "./settings.ts";

export class Tools {
  readonly gun?: Gun;
  readonly gripper?: TimedGripper;
  private readonly settings: GrblSettings;
  private readonly controller: Controller;
  private readonly latch: Latch;
  private readonly outputs: Outputs;
  /** What the fingers were last told. */
  private closed?: boolean;
  /** How often the gun has been told to close. */
  private closings = 0;

  constructor(settings: GrblSettings, tool: Tool, controller: Controller, latch: Latch, context: DriverContext) {
    const { gun, gripper } = settings;
    this.settings = settings;
    this.controller = controller;
    this.latch = latch;
    this.outputs = new Outputs(controller, latch);
    this.gun = gun && {
      open: () => this.openGun(gun.output),
      close: () => this.closeGun(gun.output),
      read: async () => ({ open: this.outputs.isOn(gun.output) }),
    };
    if (!gripper) return;
    const fingers = {
      closed: () => !this.outputs.isOn(gripper.open) && (!gripper.close || this.closed === true),
      drive: (closed: boolean) => this.drive(gripper, closed),
    };
    this.gripper = new TimedGripper(fingers, asGripper(tool), gripper, latch, context);
  }

  /** A hold leaves outputs on. The spindle output is cut by the reset that follows, the others can be now. */
  braking(): void {
    const { gun } = this.settings;
    if (gun && gun.output !== "spindle") this.outputs.set(gun.output, false).catch(() => {});
  }

  /** Fingers that a spring closes are opened again after a stop. After a fault that waits for Start. */
  async restore(): Promise<void> {
    const { gripper } = this.settings;
    const { watching, session } = this.controller;
    if (!gripper || gripper.close || this.closed !== false) return;
    if (watching && !this.latch.fault && session.state === "Idle") await this.outputs.set(gripper.open, true);
  }

  /** Fingers that have been told nothing yet are opened, unless their sensor sees a part. */
  async prepare(signal: AbortSignal): Promise<void> {
    const { gripper, settings } = this;
    if (!gripper || this.closed) return;
    if (this.closed === undefined && settings.gripper?.sensor !== undefined) {
      this.closed = true;
      if ((await gripper.read()).state === "holding") return;
    }
    await gripper.open();
    await gripper.settled(signal);
  }

  private async drive({ open, close }: { open: Output; close?: Output }, closed: boolean): Promise<void> {
    const [off, on] = closed ? [open, close] : [close, open];
    // A line for the spindle output would wait for the move's end, and a reset would undo any change.
    if (open === "spindle" || close === "spindle") await this.controller.session.until(() => !this.controller.moving);
    await this.controller.quiet();
    if (off) await this.outputs.set(off, false);
    if (on) await this.outputs.set(on, true);
    this.closed = closed;
  }

  private async openGun(output: Output): Promise<void> {
    const { controller, latch, closings } = this;
    await controller.quiet();
    if (closings !== this.closings) return;
    latch.check();
    if (!controller.homed) throw latch.describe("not-homed", "has not been homed.", "See that it has room");
    if (output === "spindle" && controller.moving) {
      throw latch.describe("arm-busy", "cannot open a gun on the spindle output in a move.", "Wire it to flood");
    }
    await this.outputs.set(output, true);
  }

  private async closeGun(output: Output): Promise<void> {
    const { controller, outputs } = this;
    this.closings++;
    // No line gets through before the move ends, and closing matters more than the move.
    if (output === "spindle" && controller.moving && outputs.isOn(output)) await controller.abort();
    await outputs.set(output, false);
  }
}
