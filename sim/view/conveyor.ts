// A belt conveyor: its frame, rollers, drive and legs, and chevrons on the belt that show it running.
import { ExtrudeGeometry, Group, Shape, Vector2 } from "three";
import type { Conveyor } from "../../src/model/cell.ts";
import { Assembly } from "./assembly.ts";
import { sizeOf } from "./extent.ts";
import { ALUMINIUM, GRAPHITE, matt, paint, STEEL } from "./finishes.ts";
import type { Ground } from "./ground.ts";

const BELT = matt("#27313a");
const MARK = matt("#6f808e");
const MARK_PITCH = 0.1;
const RAIL = 0.01;
const LEG = 0.03;
const LONGEST_BAY = 1.2;

export class ConveyorModel {
  readonly object = new Group();
  private readonly marks: Group;
  private readonly pitch: number;

  constructor(conveyor: Conveyor, ground: Ground) {
    const { pose, width, span, solids } = conveyor;
    const [length, , depth] = sizeOf(solids[0]);
    const [middle, axle] = [(span[0] + span[1]) / 2, -depth / 2];
    const frame = new Assembly().solids(solids.slice(1), paint("#d9a93a")).within(pose);
    frame.box([length, width, depth], [middle, 0, axle], BELT, depth * 0.4);
    for (const side of [-1, 1]) {
      const y = (side * (width + RAIL)) / 2;
      frame.box([length, RAIL, depth], [middle, y, axle + 0.001], ALUMINIUM);
      frame.box([length - 2 * depth, RAIL + 0.001, depth / 6], [middle, y, axle], GRAPHITE, 0);
    }
    const half = width / 2 + RAIL;
    const rollers = [span[0] - axle, span[1] + axle];
    for (const x of rollers) frame.rod([x, -half - 0.004, axle], [x, half + 0.004, axle], depth * 0.3, STEEL);
    // The drive is at the end where no arm works.
    const drive = rollers[conveyor.type === "infeed" ? 0 : 1];
    frame.box([0.064, 0.04, 0.064], [drive, half + 0.022, axle - 0.008], STEEL);
    frame.rod([drive, half + 0.04, axle - 0.008], [drive, half + 0.13, axle - 0.008], 0.029, paint("#46688c"));

    const bays = Math.ceil(length / LONGEST_BAY);
    const inset = Math.min(0.09, length / 4);
    for (let bay = 0; bay <= bays; bay++) {
      const x = span[0] + inset + ((length - 2 * inset) * bay) / bays;
      for (const side of [-1, 1]) ground.leg(frame, pose, [x, side * (half - LEG / 2), -depth], LEG);
    }

    const run = Math.max(length / 2, length - 2 * depth);
    const count = Math.max(1, Math.round(run / MARK_PITCH));
    this.pitch = run / count;
    const marks = new Assembly();
    for (let i = 0; i < count; i++) marks.add(chevron(width).translate(middle - run / 2 + i * this.pitch, 0, 0), MARK);
    this.marks = marks.build();
    const surface = new Group().add(this.marks);
    surface.position.fromArray(pose.position);
    surface.quaternion.fromArray(pose.quaternion);
    this.object.add(frame.build(), surface);
  }

  /** The marks are all alike, so sliding them by less than one pitch shows any distance run. */
  show(run: number): void {
    this.marks.position.x = run - Math.floor(run / this.pitch) * this.pitch;
  }
}

function chevron(width: number): ExtrudeGeometry {
  const [half, sweep, line] = [width * 0.36, 0.012, 0.008];
  const front = [new Vector2(-sweep, -half), new Vector2(sweep, 0), new Vector2(-sweep, half)];
  const back = front.map(({ x, y }) => new Vector2(x - line, y)).reverse();
  return new ExtrudeGeometry(new Shape([...front, ...back]), { depth: 0.0004, bevelEnabled: false });
}
