// Closes a gun on every halt. Only a stroke opens one.
import type { Gun } from "../ports.ts";
import type { Timing } from "../timing.ts";
import { Unit } from "./unit.ts";

/** Seconds between looks at a valve that is still closing. */
const POLL = 0.05;

export class GunUnit extends Unit<never> {
  private readonly gun: Gun;
  private readonly timing: Timing;

  constructor(name: string, gun: Gun, timing: Timing) {
    super(name);
    this.gun = gun;
    this.timing = timing;
  }

  async perform(command: never): Promise<void> {
    return command;
  }

  open(): Promise<void> {
    return this.track(this.gun.open());
  }

  override async active(): Promise<boolean> {
    return (await this.gun.read()).open;
  }

  override async tell(): Promise<void> {
    return this.gun.close();
  }

  override async settled(signal: AbortSignal): Promise<void> {
    while (await this.active()) await this.timing.pause(POLL, signal);
  }
}
