// Follows a stream of frames a little behind the latest, so that uneven arrival still gives even motion.
import { frameAt } from "../../../sim/view/interpolate.ts";
import type { Frame } from "../../model/scene.ts";

/** Real seconds. The lag is this times the speed of the cell's clock, which so need not be known. */
const LAG = 0.1;
/** A page in the background draws nothing, and must not hoard frames meanwhile. */
const KEPT = 30;

export class Follower {
  private frames: Frame[] = [];
  private time = 0;

  add(frame: Frame): void {
    this.frames = [...this.frames.filter(({ time }) => time < frame.time).slice(-KEPT), frame];
  }

  /** The cell as it should be shown `seconds` after the last call. */
  advance(seconds: number): Frame | undefined {
    const { frames } = this;
    if (frames.length === 0) return undefined;
    const latest = frames[frames.length - 1].time;
    const behind = (latest - Math.max(this.time, frames[0].time)) * Math.exp(-seconds / LAG);
    this.time = behind < 1e-3 ? latest : latest - behind;
    return frameAt(frames, this.time);
  }
}
