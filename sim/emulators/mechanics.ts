// What the arm emulators have in common: lines of text on a serial port, and joints that the world follows.
import type { ArmMechanism } from "../world/arm.ts";
import type { World } from "../world/world.ts";
import type { SerialFace } from "./emulator.ts";

export function mechanismOf(world: World, name: string): ArmMechanism {
  const mechanism = world.arms.get(name);
  if (!mechanism) throw new Error(`The cell has no arm "${name}".`);
  return mechanism;
}

/** Has the arm reach `joints` in the world's next `seconds`. */
export function glide(world: World, mechanism: ArmMechanism, joints: readonly number[], seconds: number): void {
  const from = [...mechanism.joints];
  if (joints.every((q, j) => q === from[j])) return;
  const to = [...joints];
  const start = world.time;
  mechanism.motion = {
    until: start + seconds,
    at(time, out) {
      const share = (time - start) / seconds;
      for (let j = 0; j < to.length; j++) out[j] = share > 1 - 1e-9 ? to[j] : from[j] + (to[j] - from[j]) * share;
    },
  };
}

export class Terminal implements SerialFace {
  /** What has come in and has not been read. */
  input = "";
  private send?: (bytes: Uint8Array) => void;
  private readonly onInput: () => void;
  private readonly onOpen?: () => void;

  constructor(onInput: () => void, onOpen?: () => void) {
    this.onInput = onInput;
    this.onOpen = onOpen;
  }

  attach(send: (bytes: Uint8Array) => void, dtrHeld = false): void {
    this.send = send;
    if (!dtrHeld) this.onOpen?.();
  }

  receive(bytes: Uint8Array): void {
    this.input += Buffer.from(bytes).toString("latin1");
    this.onInput();
  }

  /** Takes the next whole line, less its line feed. */
  readLine(): string | undefined {
    const end = this.input.indexOf("\n");
    if (end < 0) return undefined;
    const line = this.input.slice(0, end);
    this.input = this.input.slice(end + 1);
    return line;
  }

  print(line: string, ending = "\r\n"): void {
    this.send?.(Buffer.from(line + ending, "latin1"));
  }
}
