// Small devices on the virtual clock. Every call is logged, takes time on the link, and can be made to fail.
import { VirtualClock } from "../../sim/virtual-clock.ts";
import { jointsAlong, progressAt, rateAt } from "../../src/motion/trajectory.ts";

export class Floor {
  clock = new VirtualClock();
  /** Such as `left.stop fast`, as each is sent. */
  calls = [];
  /** What no controller should have done. */
  misuse = [];
  /** Seconds each way for a call. */
  latency = (_call) => 0;
  slowness = () => 1;
  /** By `device.method`: what happens in place of the call. */
  broken = new Map();
  waiters = new Set();

  changed() {
    for (const waiter of [...this.waiters]) waiter();
  }

  later(seconds, change) {
    return this.clock.after(seconds, () => {
      change();
      this.changed();
    });
  }

  sleep(seconds) {
    return seconds > 0 ? new Promise((resolve) => this.clock.after(seconds, resolve)) : undefined;
  }

  until(test, signal) {
    return new Promise((resolve, reject) => {
      const check = () => {
        if (!signal.aborted && !test()) return;
        this.waiters.delete(check);
        signal.removeEventListener("abort", check);
        if (signal.aborted) reject(signal.reason);
        else resolve();
      };
      this.waiters.add(check);
      signal.addEventListener("abort", check);
      check();
    });
  }

  port(name, device, methods) {
    const call = async (method, argument) => {
      const key = `${name}.${method}`;
      if (method !== "read") this.calls.push(typeof argument === "string" ? `${key} ${argument}` : key);
      await this.sleep(this.latency(key));
      if (this.broken.has(key)) return this.broken.get(key)(argument);
      const answer = device[method](argument);
      this.changed();
      await this.sleep(this.latency(key));
      return answer;
    };
    return {
      ...Object.fromEntries([...methods, "read"].map((method) => [method, (argument) => call(method, argument)])),
      settled: (signal) => this.until(() => !device.busy, signal),
    };
  }
}

export class FakeArm {
  joints = [0, 0];
  busy = false;
  fault = undefined;

  constructor(floor) {
    this.floor = floor;
  }

  move(trajectory) {
    const gap = Math.abs(jointsAlong(trajectory, trajectory.from)[0] - this.joints[0]);
    if (this.busy || gap > 0.002) this.floor.misuse.push("a move for an arm that is not at rest at its start");
    this.motion = { trajectory, began: this.floor.clock.now(), slowness: this.floor.slowness() };
    this.arrive(trajectory.duration * this.motion.slowness, trajectory.points.at(-1));
  }

  arrive(seconds, joints) {
    this.cancel?.();
    this.busy = true;
    this.cancel = this.floor.later(seconds, () => {
      this.joints = [...joints];
      this.busy = false;
      this.motion = undefined;
    });
  }

  stop(mode) {
    if (!this.motion) return;
    const { trajectory, began, slowness } = this.motion;
    const time = (this.floor.clock.now() - began) / slowness;
    const rate = rateAt(trajectory, time);
    const seconds = rate / trajectory.acceleration / (mode === "fast" ? 4 : 1);
    this.motion = undefined;
    this.arrive(seconds, jointsAlong(trajectory, Math.min(1, progressAt(trajectory, time) + (rate * seconds) / 2)));
  }

  reset() {
    this.fault = undefined;
  }

  read() {
    return { joints: [...this.joints], moving: this.busy, fault: this.fault };
  }
}

export class FakeGripper {
  state = "open";
  finds = true;

  constructor(floor) {
    this.floor = floor;
  }

  get busy() {
    return this.state === "moving";
  }

  stroke(end) {
    this.state = "moving";
    this.floor.later(0.4 * this.floor.slowness(), () => {
      this.state = end;
    });
  }

  open() {
    if (this.state !== "open") this.stroke("open");
  }

  close() {
    if (this.state === "open") this.stroke(this.finds ? "holding" : "empty");
  }

  read() {
    return { state: this.state };
  }
}

export class FakeMachine {
  state = "ready";
  outcome = "done";
  seconds = 3;
  cycles = 0;

  constructor(floor) {
    this.floor = floor;
  }

  get busy() {
    return this.state === "busy";
  }

  start() {
    if (this.state !== "ready") this.floor.misuse.push("a start for a machine that is not ready");
    this.cycles++;
    this.state = "busy";
    this.floor.later(this.seconds * this.floor.slowness(), () => {
      this.state = this.outcome;
    });
  }

  acknowledge() {
    if (!this.busy) this.state = "ready";
  }

  read() {
    return { state: this.state };
  }
}

/** Travels a metre a second, and takes `lag` seconds both to start and to stop. */
export class FakeBelt {
  lag = 0;
  busy = false;
  travelled = 0;
  /** Where the sensor changes next; each change puts the next `pitch` on. */
  edge = 2;
  pitch = 3;

  constructor(floor, onEdge) {
    this.floor = floor;
    this.onEdge = onEdge;
  }

  get position() {
    return this.travelled + (this.since === undefined ? 0 : this.floor.clock.now() - this.since);
  }

  turn(on) {
    this.travelled = this.position;
    this.since = on ? this.floor.clock.now() : undefined;
    this.cancel?.();
    if (!on) return;
    this.cancel = this.floor.later(this.edge - this.travelled, () => {
      this.edge += this.pitch;
      this.onEdge();
      this.turn(true);
    });
  }

  drive(on) {
    this.driven = on;
    this.busy ||= on;
    const follow = () => {
      this.turn(on);
      this.busy = on || this.driven;
    };
    if (this.lag > 0) this.floor.later(this.lag, follow);
    else follow();
  }

  run() {
    this.drive(true);
  }

  stop() {
    if (this.driven) this.drive(false);
  }

  read() {
    return { running: this.busy };
  }
}

export class FakeGun {
  spraying = false;

  close() {
    this.spraying = false;
  }

  read() {
    return { open: this.spraying };
  }
}
