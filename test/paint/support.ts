// Sets up a gun, a job and a mesh from settings as they are written.
import { gunProfile, paintSettings } from "../../src/model/schema/paint.ts";
import { Film, loadMesh, type PlanOptions, planStrokes, toGun, toJob } from "../../src/paint/index.ts";
import { binaryStl } from "./shapes.mjs";

export type Triangles = number[][][];

export const gunOf = (written: object = {}) => toGun(gunProfile.parse(written));
export const jobOf = (written: object = {}) => toJob(paintSettings.parse(written));

export function meshOf(source: Triangles | Uint8Array | string, job: object = {}) {
  return loadMesh(Array.isArray(source) ? binaryStl(source) : Buffer.from(source), jobOf(job));
}

export function painted(source: Triangles | Uint8Array, settings: object = {}, profile = {}, options?: PlanOptions) {
  const [mesh, gun, job] = [meshOf(source, settings), gunOf(profile), jobOf(settings)];
  const plan = planStrokes(mesh, gun, job, options);
  const film = new Film(mesh, gun, job, { spacing: 0.005, reachable: options?.reachable });
  film.paint(plan.strokes, plan.coats);
  return { mesh, gun, job, plan, film, figures: film.statistics() };
}

export const mean = (values: number[]) => values.reduce((total, value) => total + value, 0) / values.length;
export const range = (count: number) => Array.from({ length: count }, (_, i) => i);
export const apart = (a: readonly number[], b: readonly number[]) => Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
