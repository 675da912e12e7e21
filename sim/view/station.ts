// A table, a chute, a bin, a tray with its queue of components, or a machine with its head and status lamp.
import { Group } from "three";
import type { Machine, Station, Tray } from "../../src/model/cell.ts";
import { compose, invert, placeSolids, poseAt, type Solid, toMatrix } from "../../src/model/geometry.ts";
import type { Frame, Scene } from "../../src/model/scene.ts";
import { Assembly } from "./assembly.ts";
import { boundsOf, isLevel, sizeOf } from "./extent.ts";
import { ALUMINIUM, GRAPHITE, matt, metal, paint, RUBBER, STEEL } from "./finishes.ts";
import type { Ground } from "./ground.ts";
import { ITEM } from "./items.ts";
import { Lamp } from "./lamp.ts";
import { drum, turned } from "./shapes.ts";

const FIXTURE = paint("#76828f");
const BIN = paint("#a8574c");
const QUEUE_GAP = 0.005;
const LONGEST_QUEUE = 40;
/** A box smaller than this on any side is a bracket, not a cabinet. */
const SMALLEST_CABINET = 0.08;

export class StationModel {
  readonly object = new Group();
  private head?: Group;
  private lamp?: Lamp;

  constructor(station: Station, kinds: Scene["kinds"], ground: Ground) {
    const [plate, ...fixture] = station.solids;
    const body = new Assembly().solids(fixture, FIXTURE);
    if (station.type === "bin") addBin(body, plate);
    else addPlate(body, plate, station.type === "tray" || station.type === "chute");
    const [x, y, z] = sizeOf(plate);
    const lowest = boundsOf(station.solids).min.z;
    // A fixture that reaches below its plate is its own stand.
    if (lowest > plate.pose.position[2] - z) ground.leg(body, plate.pose, [0, 0, -z / 2], Math.min(x, y) / 2);
    if (station.type === "tray" && !station.slots) addQueue(body, station, kinds[station.component] ?? []);
    if (station.type === "machine") this.addMachine(body, station);
    this.object.add(body.build());
  }

  show({ busy, head }: Frame["stations"][number]): void {
    this.head?.position.fromArray(head);
    this.lamp?.light(busy);
  }

  private addMachine(body: Assembly, { solids, head }: Machine): void {
    const volume = (solid: Solid): number => sizeOf(solid).reduce((product, side) => product * side);
    const boxes = solids.slice(1).filter((solid) => solid.shape.type === "box" && !solid.clear && isLevel(solid.pose));
    const [cabinet = solids[0]] = boxes.sort((a, b) => volume(b) - volume(a));
    const [x, y, z] = sizeOf(cabinet);
    body.within(cabinet.pose);
    if (cabinet !== solids[0] && Math.min(x, y, z) >= SMALLEST_CABINET) addPanels(body, x, y, z);

    const [u, v, top] = [x / 2 - 0.018, y / 2 - 0.018, z / 2];
    body.rod([u, v, top], [u, v, top + 0.04], 0.005, ALUMINIUM);
    body.rod([u, v, top + 0.04], [u, v, top + 0.054], 0.016, GRAPHITE);
    body.rod([u, v, top + 0.09], [u, v, top + 0.097], 0.016, GRAPHITE);
    const frame = toMatrix(cabinet.pose);
    const glass = turned(drum(0.015, 0.036)).translate(u, v, top + 0.054);
    this.lamp = new Lamp(glass.applyMatrix4(frame), "#9aa8a6", "#2fe583");
    this.head = new Assembly().solids(head?.solids ?? [], metal("#c5ccd3")).build();
    this.object.add(this.head, this.lamp);
  }
}

/** A machined top with a screw at each corner, on a dark base. A slide is smooth, with a lip each side. */
function addPlate(body: Assembly, plate: Solid, isSlide: boolean): void {
  const [x, y, z] = sizeOf(plate);
  const top = Math.min(0.012, z / 2);
  body.within(plate.pose).box([x * 0.96, y * 0.96, z - top], [0, 0, -top / 2], GRAPHITE);
  body.box([x, y, top], [0, 0, (z - top) / 2], isSlide ? matt("#e4e7ea") : metal("#d9dee4"));
  for (const v of [-1, 1]) {
    if (isSlide) body.box([x, 0.004, top + 0.002], [0, (v * y) / 2, (z - top) / 2 + 0.001], STEEL);
    for (const u of isSlide ? [] : [-1, 1]) {
      const [screwX, screwY] = [u * x * 0.42, v * y * 0.4];
      body.rod([screwX, screwY, 0], [screwX, screwY, z / 2 + 0.0005], Math.min(x, y) / 32, GRAPHITE);
    }
  }
}

function addBin(body: Assembly, block: Solid): void {
  const [x, y, z] = sizeOf(block);
  const wall = Math.min(x, y, z) / 16;
  body.within(block.pose).box([x - wall, y - wall, wall], [0, 0, (wall - z) / 2], RUBBER);
  for (const side of [-0.5, 0.5]) {
    body.box([x, wall, z], [0, side * (y - wall), 0], BIN).box([wall, y, z], [side * (x - wall), 0, 0], BIN);
  }
}

/** A plinth, louvres on the sides, and a door at the back: flush, so that the cabinet keeps its size. */
function addPanels(body: Assembly, x: number, y: number, z: number): void {
  body.box([x + 0.002, y + 0.002, z * 0.09], [0, 0, -z * 0.455], GRAPHITE);
  for (let i = 0; i < 5; i++) body.box([x + 0.001, y * 0.56, z * 0.022], [0, 0, z * (0.28 - i * 0.06)], RUBBER, 0);
  body.box([x * 0.7, y + 0.002, z * 0.13], [0, 0, z * 0.37], GRAPHITE, 0);
  body.box([x * 0.3, y + 0.003, z * 0.075], [-x * 0.16, 0, z * 0.37], paint("#a9d6ee"), 0);
}

/** The component on the seat is an item that can be picked; those behind it are only a picture. */
function addQueue(body: Assembly, tray: Tray, component: Solid[]): void {
  if (component.length === 0) return;
  const { min, max } = boundsOf(component);
  const pitch = max.x - min.x + QUEUE_GAP;
  const end = boundsOf(placeSolids(invert(tray.pose), [tray.solids[0]])).max.x;
  for (let n = 1; n <= LONGEST_QUEUE && n * pitch + max.x <= end; n++) {
    body.within(compose(tray.pose, poseAt([n * pitch, 0, 0]))).solids(component, ITEM);
  }
}
