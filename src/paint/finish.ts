// A part file's finish, ready to paint.
import type { Cell } from "../model/cell.ts";
import type { Finish } from "../model/part.ts";
import { PaintError } from "./error.ts";
import { type GunProfile, type PaintJob, toGun, toJob } from "./job.ts";
import { loadMesh, type Mesh } from "./mesh/mesh.ts";

export interface Painting {
  mesh: Mesh;
  gun: GunProfile;
  job: PaintJob;
}

/** Throws a `PaintError` for a mesh or a gun that cannot be used. */
export function openFinish({ arms }: Cell, finish: Finish): Painting {
  const tool = arms.find((arm) => arm.tool.name === finish.gun)?.tool;
  if (tool?.type !== "spray-gun") throw new PaintError(`no arm has the gun "${finish.gun}"`);
  const job = toJob(finish.job);
  const text = atob(finish.mesh);
  const bytes = new Uint8Array(text.length).map((_, i) => text.charCodeAt(i));
  return { mesh: loadMesh(bytes, job), gun: toGun(tool.profile), job };
}
