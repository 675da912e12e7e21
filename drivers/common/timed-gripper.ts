// A gripper that cannot report its fingers. A stroke is over after a set time, and only a sensor can tell of a part.
import { z } from "zod";
import type { Gripper, GripperReading } from "../../src/control/ports.ts";
import type { Tool } from "../../src/model/cell.ts";
import { name } from "../../src/model/schema/common.ts";
import type { DriverContext } from "../driver.ts";
import type { Latch } from "./latch.ts";

/** Seconds allowed beyond the tool's own stroke time. */
const MARGIN = 0.2;

export const timedGripperSettings = {
  strokeTime: z.number().positive().max(60).optional().describe("In seconds; by default the tool's own, and 0.2 more"),
  sensor: name.optional().describe("A signal that is on while the closed fingers hold a part"),
};

export interface Fingers {
  /** As last commanded. Throws if that is not known. */
  closed(): boolean;
  drive(closed: boolean): Promise<void>;
}

export class TimedGripper implements Gripper {
  private readonly fingers: Fingers;
  private readonly latch: Latch;
  private readonly context: DriverContext;
  private readonly strokeTime: number;
  private readonly sensor?: string;
  /** Present while the fingers move. */
  private cancelStroke?: () => void;

  constructor(
    fingers: Fingers,
    tool: Tool,
    settings: { strokeTime?: number; sensor?: string },
    latch: Latch,
    context: DriverContext,
  ) {
    this.fingers = fingers;
    this.latch = latch;
    this.context = context;
    this.strokeTime = settings.strokeTime ?? tool.stroke / tool.speed + MARGIN;
    this.sensor = settings.sensor;
  }

  open(): Promise<void> {
    return this.stroke(false);
  }

  close(): Promise<void> {
    return this.stroke(true);
  }

  settled(signal: AbortSignal): Promise<void> {
    return this.latch.until(() => !this.cancelStroke, signal);
  }

  async read(): Promise<GripperReading> {
    const closed = this.fingers.closed();
    if (this.cancelStroke) return { state: "moving" };
    if (!closed) return { state: "open" };
    const holding = this.sensor === undefined || (await this.context.signals.read(this.sensor));
    return { state: holding ? "holding" : "empty" };
  }

  /** Ends the timer of a stroke. */
  finish(): void {
    this.cancelStroke?.();
    this.cancelStroke = undefined;
    this.latch.changed();
  }

  private async stroke(closed: boolean): Promise<void> {
    this.latch.check();
    await this.fingers.drive(closed);
    this.cancelStroke?.();
    this.cancelStroke = this.context.clock.after(this.strokeTime, () => this.finish());
  }
}
