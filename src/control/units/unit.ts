// What a device's actor needs of it: how to carry out a command, how to halt, and how to confirm both.
import type { DeviceCommand } from "../../program/steps.ts";
import type { StopMode } from "../ports.ts";

/**
 * A unit remembers how far it got with an interrupted command, and goes on from there when it is given it again.
 * After every `await`, `perform` looks at its signal before it commands the device or judges a reading.
 */
export abstract class Unit<Command extends DeviceCommand = DeviceCommand> {
  readonly name: string;
  /** A call that may yet set the device going. */
  private unanswered: Promise<unknown> | undefined;

  constructor(name: string) {
    this.name = name;
  }

  /** Resolves once read-back confirms the command. */
  abstract perform(command: Command, signal: AbortSignal): Promise<void>;

  /** Resolves once the device has taken the order to halt. Not every device can be told. */
  async tell(_mode: StopMode): Promise<void> {}

  async settled(_signal: AbortSignal): Promise<void> {}

  /** Whether it reads as doing what `tell` should have ended. */
  async active(): Promise<boolean> {
    return false;
  }

  /** How long a halt should take. */
  brakingTime(): number {
    return 0;
  }

  /** Control has lost track of the device, or is ending. */
  abandon(): void {}

  /** The interrupted command, if there is one, will not be given again. */
  forget(): void {}

  /** On Clear. Never moves. */
  async reset(): Promise<void> {
    this.unanswered = undefined;
  }

  /** Resolves with whether the device reads as at rest. */
  async halt(mode: StopMode, signal: AbortSignal): Promise<boolean> {
    const tell = (): Promise<void> => this.tell(mode);
    // A stop can overtake a command that is still on its way, so it is repeated once that has been answered.
    await Promise.all([tell(), this.unanswered?.then(tell, tell)]);
    signal.throwIfAborted();
    await this.settled(signal);
    return !(await this.active());
  }

  /** Every call that can set the device going passes through here. */
  track<T>(call: Promise<T>): Promise<T> {
    const answered = (): void => {
      if (this.unanswered === call) this.unanswered = undefined;
    };
    this.unanswered = call;
    call.then(answered, answered);
    return call;
  }
}
