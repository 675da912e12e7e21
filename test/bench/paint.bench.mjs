// Painting: processor time to order strokes and to work out a film, and the film and the order on each mesh.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunProfile, paintSettings } from "../../dist/src/model/schema/paint.js";
import { Film, loadMesh, orderStrokes, planStrokes, toGun, toJob } from "../../dist/src/paint/index.js";
import { seeded } from "../../dist/src/paint/numbers.js";
import { binaryStl, panel, plate, sheet, strewnStrokes } from "../paint/shapes.mjs";
import { judge } from "./support.mjs";

const gun = toGun(gunProfile.parse({}));
const jobOf = (written = {}) => toJob(paintSettings.parse(written));
const percent = (share) => `${(100 * share).toFixed(1)} %`;

function timed(work) {
  const before = process.cpuUsage();
  const result = work();
  const { user, system } = process.cpuUsage(before);
  return [result, (user + system) / 1e6];
}

function filmOf(mesh, job, { strokes, coats }) {
  const film = new Film(mesh, gun, job);
  film.paint(strokes, coats);
  return film.statistics();
}

for (const [count, limit] of [
  [500, 1],
  [5000, 10],
]) {
  const strokes = strewnStrokes(count, seeded(1), 2);
  const [{ violations }, seconds] = timed(() => orderStrokes(strokes, gun, jobOf()));
  const figure = `${count} strokes ordered in ${seconds.toFixed(2)} s, with ${violations} violations`;
  judge(figure, `${limit} s`, seconds <= limit && violations === 0);
}

// Waves shade one another, so the film has to cast shadow rays.
const waves = sheet(250, 200, (u, v) => [1000 * u, 800 * v, 30 * Math.sin(14 * u) * Math.cos(9 * v)]);
const [wavy, reading] = timed(() => loadMesh(binaryStl(waves), jobOf()));
const [wavyPlan, planning] = timed(() => planStrokes(wavy, gun, jobOf()));
const [, filming] = timed(() => filmOf(wavy, jobOf(), wavyPlan));
judge(`The film on ${wavy.areas.length} triangles in ${filming.toFixed(2)} s`, "5 s", filming <= 5);
console.log(`That mesh was read in ${reading.toFixed(2)} s, and its strokes planned in ${planning.toFixed(2)} s.\n`);

const data = process.env.CELLWRIGHT_DATA;
const shared = {
  "plate_holes.STL": "mm",
  "wavy_mesh_with_hole.ply": "in",
  "teapot.stl": "mm",
  "angle_block.STL": "in",
};
const parts = [
  { name: "plate", bytes: binaryStl(plate(400, 300)), least: 0.95 },
  { name: "cylindrical panel", bytes: binaryStl(panel(200, 120, 400)), least: 0.95 },
  {
    name: "cover.stl",
    bytes: readFileSync(new URL("../../cells/paint-booth/parts/cover.stl", import.meta.url)),
    least: 0.9,
  },
  ...Object.entries(data ? shared : {}).map(([name, units]) => ({
    name,
    units,
    bytes: readFileSync(join(data, "meshes", name)),
  })),
];
for (const { name, bytes, units, least } of parts) {
  const job = jobOf({ units });
  const mesh = loadMesh(bytes, job);
  const plan = planStrokes(mesh, gun, job);
  const order = orderStrokes(plan.strokes, gun, job);
  const { inSpec, mean, std, unreachable, starved } = filmOf(mesh, job, { ...plan, strokes: order.strokes });
  const figure =
    `${name}: ${percent(inSpec)} in tolerance, ${(1e6 * mean).toFixed(1)} ± ${(1e6 * std).toFixed(1)} µm, ` +
    `${percent(unreachable.share)} unreachable, ${percent(starved.share)} starved`;
  if (least) judge(figure, percent(least), inSpec >= least);
  else console.log(figure);
  const orders = [
    ["tree", order],
    ["nearest neighbour", orderStrokes(plan.strokes, gun, job, { method: "nearest" })],
  ].map(([method, { travelTime, strokeTime, violations }]) => {
    return `${method}: ${(strokeTime + travelTime).toFixed(1)} s (travel ${travelTime.toFixed(1)} s), ${violations} violations`;
  });
  console.log(`    ${plan.strokes.length} strokes; ${orders.join("; ")}`);
}
if (!data) console.log("Set CELLWRIGHT_DATA to the benchmark data for its meshes too.");
