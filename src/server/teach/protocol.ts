// What the pendant's server sends, besides the answers to commands.
import type { DraftView, Live, Preview } from "../../teach/api.ts";
import type { Session } from "../routes.ts";

export interface TeachSetup {
  mode: "teach";
  simulated: boolean;
}

export type TeachMessage =
  /** To be echoed at once. */
  | { type: "pulse"; pulse: number }
  | { type: "draft"; draft: DraftView }
  | { type: "live"; live: Live }
  | { type: "session"; session: Session }
  | { type: "preview"; preview: Preview }
  /** With the id of the hold, if that is what was refused. */
  | { type: "refusal"; error: string; id?: number };
