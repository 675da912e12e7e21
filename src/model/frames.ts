// Resolves poses that are given relative to named frames, which may be given relative to others.
import { compose, IDENTITY, type Pose, type Vec3 } from "./geometry.ts";
import { toLocalPose } from "./schema/common.ts";
import type { Path, SourceFile } from "./source-file.ts";
import { checkReference } from "./validate.ts";

export interface WrittenPose {
  frame?: string;
  at: Vec3;
  rpy: Vec3;
}

/** The names that poses in a part file give a meaning of their own. */
const RESERVED = ["world", "part"];

export class Frames {
  private readonly source: SourceFile;
  /** A frame whose own entry is faulty is known by name, so that what refers to it is not reported as well. */
  private readonly declared = new Map<string, { path: Path; pose?: WrittenPose }>();
  private readonly resolved = new Map<string, Pose>([["world", IDENTITY]]);

  constructor(source: SourceFile) {
    this.source = source;
  }

  declare(name: string, path: Path, pose: WrittenPose | undefined): void {
    if (RESERVED.includes(name) || this.declared.has(name)) {
      const remedy = 'Rename it: frames, stations and conveyors share their names, with "world" and "part".';
      this.source.error(path.slice(0, 2), `The name "${name}" is taken.`, remedy);
    } else this.declared.set(name, { path, pose });
  }

  /** The world pose of `pose`, which stands at `path` in `source`. */
  place(source: SourceFile, path: Path, pose: WrittenPose, trail: string[] = []): Pose {
    const frame = pose.frame ?? "world";
    const known = checkReference(source, [...path, "frame"], "frame", frame, ["world", ...this.declared.keys()]);
    return compose(known ? this.resolve(frame, trail) : IDENTITY, toLocalPose(pose));
  }

  all(): Record<string, Pose> {
    return Object.fromEntries([...this.declared.keys()].map((name) => [name, this.resolve(name, [])]));
  }

  private resolve(name: string, trail: string[]): Pose {
    const done = this.resolved.get(name);
    const entry = this.declared.get(name);
    if (done || !entry?.pose) return done ?? IDENTITY;
    if (trail.includes(name)) {
      const circle = [...trail.slice(trail.indexOf(name)), name].join(" → ");
      const remedy = "Make one of them relative to the world.";
      this.source.error([...entry.path, "frame"], `These frames are relative to each other: ${circle}.`, remedy);
      return IDENTITY;
    }
    const pose = this.place(this.source, entry.path, entry.pose, [...trail, name]);
    this.resolved.set(name, pose);
    return pose;
  }
}
