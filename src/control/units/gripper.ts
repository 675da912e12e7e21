// Grips and releases, and knows what the gripper should be holding. A halt leaves the fingers to finish their stroke.
import { type Command, lostPart, missedGrip, notReleased } from "../faults.ts";
import type { Gripper, GripperReading } from "../ports.ts";
import { Unit } from "./unit.ts";

export class GripperUnit extends Unit<Command<"grip" | "release">> {
  /** The grip that took what it now holds. */
  load: Command<"grip"> | undefined;
  private readonly gripper: Gripper;
  /** Sent, and not yet confirmed. */
  private underWay: Command<"grip" | "release"> | undefined;
  private missed = false;

  constructor(name: string, gripper: Gripper) {
    super(name);
    this.gripper = gripper;
  }

  async perform(command: Command<"grip" | "release">, signal: AbortSignal): Promise<void> {
    if (command.type === "release") {
      if (!this.underWay && !command.regardless) await this.confirmLoad(signal);
      const state = await this.stroke(command, "open", signal);
      signal.throwIfAborted();
      if (state !== "open") throw notReleased(this.name);
      this.load = undefined;
    } else {
      let state = this.underWay && (await this.gripper.read()).state;
      // Fingers that closed on nothing must open before they can try again.
      if (this.missed && state === "empty") await this.stroke(command, "open", signal);
      if (state !== "holding") state = await this.stroke(command, "close", signal);
      signal.throwIfAborted();
      this.missed = state !== "holding";
      if (this.missed) throw missedGrip(command);
      this.load = command;
    }
    this.underWay = undefined;
  }

  private async stroke(
    command: Command<"grip" | "release">,
    way: "open" | "close",
    signal: AbortSignal,
  ): Promise<GripperReading["state"]> {
    signal.throwIfAborted();
    this.underWay = command;
    await this.track(this.gripper[way]());
    signal.throwIfAborted();
    await this.gripper.settled(signal);
    return (await this.gripper.read()).state;
  }

  async confirmLoad(signal: AbortSignal): Promise<void> {
    const { state } = await this.gripper.read();
    signal.throwIfAborted();
    if (state !== "holding") throw lostPart(this.name, this.load);
  }

  // One that was given no command is not asked: before Start it may not be activated.
  override async settled(signal: AbortSignal): Promise<void> {
    if (this.underWay) await this.gripper.settled(signal);
  }

  override forget(): void {
    this.load = this.underWay = undefined;
    this.missed = false;
  }

  override brakingTime(): number {
    return this.underWay?.seconds ?? 0;
  }
}
