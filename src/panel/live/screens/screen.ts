// What a screen of the live panel is, and what it is given.
import type { Frame } from "../../../model/scene.ts";
import type { Bar, LiveMessage, LiveSetup } from "../../../server/protocol.ts";
import type { Stage } from "../../stage.ts";
import type { Screen } from "../../widgets/tabs.ts";
import type { Desk } from "../desk.ts";

export interface Context {
  setup: LiveSetup;
  desk: Desk;
  stage: Stage;
  /** Opens a screen by its name, and hands its `select` the key. */
  open(name: string, key?: number): void;
  /** Has the open screen's `refresh` called now. */
  refresh(): void;
}

export interface LiveScreen extends Screen {
  /** Its tab has a dot while this is true. */
  flagged?: boolean;
  /** Gets every message of the stream, whether or not the screen is open. */
  hear?(message: LiveMessage): void;
  /** Asks the server for what the screen shows: when it opens, and then `restSeconds` after each answer. */
  refresh?(): Promise<void>;
  restSeconds?: number;
  /** For each picture while the screen is open. `bars` is another array whenever a step has begun or ended. */
  draw?(frame: Frame, bars: readonly Bar[]): void;
  select?(key: number): void;
}
