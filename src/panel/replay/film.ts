// A recording's frames, fetched a chunk at a time as the replay comes near them.
import { frameAt } from "../../../sim/view/interpolate.ts";
import type { Frame } from "../../model/scene.ts";
import { type FrameChange, unpackChunk } from "../../server/chunk.ts";
import type { Span } from "../../server/protocol.ts";

const KEPT = 24;
const AHEAD = 2;
/** So that dragging the slider does not queue a request for every place that it passes. */
const MOST_REQUESTS = 4;
const RETRY_MILLISECONDS = 1000;

export class Film {
  readonly end: number;
  /** The latest request failed. */
  unreachable = false;
  private readonly spans: readonly Span[];
  private readonly fetchChunk: (index: number) => Promise<FrameChange[]>;
  private readonly loaded = new Map<number, Frame[]>();
  private readonly loading = new Set<number>();

  constructor(spans: readonly Span[], fetchChunk: (index: number) => Promise<FrameChange[]>) {
    this.spans = spans;
    this.fetchChunk = fetchChunk;
    this.end = spans.at(-1)?.[1] ?? 0;
  }

  /** The nearest recorded time, looking forwards or backwards: a long run has stretches that were not kept. */
  recorded(time: number, direction: 1 | -1 = 1): number {
    const { spans } = this;
    const span = direction > 0 ? spans.find(([, to]) => to >= time) : spans.findLast(([from]) => from <= time);
    const [from, to] = span ?? spans.at(direction > 0 ? -1 : 0) ?? [0, 0];
    return Math.max(from, Math.min(to, time));
  }

  /** Undefined until its chunk has come. */
  at(time: number): Frame | undefined {
    const index = this.spans.findIndex(([, to]) => to >= time);
    if (index < 0) return undefined;
    for (let next = index; next <= index + AHEAD && next < this.spans.length; next++) void this.load(next);
    const frames = this.loaded.get(index);
    return frames && frameAt(frames, time);
  }

  private async load(index: number): Promise<void> {
    const { loaded, loading } = this;
    if (loaded.has(index) || loading.has(index) || loading.size >= MOST_REQUESTS) return;
    loading.add(index);
    try {
      loaded.set(index, unpackChunk(await this.fetchChunk(index)));
      this.unreachable = false;
      const [oldest] = loaded.keys();
      if (loaded.size > KEPT) loaded.delete(oldest);
    } catch {
      this.unreachable = true;
      await new Promise((resolve) => setTimeout(resolve, RETRY_MILLISECONDS));
    }
    loading.delete(index);
  }
}
