// A run of frames as compact JSON: the first whole, and each later one as what changed. The page unpacks it.
import type { Vec3 } from "../model/geometry.ts";
import type { Frame, ItemState } from "../model/scene.ts";
import { changedFilms, type FilmChange, filmChanges } from "./film-changes.ts";

/** A field that is absent is as it was. `items` holds those that are new or changed, and `gone` those that left. */
export type FrameChange = Partial<Omit<Frame, "films">> & { time: number; gone?: number[]; films?: FilmChange[] };

/** To 0.01 mm, or under 0.001°. */
const round = (value: number): number => Math.round(value * 1e5) / 1e5;

export class ChunkWriter {
  private readonly changes: string[] = [];
  private readonly fields = new Map<string, string>();
  private items = new Map<number, ItemState>();
  private films: Frame["films"];

  get length(): number {
    return this.changes.length;
  }

  /** Keeps no reference to the frame, which its maker may reuse, but for its films. */
  add(frame: Frame): void {
    const before = this.items;
    const changed: ItemState[] = [];
    this.items = new Map();
    for (const item of frame.items) {
      const old = before.get(item.id);
      const kept = old && isSame(old, item) ? old : rounded(item);
      if (kept !== old) changed.push(kept);
      this.items.set(item.id, kept);
      before.delete(item.id);
    }
    const arms = frame.arms.map((arm) => ({ ...arm, joints: arm.joints.map(round), opening: round(arm.opening) }));
    const stations = frame.stations.map(({ busy, head }) => ({ busy, head: head.map(round) }));
    let text = `{"time":${frame.time}`;
    text += this.field("arms", arms) + this.field("stations", stations);
    text += this.field("belts", frame.belts.map(round)) + this.field("sensors", frame.sensors);
    if (changed.length > 0) text += `,"items":${JSON.stringify(changed)}`;
    if (before.size > 0) text += `,"gone":[${[...before.keys()]}]`;
    const films = filmChanges(this.films, frame.films);
    if (films) text += `,"films":${JSON.stringify(films)}`;
    this.films = frame.films;
    this.changes.push(`${text}}`);
  }

  json(): string {
    return `[${this.changes}]`;
  }

  private field(name: keyof Frame, value: unknown): string {
    const text = JSON.stringify(value);
    if (this.fields.get(name) === text) return "";
    this.fields.set(name, text);
    return `,"${name}":${text}`;
  }
}

export function unpackChunk(changes: readonly FrameChange[]): Frame[] {
  const items = new Map<number, ItemState>();
  let frame: Frame = { time: 0, arms: [], stations: [], belts: [], sensors: [], items: [] };
  return changes.map(({ gone = [], items: changed = [], films, ...fields }) => {
    for (const id of gone) items.delete(id);
    for (const item of changed) items.set(item.id, item);
    frame = { ...frame, ...fields, items: [...items.values()] };
    if (films) frame.films = changedFilms(frame.films, films);
    return frame;
  });
}

/** Equal for two items that ride on the same thing, so that their poses are in the same frame. */
export function carrierOf({ carrier }: ItemState): string | number | undefined {
  return carrier && ("arm" in carrier ? carrier.arm : carrier.item);
}

function rounded({ id, kind, carrier, pose }: ItemState): ItemState {
  const [x, y, z, w] = pose.quaternion.map(round);
  const position = pose.position.map(round) as Vec3;
  return { id, kind, carrier: carrier && { ...carrier }, pose: { position, quaternion: [x, y, z, w] } };
}

function isSame(kept: ItemState, item: ItemState): boolean {
  return (
    kept.kind === item.kind &&
    carrierOf(kept) === carrierOf(item) &&
    item.pose.position.every((value, i) => round(value) === kept.pose.position[i]) &&
    item.pose.quaternion.every((value, i) => round(value) === kept.pose.quaternion[i])
  );
}
