// Notes when anything in the emulator's world last moved, so that even a twitch between two looks is known.
import type { Emulator } from "../../../sim/emulators/emulator.ts";
import type { World } from "../../../sim/world/world.ts";

/** It is stepped among the emulators, and drives nothing. */
export class Stillness implements Emulator {
  /** In the world's time. */
  since = 0;
  private readonly world: World;
  private last: number[] = [];

  constructor(world: World) {
    this.world = world;
  }

  step(): void {
    const { arms, belts, machines, time } = this.world;
    const now: number[] = [];
    for (const { joints, effector, nozzle } of arms.values())
      now.push(...joints, effector.opening, nozzle?.sprayTime ?? 0);
    for (const { travel } of belts.values()) now.push(travel);
    for (const { secondsLeft } of machines.values()) now.push(secondsLeft);
    if (now.some((value, i) => value !== this.last[i])) this.since = time;
    this.last = now;
  }

  restart(): void {}
}
