// From the world's film, through a recording's chunks, to what the view draws.
import { Raycaster, Vector3 } from "three";
import { describe, expect, it } from "vitest";
import { CellModel } from "../../../sim/view/cell-model.ts";
import { frameAt } from "../../../sim/view/interpolate.ts";
import { FilmGauge } from "../../../sim/world/film-gauge.ts";
import { withStrokes } from "../../../src/cli/paint-scene.ts";
import { Film } from "../../../src/paint/index.ts";
import { ChunkWriter, unpackChunk } from "../../../src/server/chunk.ts";
import { gunOf, jobOf, meshOf } from "../../paint/support.ts";
import { plateCell } from "../../support/plate-cell.ts";
import { planned, Shift } from "../../support/shift.ts";

describe("the picture of painting", () => {
  it("has the world's spray, stroke and film at any instant of any chunk", async () => {
    const plan = await planned(plateCell(), 1);
    const shift = new Shift(plan);
    const { world } = shift;
    const { nozzle } = world.arms.get("painter");
    const model = new CellModel(JSON.parse(JSON.stringify(withStrokes(world.paintedScene(), plan.task.coatings))));
    await shift.order(1);
    await shift.goOn();
    const [strokes, films, sizes] = [new Set(), new Set(), []];
    while (shift.status.state !== "Complete") {
      const writer = new ChunkWriter();
      const frames = [];
      for (let i = 0; i < 9; i++) {
        await shift.pass(0.04);
        shift.pose();
        frames.push(world.frame());
        writer.add(frames[i]);
      }
      const unpacked = unpackChunk(JSON.parse(writer.json()));
      expect(unpacked.map(({ films = [] }) => films)).toEqual(frames.map(({ films }) => films));
      sizes.push(
        ...JSON.parse(writer.json())
          .slice(1)
          .map(({ films = [] }) => films[0]?.changes.length ?? 0),
      );
      model.show(frameAt([...unpacked, { ...unpacked[8], time: world.time + 1 }], world.time + 0.01));
      model.object.updateMatrixWorld();
      expect(model.object.getObjectByName("spray").visible).toBe(nozzle.flowing);
      strokes.add(model.painters.routes[0]?.inHand);

      const part = world.stock.resting().find(({ body }) => body.station === "stand");
      const [layer] = part ? world.stock.paintwork.layersOf(part) : [];
      // A film that is growing is shown a moment late.
      if (!layer || world.time < layer.spells.at(-1)[1] + 0.15) continue;
      for (const x of [-0.08, 0.013, 0.07]) {
        const above = new Vector3(x, x / 2, 0.1).applyMatrix4(part.matrix);
        const [{ object, uv }] = new Raycaster(above, new Vector3(0, 0, -1)).intersectObjects(model.items.skins);
        expect(Math.abs(object.filmAt(uv) - layer.film.probe([x, x / 2, 0.01]))).toBeLessThan(3e-6);
        films.add(Math.round(object.filmAt(uv) * 1e6));
      }
    }
    strokes.delete(undefined);
    expect([...strokes]).toEqual([...plan.task.coatings[0].strokes.keys()]);
    expect([...films]).toEqual(expect.arrayContaining([0, 40]));
    // Two numbers for each spot that has changed, which are those under the fan.
    const spots = Math.max(...world.paintedScene().surfaces[0].spots);
    expect(Math.max(...sizes) / 2).toBeLessThan(spots / 2);
  });

  it("reads a large part at a bounded number of spots, each with the film that is there", () => {
    const [a, b, c, d] = [
      [0, 0, 0],
      [2000, 0, 0],
      [2000, 1500, 0],
      [0, 1500, 0],
    ];
    const painting = {
      mesh: meshOf([
        [a, b, c],
        [a, c, d],
      ]),
      gun: gunOf(),
      job: jobOf({ target: 50 }),
    };
    const film = new Film(painting.mesh, painting.gun, painting.job, { spacing: 0.008 });
    // From nothing to twice the target, along X.
    for (const i of film.thickness.keys()) film.thickness[i] = 50e-6 * film.samples.positions[3 * i];
    const gauge = new FilmGauge(painting, film);
    const [levels, { positions, spots }] = [gauge.read(film), gauge.surface("paint", "sheet")];
    expect([film.samples.count > 40_000, levels.length < 22_000]).toEqual([true, true]);
    const errors = spots.flatMap((spot, k) => (k % 4 ? [] : Math.abs(levels[spot] - 100 * positions[(3 * k) / 4])));
    expect(errors.reduce((most, error) => Math.max(most, error))).toBeLessThan(3);
  });
});
