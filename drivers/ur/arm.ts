// A UR behind the Arm port. A whole move is stored on the robot before it begins, so no delay here can bend it.
import type { Arm, ArmReading, DeviceFault, StopMode } from "../../src/control/ports.ts";
import { DEGREE } from "../../src/motion/robots/robot.ts";
import { remainder, type Trajectory } from "../../src/motion/trajectory.ts";
import { checkStart } from "../common/arm.ts";
import { Latch } from "../common/latch.ts";
import { Pause } from "../common/timers.ts";
import type { Device, DriverContext, Readings } from "../driver.ts";
import type { Link, ModbusUnit } from "../transports/link.ts";
import { encodePages } from "./pages.ts";
import { HOST, RESULT, SERVER, START_TOLERANCE, type Status } from "./registers.ts";
import { isMoving, modeName, readAngles, readState } from "./server.ts";
import type { UrSettings } from "./settings.ts";
import { Watch } from "./watch.ts";

/** A move that the robot broke off for want of a heartbeat goes on if that was no more than this late, in real seconds. */
const LATE = 2;
/** Real seconds between looks at an arm whose program is not answering. */
const LOOK = 0.05;

const FAILURES: Record<number, [code: string, what: string, action: string]> = {
  [RESULT.started]: ["program-restarted", "had its program restarted during a move.", "See that its way is clear"],
  [RESULT.hostLost]: [
    "heartbeat-lost",
    "stopped because it lost our heartbeat.",
    "Check the network and this computer",
  ],
  [RESULT.offPath]: ["off-path", "refused a move that starts somewhere else.", "Jog it back to where it was"],
  [RESULT.notReached]: ["not-reached", "did not reach the end of its path.", "Check its payload and its speed slider"],
};

interface Job {
  trajectory: Trajectory;
  /** Of its last page, once that has been sent. */
  sequence?: number;
  stop?: StopMode;
}

export class UniversalRobot implements Arm, Device {
  readonly arm = this;
  private readonly settings: UrSettings;
  private readonly link: Link;
  private readonly unit: ModbusUnit;
  private readonly latch: Latch;
  private readonly watch: Watch;
  private readonly unlisten: () => void;
  private sequence = 0;
  private job?: Job;

  constructor(settings: UrSettings, context: DriverContext) {
    const bus = context.bus(settings.link);
    this.settings = settings;
    this.link = bus.link;
    this.unit = bus.unit(context.name, settings.unit);
    this.latch = new Latch(context);
    this.watch = new Watch(this.unit, this.latch, settings.watchdog, context.speed, {
      busy: () => this.job !== undefined || this.watch.status?.done !== this.sequence,
      polled: (status) => this.polled(status),
      failed: (fault) => this.fail(fault),
    });
    this.unlisten = bus.link.listen({
      down: (reason) => {
        if (this.watch.status) this.fail(this.latch.linkLost(reason.replace(/\.$/, "")));
      },
    });
  }

  async probe(): Promise<Readings> {
    const version = await this.unit.readRegisters("holding", SERVER.version, 2);
    const { mode, ...stops } = await readState(this.unit);
    const joints = (await readAngles(this.unit)).map((q) => Number((q / DEGREE).toFixed(2)));
    const program = await this.watch.findProgram();
    const running = program ? `running, layout ${program.version}` : "not running";
    return { software: version.join("."), mode: modeName(mode), ...stops, joints, program: running };
  }

  async connect(): Promise<void> {
    if (this.watch.status) return;
    await this.link.open();
    // Before our heartbeat returns: a program that was paused in a move must not take it up again.
    [this.sequence] = await this.unit.readRegisters("holding", HOST.sequence, 1);
    await this.brake(this.sequence, "fast");
    await this.watch.start();
    await this.during(() => this.watch.status?.done === this.sequence);
  }

  async clear(): Promise<void> {
    await this.connect();
    await this.watch.checkState();
    this.latch.fault = undefined;
  }

  async prepare(): Promise<void> {
    this.latch.check();
    await this.during(() => true);
  }

  async close(): Promise<void> {
    if (this.job) {
      await this.stop("controlled").catch(() => {});
      await this.during(() => !this.job).catch(() => {});
    }
    this.unlisten();
    await this.watch.stop();
  }

  async move(trajectory: Trajectory): Promise<void> {
    const { status } = this.watch;
    if (!status) throw this.outOfTouch();
    checkStart(this.latch, this.reading(status), trajectory, START_TOLERANCE);
    this.job = { trajectory };
    await this.send(this.job, trajectory);
  }

  async stop(mode: StopMode): Promise<void> {
    const { job } = this;
    if (job && job.stop !== "fast") job.stop = mode;
    if (job?.sequence !== undefined) await this.brake(job.sequence, job.stop ?? mode);
    else if (!this.watch.status) await this.brake(this.sequence, "fast");
  }

  async settled(signal: AbortSignal): Promise<void> {
    await this.latch.until(() => !this.job, signal);
    // After a fault the program may be gone, and only the server can say when the arm has stopped.
    while (!this.watch.status && (await isMoving(this.unit))) {
      await new Pause().wait(LOOK);
      signal.throwIfAborted();
    }
  }

  async read(): Promise<ArmReading> {
    const { status } = this.watch;
    if (status) return this.reading(status);
    const moving = await isMoving(this.unit);
    return { joints: await readAngles(this.unit), moving, fault: this.outOfTouch().message };
  }

  async reset(): Promise<void> {
    if (this.latch.fault) await this.clear();
  }

  private reading({ joints }: Status): ArmReading {
    const { age } = this.watch;
    return { joints: [...joints], age, moving: this.job !== undefined, fault: this.latch.fault?.message };
  }

  private async send(job: Job, trajectory: Trajectory): Promise<void> {
    const { unit, watch } = this;
    const pages = encodePages(trajectory, this.settings.fastStop * DEGREE);
    try {
      if (!pages) throw this.latch.describe("move-too-long", "cannot store so long a move.", "Split it in two");
      watch.longestGap = 0;
      // Not `job.sequence`: the poll that shows the move accepted may show it broken off too, and send its rest.
      let started = false;
      for (const page of pages) {
        await unit.writeRegisters(HOST.stop, page, { repeatable: true });
        if (job !== this.job) throw this.outOfTouch();
        if (job.stop) break;
        // A second request, since the program may see the first one half written. Sent twice, it still acts once.
        const sequence = (this.sequence % 32767) + 1;
        this.sequence = sequence;
        started = page === pages.at(-1);
        if (started) job.sequence = sequence;
        await unit.writeRegister(HOST.sequence, sequence, { repeatable: true });
        watch.hurry();
        await this.during(() => watch.status?.[started ? "accepted" : "done"] === sequence);
      }
      if (!started) this.job = undefined;
      this.latch.changed();
    } catch (error) {
      this.fail(this.latch.adopt(error));
      throw error;
    }
  }

  private async polled({ done, result, joints }: Status): Promise<void> {
    const { job } = this;
    if (job?.sequence !== done) return;
    if (result === RESULT.arrived || result === RESULT.stopped || (result === RESULT.hostLost && job.stop)) {
      this.job = undefined;
      return;
    }
    const late = result === RESULT.hostLost && this.watch.longestGap < this.settings.watchdog + LATE;
    const rest = late ? remainder(job.trajectory, joints, START_TOLERANCE) : undefined;
    if (!rest) {
      const [code, what, action] = FAILURES[result] ?? ["bad-page", "could not read its move.", "Reload its program"];
      throw this.latch.describe(code, what, action);
    }
    await this.watch.checkState();
    job.sequence = undefined;
    // It needs the polls that are waiting for this call, and it reports its own failure.
    this.send(job, rest).catch(() => {});
  }

  private brake(sequence: number, mode: StopMode): Promise<void> {
    const value = mode === "fast" ? -sequence : sequence;
    return this.unit.writeRegister(HOST.stop, value, { priority: "stop", repeatable: true });
  }

  private fail(fault: DeviceFault): void {
    // If this does not get through, the heartbeat that ends here stops the arm.
    if (this.job) this.brake(this.sequence, "fast").catch(() => {});
    this.job = undefined;
    this.latch.trip(fault);
    void this.watch.stop();
  }

  /** Waits for as long as the watch runs. */
  private during(condition: () => boolean): Promise<void> {
    return this.latch.until(() => {
      if (!this.watch.status) throw this.outOfTouch();
      return condition();
    });
  }

  private outOfTouch(): DeviceFault {
    return this.latch.fault ?? this.latch.linkLost("it has not been connected");
  }
}
