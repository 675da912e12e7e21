// Keeps in touch with a UR: a heartbeat each way, the resident program's status, and the robot's safety state.
import type { DeviceFault } from "../../src/control/ports.ts";
import type { Latch } from "../common/latch.ts";
import { Pause } from "../common/timers.ts";
import type { ModbusUnit } from "../transports/link.ts";
import { decodeStatus, HOST, PROGRAM_VERSION, STATUS, STATUS_LENGTH, type Status } from "./registers.ts";
import { readState, stateFault } from "./server.ts";

/** In real seconds: between heartbeats, and the least between polls. */
const BEAT = 0.1;
const SHORTEST_POLL = 0.004;
/** In the cell's seconds, between polls while a command is under way. */
const POLL = 0.01;
/** In the cell's seconds: the program writes one joint in each 2 ms cycle of an e-Series. */
const PUBLISHING = 0.012;
/** The robot's heartbeat has stalled once it is the same at this many of ours. */
const STALLED = 6;

export interface WatchListener {
  /** Whether a command is under way. */
  busy(): boolean;
  polled(status: Status): Promise<void>;
  failed(fault: DeviceFault): void;
}

const now = (): number => performance.now() / 1000;

export class Watch {
  /** Absent while the watch is not running. The heartbeat then stalls, and the robot brakes. */
  status?: Status;
  /** The longest time between two of our heartbeats, in real seconds, since this was last zeroed. */
  longestGap = 0;
  private readonly unit: ModbusUnit;
  private readonly latch: Latch;
  private readonly watchdog: number;
  private readonly speed: number;
  private readonly listener: WatchListener;
  private readonly pause = new Pause();
  private running = Promise.resolve();
  private beats = 0;
  private lastBeat = 0;
  private readAt = 0;
  private heard = { heartbeat: -1, times: 0 };

  constructor(unit: ModbusUnit, latch: Latch, watchdog: number, speed: number, listener: WatchListener) {
    this.unit = unit;
    this.latch = latch;
    this.watchdog = watchdog;
    this.speed = speed;
    this.listener = listener;
  }

  /** Of the joints in `status`, in the cell's seconds. */
  get age(): number {
    return this.speed * (now() - this.readAt) + PUBLISHING / 2;
  }

  /** No register says that a program runs, and its registers outlive it: only a heartbeat that changes does. */
  async findProgram(): Promise<Status | undefined> {
    const { heartbeat } = await this.readStatus();
    for (let tries = 0; tries < 10 * STALLED; tries++) {
      await new Pause().wait(BEAT / 10);
      const status = await this.readStatus();
      if (status.heartbeat !== heartbeat && status.version !== 0) return status;
    }
    return undefined;
  }

  /** Rejects unless the robot is ready and the right program runs. */
  async start(): Promise<void> {
    await this.stop();
    await this.checkState();
    const status = await this.findProgram();
    if (!status) throw this.notRunning();
    if (status.version !== PROGRAM_VERSION) {
      const what = `runs a program of layout ${status.version}, and this driver needs ${PROGRAM_VERSION}.`;
      throw this.latch.describe("wrong-program", what, "Load the program that came with this version");
    }
    [this.beats] = await this.unit.readRegisters("holding", HOST.heartbeat, 1);
    await this.beat();
    this.heard.times = 0;
    this.status = status;
    this.readAt = now();
    this.running = this.run();
  }

  async stop(): Promise<void> {
    this.status = undefined;
    this.pause.cut();
    this.latch.changed();
    await this.running;
  }

  /** Polls at once. */
  hurry(): void {
    this.pause.cut();
  }

  async checkState(): Promise<void> {
    const fault = stateFault(await readState(this.unit), this.latch);
    if (fault) throw fault;
  }

  private async run(): Promise<void> {
    try {
      while (this.status) {
        const due = now() - this.lastBeat >= 0.9 * BEAT;
        if (due) await this.beat();
        const status = await this.readStatus();
        const readAt = now();
        if (due) {
          await this.checkState();
          const { heartbeat } = status;
          this.heard = { heartbeat, times: heartbeat === this.heard.heartbeat ? this.heard.times + 1 : 0 };
          if (this.heard.times >= STALLED) throw this.notRunning();
        }
        if (!this.status) return;
        if (status.version !== PROGRAM_VERSION) throw this.notRunning();
        this.status = status;
        this.readAt = readAt;
        await this.listener.polled(status);
        this.latch.changed();
        await this.pause.wait(this.listener.busy() ? Math.max(POLL / this.speed, SHORTEST_POLL) : BEAT);
      }
    } catch (error) {
      if (!this.status) return;
      this.status = undefined;
      this.listener.failed(this.latch.adopt(error));
    }
  }

  private async beat(): Promise<void> {
    this.beats = (this.beats % 32767) + 1;
    const values = [this.beats, Math.round(this.watchdog * 1000)];
    await this.unit.writeRegisters(HOST.heartbeat, values, { repeatable: true });
    this.longestGap = Math.max(this.longestGap, now() - this.lastBeat);
    this.lastBeat = now();
  }

  private async readStatus(): Promise<Status> {
    return decodeStatus(await this.unit.readRegisters("holding", STATUS.version, STATUS_LENGTH));
  }

  private notRunning(): DeviceFault {
    const action = "Load the program and play it on the pendant";
    return this.latch.describe("program-stopped", "is not running the Cellwright program.", action);
  }
}
