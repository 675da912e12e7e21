// Keeps a Grbl controller in a known state: it polls it, runs one job at a time, and aborts without losing position.
import type { DeviceFault } from "../../src/control/ports.ts";
import type { Latch } from "../common/latch.ts";
import type { DriverContext } from "../driver.ts";
import { alarmText, type Message } from "./protocol.ts";
import { Session } from "./session.ts";
import type { GrblSettings } from "./settings.ts";

/** Between polls in the cell's seconds, and the least in real ones. Grbl takes ten a second at most. */
const POLL = 0.1;
const SHORTEST_POLL = 0.005;
/** Real seconds for a board to start, which opening its port may make it do. */
const BOOT = 3;
/** The cell's seconds that a hold may take. A reset follows all the same. */
const HOLD = 5;

const MOVING = /^(Run|Jog|Hold:1|Door:[23])$/;
const HELD = /^(Hold|Door)/;

export interface ControllerHooks {
  /** The axes have been told to brake. */
  braking(): void;
  /** A reset has turned every output off. */
  wasReset(): Promise<void>;
}

export class Controller {
  readonly session: Session;
  homed = false;
  /** From a good `connect` until the link is lost. Only then is a surprise a fault. */
  watching = false;
  /** From our reset until its banner. */
  resetting = false;
  private readonly settings: GrblSettings;
  private readonly latch: Latch;
  private readonly speed: number;
  private readonly hooks: ControllerHooks;
  private poller?: ReturnType<typeof setInterval>;
  /** Polls since the controller last said anything. */
  private unanswered = 0;
  private job?: { homing: boolean };
  private aborting?: Promise<void>;
  /** After a limit or an emergency stop it says nothing until it is reset. */
  private mute = false;
  /** From an alarm until it asks for a reset or restarts by itself: half a second, in which it forgets a reset. */
  private stunned = false;

  constructor(settings: GrblSettings, latch: Latch, context: DriverContext, hooks: ControllerHooks) {
    this.settings = settings;
    this.latch = latch;
    this.speed = context.speed;
    this.hooks = hooks;
    this.session = new Session(context.link(settings.link), latch, {
      heard: (message) => this.hear(message),
      lost: (fault) => {
        clearInterval(this.poller);
        if (this.watching) latch.trip(fault);
        this.watching = false;
      },
    });
  }

  get moving(): boolean {
    return this.job !== undefined || this.aborting !== undefined || MOVING.test(this.session.state);
  }

  /** Begins to poll, and returns whether it answered. */
  async open(): Promise<boolean> {
    const { session } = this;
    await session.link.open();
    if (session.offline) {
      session.offline = undefined;
      session.state = "";
      const period = Math.max(POLL / this.speed, SHORTEST_POLL);
      this.poller = setInterval(() => this.poll(period), period * 1000);
    }
    return session.within(BOOT, session.fresh());
  }

  /** Streams a move. Resolves when its first line is accepted; `moving` lasts until the dwell after it is. */
  async run(lines: string[]): Promise<void> {
    const answers = [...lines, "G4P0.01"].map((line) => this.session.send(line));
    void this.track({ homing: false }, Promise.all(answers));
    await answers[0];
  }

  async home(signal: AbortSignal): Promise<void> {
    const { session, latch, settings } = this;
    const abort = (): void => void this.abort().catch(() => {});
    signal.throwIfAborted();
    signal.addEventListener("abort", abort);
    const answer = session.send("$H");
    void this.track({ homing: true }, answer);
    const ended = await session
      .within(settings.homingTime / this.speed, () => !this.moving)
      .finally(() => signal.removeEventListener("abort", abort));
    if (!ended) {
      const what = `has not finished homing in ${settings.homingTime} s.`;
      this.fail(latch.describe("homing-timeout", what, "Check its limit switches"));
    }
    signal.throwIfAborted();
    latch.check();
    this.homed = (await answer) === "ok" && session.state === "Idle";
    if (!this.homed) throw latch.describe("homing-failed", "was stopped while it was homing.", "Clear its way");
  }

  /** Holds, waits for the axes to stop, and resets, which empties the queue. A reset any sooner loses the position. */
  abort(): Promise<void> {
    this.aborting ??= this.holdAndReset().finally(() => {
      this.aborting = undefined;
      this.latch.changed();
    });
    return this.aborting;
  }

  /** Resolves once no abort is under way. */
  async quiet(): Promise<void> {
    await this.aborting;
  }

  fail(fault: DeviceFault): void {
    this.abort().catch(() => {});
    this.latch.trip(fault);
  }

  close(): void {
    this.watching = false;
    this.session.close();
  }

  private async holdAndReset(): Promise<void> {
    const { session } = this;
    session.withdraw();
    // A hold is ignored in homing.
    if (!this.job?.homing && !this.mute && session.state !== "") {
      session.realtime("hold");
      const reported = session.fresh();
      this.hooks.braking();
      // `Idle` or `Run` may be from before the hold.
      const stopped = (): boolean =>
        this.mute || (reported() && /^(Hold:0|Door:[01]|Alarm|Check|Sleep)/.test(session.state));
      await session.within(HOLD / this.speed + this.settings.timeout, stopped);
    }
    const { banners } = session;
    this.resetting = true;
    if (this.stunned) await session.within(BOOT, () => !this.stunned);
    if (session.banners === banners) session.realtime("reset");
    const restarted = await session.within(BOOT, () => session.banners > banners);
    this.resetting = this.mute = this.stunned = false;
    this.job = undefined;
    if (!(restarted && (await session.within(BOOT, session.fresh())))) this.giveUp("it did not answer a reset");
    await session.until(() => true);
    if (session.state.startsWith("Alarm")) this.homed = false;
    await this.hooks.wasReset();
  }

  private async track(job: { homing: boolean }, answers: Promise<unknown>): Promise<void> {
    const { session } = this;
    this.job = job;
    try {
      await answers;
      job.homing = false;
      // `Idle` alone can be seen before a move begins, and a stray `ok` before it ends. Both together cannot.
      const reported = session.fresh();
      await session.until(() => this.job !== job || (reported() && /^(Idle|Alarm)/.test(session.state)));
    } catch (error) {
      // Grbl would go on with the lines after the one that it refused.
      if (!session.offline) this.fail(this.latch.adopt(error));
    }
    if (this.job === job) this.job = undefined;
    this.latch.changed();
  }

  private poll(period: number): void {
    const excused = !this.watching || this.resetting || this.job?.homing;
    this.unanswered = excused ? 0 : this.unanswered + 1;
    if (this.unanswered * period > this.settings.timeout) this.giveUp("it has stopped sending status reports");
    else this.session.realtime("report");
  }

  private giveUp(reason: string): void {
    this.session.lose(this.latch.linkLost(reason));
    this.session.link.drop(reason);
  }

  private hear(message: Message): void {
    const { latch, session } = this;
    this.unanswered = 0;
    if (message.type === "banner" || (message.type === "note" && /reset to continue/i.test(message.text))) {
      this.stunned = false;
    }
    if (message.type === "alarm") {
      const { code } = message;
      this.homed = false;
      this.mute = this.stunned = !this.resetting;
      if (!this.watching || (this.resetting && this.job?.homing)) return;
      if (code === 10 && session.firmware.startsWith("GrblHAL")) {
        this.fail(
          latch.describe("e-stop", "has its emergency stop pressed.", "Make the cell safe, release the button"),
        );
      } else this.fail(latch.describe("grbl-alarm", `raised ${alarmText(code)}.`, "Remove the cause"));
    } else if (message.type === "banner" && !this.resetting) {
      this.homed = false;
      this.job = undefined;
      // Whatever was on its way has reached the restarted firmware, and another reset undoes that.
      if (this.watching) this.fail(latch.describe("restarted", "has restarted.", "Check its supply and its cable"));
    } else if (message.type === "report" && this.aborting) {
      // A hold has no answer, and does no harm twice.
      if (message.state === "Run" && !this.resetting) session.realtime("hold");
    } else if (message.type === "report" && this.watching) {
      if (HELD.test(message.state) && (this.job || !latch.fault)) {
        const what = message.state.startsWith("Door") ? "has its safety door open." : "was held by its own button.";
        this.fail(latch.describe("held", what, "See that nobody is inside"));
      }
    }
  }
}
