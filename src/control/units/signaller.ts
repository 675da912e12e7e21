// Runs the signal operations of one station. Their outputs are process outputs, so every halt turns them off.
import { badPlan, type Command } from "../faults.ts";
import type { Signals } from "../ports.ts";
import type { Timing } from "../timing.ts";
import { Unit } from "./unit.ts";

export class SignalUnit extends Unit<Command<"signal">> {
  private readonly signals: Signals;
  private readonly timing: Timing;
  /** The outputs that may be on. */
  private readonly held = new Set<string>();
  /** Of an interrupted command's seconds, those that have passed. */
  private elapsed = 0;

  constructor(name: string, signals: Signals, timing: Timing) {
    super(name);
    this.signals = signals;
    this.timing = timing;
  }

  async perform({ set, until, seconds }: Command<"signal">, signal: AbortSignal): Promise<void> {
    const { clock } = this.timing;
    for (const [name, value] of Object.entries(set)) {
      if (value) this.held.add(name);
      await this.track(this.write(name, value));
      signal.throwIfAborted();
    }
    const began = clock.now();
    try {
      await this.timing.pause(Math.max(0, seconds - this.elapsed), signal);
    } finally {
      this.elapsed += clock.now() - began;
    }
    for (const [name, value] of Object.entries(until)) await this.signals.waitFor(name, value, signal);
    await this.tell();
    signal.throwIfAborted();
    this.forget();
  }

  override async tell(): Promise<void> {
    await Promise.all([...this.held].map((name) => this.write(name, false)));
  }

  override async active(): Promise<boolean> {
    return (await Promise.all([...this.held].map((name) => this.signals.read(name)))).includes(true);
  }

  override async settled(signal: AbortSignal): Promise<void> {
    for (const name of this.held) await this.signals.waitFor(name, false, signal);
  }

  override forget(): void {
    this.elapsed = 0;
  }

  private async write(name: string, value: boolean): Promise<void> {
    if (!this.signals.write) throw badPlan(`the cell has no output ${name}`);
    await this.signals.write(name, value);
  }
}
