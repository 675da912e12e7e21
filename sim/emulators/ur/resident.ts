// A model of the resident program, on an ideal arm. Each `yield` is one control cycle.

/** In seconds, as on an e-Series. */
export const CYCLE = 0.002;

export interface Controller {
  /** The general-purpose registers, by their address. The program reads them as signed. */
  ports: Int16Array;
  joints: number[];
  /** Cell seconds in a real second: the host's heartbeat keeps real time. */
  speed: number;
}

type Cycles<Result = void> = Generator<void, Result>;

const [VERSION, BEAT, ACCEPTED, DONE, RESULT, JOINTS] = [128, 129, 130, 131, 132, 133];
const [HOST_BEAT, WATCHDOG, SEQUENCE, STOP, FIRST, COUNT, TOTAL, UNIT, SKIP, FAST] = [
  146, 147, 148, 149, 150, 151, 152, 153, 154, 155,
];
const [RAMP, DURATION, START, SEGMENTS] = [156, 158, 160, 172];
const [STARTED, ARRIVED, STOPPED, HOST_LOST, OFF_PATH, BAD_PAGE, PAGE_STORED] = [0, 1, 2, 3, 4, 5, 7];

export class Resident {
  private readonly robot: Controller;
  private readonly ports: Int16Array;
  private path: number[][] = [];
  private cycles = 0;
  private hostBeat: number;
  private silence = Number.POSITIVE_INFINITY;

  constructor(robot: Controller) {
    this.robot = robot;
    this.ports = robot.ports;
    this.hostBeat = robot.ports[HOST_BEAT];
  }

  *run(): Cycles {
    const { ports } = this;
    let handled = ports[SEQUENCE];
    ports[VERSION] = 0;
    ports[RESULT] = STARTED;
    ports[ACCEPTED] = ports[DONE] = handled;
    yield* this.rest(6);
    ports[VERSION] = 7101;
    for (;;) {
      yield* this.rest(1);
      if (ports[SEQUENCE] === handled) continue;
      handled = ports[SEQUENCE];
      let outcome = (yield* this.storePage()) ? PAGE_STORED : BAD_PAGE;
      ports[ACCEPTED] = handled;
      if (outcome === PAGE_STORED && this.path.length - 1 === ports[TOTAL]) {
        outcome = yield* this.follow(handled);
        yield* this.rest(6);
      }
      ports[RESULT] = outcome;
      ports[DONE] = handled;
    }
  }

  private *rest(cycles: number): Cycles {
    for (let i = 0; i < cycles; i++) yield this.keepInTouch();
  }

  private keepInTouch(): void {
    const { ports, robot } = this;
    const joint = this.cycles % 6;
    const fraction = Math.floor((robot.joints[joint] + 8) * 2 ** 20);
    ports[JOINTS + 2 * joint] = fraction >> 10;
    ports[JOINTS + 2 * joint + 1] = fraction & 0x3fff;
    ports[BEAT] = (this.cycles++ % 32767) + 1;
    this.silence = ports[HOST_BEAT] === this.hostBeat ? this.silence + CYCLE / robot.speed : 0;
    this.hostBeat = ports[HOST_BEAT];
  }

  private pair(address: number): number {
    return this.ports[address] * 10_000 + this.ports[address + 1];
  }

  private *storePage(): Cycles<boolean> {
    const { ports } = this;
    const [first, count, total] = [ports[FIRST], ports[COUNT], ports[TOTAL]];
    if (first === 0) this.path = [this.robot.joints.map((_, j) => this.pair(START + 2 * j) / 1e6)];
    if (first !== this.path.length - 1 || count < 1 || count > 14 || first + count > total || total > 280) return false;
    for (let i = 0; i < count; i++) {
      this.path.push(this.path[first + i].map((q, j) => q + (ports[SEGMENTS + 6 * i + j] * ports[UNIT]) / 1e6));
      if (i % 4 === 3) yield* this.rest(1);
    }
    return true;
  }

  private along(position: number): number[] {
    const { path } = this;
    const segment = Math.min(Math.floor(position), path.length - 2);
    const share = Math.min(1, position - segment);
    return path[segment].map((q, j) => q + (path[segment + 1][j] - q) * share);
  }

  private *follow(sequence: number): Cycles<number> {
    const { ports, robot } = this;
    const [ramp, duration, fast] = [this.pair(RAMP) / 1e5, this.pair(DURATION) / 1e5, ports[FAST] / 100];
    if (ramp <= 0 || duration <= ramp || fast < 1) return BAD_PAGE;
    const [begin, end] = [ports[SKIP] / 10_000, this.path.length - 1];
    const acceleration = (end - begin) / (duration - ramp) / ramp;
    const offsets = this.along(begin).map((q, j) => robot.joints[j] - q);
    if (offsets.some((offset) => Math.abs(offset) > 0.005)) return OFF_PATH;
    let [position, speed, outcome] = [begin, 0, ARRIVED];
    for (let time = CYCLE; ; time += CYCLE) {
      this.keepInTouch();
      if (outcome === ARRIVED && Math.abs(ports[STOP]) === sequence) outcome = STOPPED;
      if (outcome === ARRIVED && this.silence * 1000 > ports[WATCHDOG]) outcome = HOST_LOST;
      if (outcome === ARRIVED) {
        const covered = (since: number): number => (acceleration * Math.max(0, time - since) ** 2) / 2;
        speed = acceleration * Math.max(0, Math.min(time, ramp, duration - time));
        position = speed > 0 ? begin + covered(0) - covered(ramp) - covered(duration - ramp) : end;
      } else {
        const braking = acceleration * (ports[STOP] === -sequence ? fast : 1);
        const slower = Math.max(0, speed - braking * CYCLE);
        position += (speed ** 2 - slower ** 2) / (2 * braking);
        speed = slower;
      }
      robot.joints = this.along(position).map((q, j) => q + offsets[j] * Math.max(0, 1 - time / ramp));
      yield;
      if (speed === 0) return outcome;
    }
  }
}
