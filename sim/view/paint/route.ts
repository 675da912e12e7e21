// The strokes of one coat at one station, drawn where the gun is aimed: numbered, with the one in hand picked out.
import { Box3, BufferGeometry, Group, Line3, LineBasicMaterial, LineSegments, type Mesh, Vector3 } from "three";
import { LineMaterial } from "three/addons/lines/LineMaterial.js";
import { LineSegments2 } from "three/addons/lines/LineSegments2.js";
import { LineSegmentsGeometry } from "three/addons/lines/LineSegmentsGeometry.js";
import { toMatrix } from "../../../src/model/geometry.ts";
import type { Route } from "../../../src/model/scene.ts";
import type { Label } from "../cell-model.ts";

/** A nozzle this near its path is on a stroke, and this near the room that all the strokes take is at work on them. */
const ON_STROKE = 0.004;
const AT_WORK = 0.03;
/** An arrowhead's length, as a share of the fan's width. */
const ARROW = 0.1;

const TRACK = new LineBasicMaterial({ color: "#101820", transparent: true, opacity: 0.6 });
const IN_HAND = new LineMaterial({ color: "#e6127d", linewidth: 3 });

export class RouteModel {
  readonly object = new Group();
  readonly route: Route;
  /** Each stroke's number, at its start. */
  readonly labels: Label[];
  /** All that the nozzle and its aim pass through, in the world. */
  readonly bounds = new Box3();
  /** The index of the stroke that is being sprayed. */
  inHand: number | undefined;
  private readonly paths: Line3[][];
  private readonly tracks: Vector3[][];
  private readonly bold = new LineSegments2(new LineSegmentsGeometry(), IN_HAND);

  constructor(route: Route) {
    const seat = toMatrix(route.seat);
    const strokes = route.strokes.map((points) => {
      const [nozzles, aims] = (["nozzle", "aim"] as const).map((key) =>
        points.map((point) => new Vector3(...point[key]).applyMatrix4(seat)),
      );
      for (const point of [...nozzles, ...aims]) this.bounds.expandByPoint(point);
      const sprayed = [...points.keys()].filter((i) => points[i].on && i + 1 < points.length);
      const track = sprayed.flatMap((i) => [aims[i], aims[i + 1]]);
      const last = (sprayed.at(-1) ?? 0) + 1;
      return {
        path: sprayed.map((i) => new Line3(nozzles[i], nozzles[i + 1])),
        track: [...track, ...arrowhead(aims[last - 1], aims[last], nozzles[last], ARROW * route.fan.width)],
      };
    });
    this.route = route;
    this.paths = strokes.map(({ path }) => path);
    this.tracks = strokes.map(({ track }) => track);
    this.labels = this.tracks.map(([start], i) => ({ text: String(i + 1), around: [start], kind: "stroke" }));
    const lines = new LineSegments(new BufferGeometry().setFromPoints(this.tracks.flat()), TRACK);
    for (const drawn of [lines, this.bold as Mesh]) this.object.add(Object.assign(drawn, { raycast() {} }));
    this.object.visible = this.bold.visible = false;
  }

  isAtWork(nozzle: Vector3): boolean {
    return this.bounds.distanceToPoint(nozzle) < AT_WORK;
  }

  /** `nozzle` is where the gun is spraying, if it is. */
  follow(nozzle: Vector3 | undefined): void {
    const nearest = new Vector3();
    let [inHand, least]: [number | undefined, number] = [undefined, ON_STROKE];
    for (const [i, path] of this.paths.entries()) {
      for (const line of nozzle ? path : []) {
        const gap = line.closestPointToPoint(nozzle as Vector3, true, nearest).distanceTo(nozzle as Vector3);
        if (gap < least) [inHand, least] = [i, gap];
      }
    }
    if (inHand === this.inHand) return;
    this.inHand = inHand;
    this.bold.visible = inHand !== undefined;
    if (inHand === undefined) return;
    this.bold.geometry.dispose();
    this.bold.geometry = new LineSegmentsGeometry().setPositions(this.tracks[inHand].flatMap((at) => at.toArray()));
  }
}

/** Two barbs at `tip`, which face the nozzle. */
function arrowhead(from: Vector3, tip: Vector3, nozzle: Vector3, length: number): Vector3[] {
  const back = from.clone().sub(tip).setLength(length);
  const aside = nozzle
    .clone()
    .sub(tip)
    .cross(back)
    .setLength(length / 2);
  return [-1, 1].flatMap((side) => [tip, tip.clone().add(back).addScaledVector(aside, side)]);
}
