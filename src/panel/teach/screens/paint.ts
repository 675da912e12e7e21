// The form of a paint operation: its mesh, the faces that are clicked on it, and strokes that are taught.
import { compose, poseAt, type Vec3 } from "../../../model/geometry.ts";
import type { Answer } from "../../../teach/api.ts";
import { button, type Child, element } from "../../dom.ts";
import { plural } from "../../format.ts";
import { actions, advice, line, numberLine, removal, select, toggle } from "../fields.ts";
import { type Entry, listOf, type Pendant, vectorOf } from "../pendant.ts";
import { spotAt } from "./forms.ts";

const UNITS = ["mm", "cm", "m", "in", "ft", "um"];

export class PaintForm {
  private readonly pendant: Pendant;
  private readonly onChange: () => void;
  private picking = false;
  /** The operation whose mesh is in the view, with the settings that it was fetched for. */
  private shown = "";
  private operation?: string;

  constructor(pendant: Pendant, onChange: () => void) {
    this.pendant = pendant;
    this.onChange = onChange;
  }

  get state(): unknown {
    return this.picking;
  }

  /** Keeps the view in step with the operation that is open. */
  follow(open: string | undefined): void {
    const { pendant } = this;
    const { picture } = pendant;
    const entry = open === undefined ? {} : pendant.written("part", "operations", open);
    const operation = entry.type === "paint" ? open : undefined;
    if (operation !== this.operation) this.pick(false);
    this.operation = operation;
    picture?.showArms(!this.picking);
    const seat = pendant.draft.seats[listOf<string>(entry.stations)[0]];
    const points = listOf<Entry>(entry.strokes).flatMap((stroke) => listOf<Entry>(stroke.points));
    const inWorld = ({ at }: Entry): Vec3 => compose(seat, poseAt(vectorOf(at).map((v) => v / 1000) as Vec3)).position;
    picture?.showPoints(seat ? points.slice(0, 500).map(inWorld) : []);
    const { mesh, units, faces, mask, flip } = entry;
    const wanted =
      operation !== undefined && mesh && seat ? JSON.stringify([operation, mesh, units, faces, mask, flip, seat]) : "";
    if (wanted === this.shown) return;
    this.shown = wanted;
    const draw = ({ faces: found }: Answer): unknown => this.shown === wanted && picture?.showFaces(found, seat);
    if (operation !== undefined && wanted)
      pendant.link.command({ type: "faces", operation }).then(draw, () => draw({}));
    else picture?.showFaces();
  }

  lines(operation: string): Child[] {
    const { pendant } = this;
    const { entry, set } = spotAt(pendant, "part", "operations", operation);
    const [station] = listOf<string>(entry.stations);
    const file = Object.assign(element("input"), {
      type: "file",
      accept: ".stl,.obj,.ply",
      hidden: true,
      ariaLabel: "Mesh file",
    });
    file.addEventListener("change", async () => {
      if (!file.files?.[0] || !(await pendant.attempt(pendant.link.upload(operation, file.files[0])))) return;
      this.shown = "";
      this.onChange();
    });
    const strokes = listOf<Entry>(entry.strokes);
    const teach = (fresh: boolean) => (): unknown =>
      pendant.command({ type: "record-stroke", arm: pendant.arm.name, station, operation, fresh });
    const pick = toggle("Click faces", this.picking, (down) => {
      this.pick(down);
      if (down) pendant.picture?.view.aimAt(pendant.draft.seats[station].position);
    });
    pick.disabled = !entry.mesh || !pendant.picture || !station;
    const guns = [
      ...new Set(pendant.draft.scene.cell.arms.flatMap(({ tool }) => (tool.type === "spray-gun" ? tool.name : []))),
    ];
    return [
      ...(guns.length > 1
        ? [
            line(
              "Gun",
              select("Gun", guns, entry.gun ?? "", (gun) => set(["gun"], gun)),
            ),
          ]
        : []),
      line(
        "Mesh",
        button(String(entry.mesh ?? "Upload…"), () => file.click(), "file", "Upload a mesh"),
        select("Units", UNITS, entry.units ?? "mm", (units) => set(["units"], units)),
        file,
      ),
      line(
        "Faces",
        actions(pick, listOf(entry.faces).length > 0 ? button("Paint all", () => set(["faces"], undefined)) : ""),
      ),
      numberLine("Film, µm", entry.target, (value) => set(["target"], value), "50"),
      numberLine("Coats", entry.coats, (value) => set(["coats"], value), "as few as will do"),
      line(
        "Strokes",
        actions(
          button("Begin one here", teach(true)),
          strokes.length > 0 ? button("Add this point", teach(false)) : "",
        ),
      ),
      ...strokes.map(({ points }, i) =>
        line(
          "",
          advice(`Stroke ${i + 1}: ${plural(listOf(points).length, "point")}`),
          removal(`stroke ${i + 1}`, () => set(["strokes", i], undefined)),
        ),
      ),
      ...(strokes.length > 0 || entry.raster === false
        ? [
            line(
              "",
              toggle("Taught strokes only", entry.raster === false, (down) =>
                set(["raster"], down ? false : undefined),
              ),
            ),
          ]
        : []),
    ];
  }

  private pick(picking: boolean): void {
    const { pendant, operation } = this;
    this.picking = picking;
    if (!pendant.picture) return;
    pendant.picture.showArms(!picking);
    pendant.picture.borrowed =
      picking && operation !== undefined
        ? ({ triangle }) => triangle !== undefined && pendant.command({ type: "faces", operation, toggle: triangle })
        : undefined;
  }
}
