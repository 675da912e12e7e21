// A gripper that cannot report its fingers. A stroke is over after a set time, and only a sensor can tell of a part.
import { z } from "zod";
import type { Gripper, GripperReading } from "../../src/control/ports.ts";
import type { GripperTool } from "../../src/model/cell.ts";
import { name } from "../../src/model/schema/common.ts";
import type { DriverContext } from "../driver.ts";
import { partLost } from "../field/grip.ts";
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
  /** Lasts from the end of a stroke to the start of the next. */
  private rest = { ended: new AbortController(), watched: false };

  constructor(
    fingers: Fingers,
    tool: GripperTool,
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
    const { sensor, rest, context } = this;
    if (sensor === undefined) return { state: "holding" };
    if (!(await context.signals.read(sensor))) return { state: "empty" };
    if (!rest.watched && !rest.ended.signal.aborted) void this.watchGrip(sensor, rest);
    return { state: "holding" };
  }

  /** Ends the timer of a stroke, and the watch on a part. */
  finish(): void {
    this.rest.ended.abort();
    this.rest = { ended: new AbortController(), watched: false };
    this.cancelStroke?.();
    this.cancelStroke = undefined;
    this.latch.changed();
  }

  /** A sensor that cannot be read is its own module's fault to raise. */
  private async watchGrip(sensor: string, rest: typeof this.rest): Promise<void> {
    const { signals, name, raise } = this.context;
    rest.watched = true;
    await signals.waitFor(sensor, false, rest.ended.signal).then(
      () => raise(partLost(name)),
      () => {},
    );
    rest.watched = false;
  }

  private async stroke(closed: boolean): Promise<void> {
    this.latch.check();
    this.rest.ended.abort();
    await this.fingers.drive(closed);
    this.cancelStroke?.();
    this.cancelStroke = this.context.clock.after(this.strokeTime, () => this.finish());
  }
}
