// One joint of an AR4: a stepper on its own trapezoid, an incremental encoder and a limit switch. All in degrees.

export const TOP_SPEED = 60;
const ACCELERATION = 30;
/** In seconds. */
const SLICE = 0.001;

export class Axis {
  readonly stepsPerDegree: number;
  /** What the encoder is set to at the switch, and the way to it. */
  readonly switchAt: number;
  readonly towardSwitch: number;
  /** The true angle, as a homed firmware would read it. */
  angle: number;
  speed = 0;
  /** How far the joint turns for each degree that is stepped: 0 if it is blocked, −1 if it is wired backwards. */
  gain = 1;
  switchBroken = false;
  private encoderZero: number;
  /** Steps are counted apart from the encoder: this is how far is left to step. */
  private toGo = 0;
  private speedLimit = TOP_SPEED;

  constructor(stepsPerDegree: number, switchAt: number, towardSwitch: number, angle: number) {
    this.stepsPerDegree = stepsPerDegree;
    this.switchAt = switchAt;
    this.towardSwitch = towardSwitch;
    this.angle = this.encoderZero = angle;
  }

  get steps(): number {
    return Math.trunc(Math.round((this.angle - this.encoderZero) * this.stepsPerDegree * 5) / 5);
  }

  get pressed(): boolean {
    return !this.switchBroken && (this.angle - this.switchAt) * this.towardSwitch >= 0;
  }

  setEncoder(degrees: number): void {
    this.encoderZero = this.angle - degrees;
  }

  /** A target within two steps is ignored, and the old one stays. */
  aim(steps: number): void {
    this.speedLimit = TOP_SPEED;
    const difference = steps - this.steps;
    if (Math.abs(difference) > 2) this.toGo = difference / this.stepsPerDegree;
  }

  /** It runs on for ever. Only a start from rest is ramped. */
  spin(speed: number): void {
    this.speedLimit = Math.abs(speed);
    this.toGo = Math.sign(speed) * 1e9;
    if (this.speed !== 0) this.speed = speed;
  }

  /** As new: at rest, with its full speed limit. */
  initialise(): void {
    this.toGo = this.speed = 0;
    this.speedLimit = TOP_SPEED;
  }

  /** At a steady number of steps a second, as in homing. The speed of the last `spin` still limits it. */
  creep(stepsPerSecond: number, seconds: number): void {
    const speed = Math.min(this.speedLimit, Math.abs(stepsPerSecond) / this.stepsPerDegree);
    this.angle += this.gain * Math.sign(stepsPerSecond) * speed * seconds;
  }

  run(seconds: number): void {
    const slices = Math.ceil(seconds / SLICE);
    const slice = seconds / slices;
    const change = ACCELERATION * slice;
    for (let i = 0; i < slices && (this.toGo !== 0 || this.speed !== 0); i++) {
      // The speed from which, after this slice, it can still just stop at its target.
      const stoppable = Math.sqrt((change / 2) ** 2 + 2 * ACCELERATION * Math.abs(this.toGo)) - change / 2;
      const wanted = Math.sign(this.toGo) * Math.min(this.speedLimit, stoppable);
      this.speed += Math.max(-change, Math.min(change, wanted - this.speed));
      const arriving = Math.abs(this.toGo) <= change * slice && Math.abs(this.speed) <= 2 * change;
      const turn = arriving ? this.toGo : this.speed * slice;
      if (arriving) this.speed = 0;
      this.toGo -= turn;
      this.angle += this.gain * turn;
    }
  }
}
