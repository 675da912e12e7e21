// The Modbus server's own registers, and our layout of its general-purpose ones. Each of those has one writer.

/** Wire addresses. The server may refuse a read across an address that it does not list. */
export const SERVER = {
  version: 256,
  robotMode: 258,
  /** Powered, protective stop, emergency stop, teach button, power button, safety signal. */
  flags: 260,
  angles: 270,
  speeds: 280,
  revolutions: 320,
} as const;

export const ROBOT_MODES = [
  "disconnected",
  "confirm safety",
  "booting",
  "power off",
  "power on",
  "idle",
  "backdrive",
  "running",
];
export const RUNNING = 7;

/** Changes whenever the layout does, so that an old program is never fed by a new driver. */
export const PROGRAM_VERSION = 7101;

/** Written by the resident program. A joint is a coarse register and a fine one. */
export const STATUS = { version: 128, heartbeat: 129, accepted: 130, done: 131, result: 132, joints: 133 } as const;
export const STATUS_LENGTH = 17;

/** Written by the host. From `stop` on they are one page of a move. */
export const HOST = {
  heartbeat: 146,
  /** Milliseconds without a heartbeat after which the robot brakes. */
  watchdog: 147,
  sequence: 148,
  /** The sequence number of the move to stop: negative for a fast stop. */
  stop: 149,
  /** The index of this page's first segment, and how many it has, and how many the move has. */
  first: 150,
  count: 151,
  total: 152,
  /** The microradians that one unit of a segment stands for. */
  unit: 153,
  /** Ten-thousandths of the first segment that are already behind the arm. */
  skip: 154,
  /** A fast stop's braking, in per cent of the move's. */
  fast: 155,
  /** Pairs of registers: times in 10 µs, and six joints in microradians. */
  ramp: 156,
  duration: 158,
  start: 160,
  /** Each segment's change in each joint. */
  segments: 172,
} as const;

/** Segments in a page, and in the program's memory. */
export const PAGE = 14;
export const CAPACITY = 280;
/** The first register of a pair counts this many of the second. */
export const PAIR = 10_000;
/** The program refuses a move that starts farther away than this, in radians. */
export const START_TOLERANCE = 0.005;

export const RESULT = {
  started: 0,
  arrived: 1,
  stopped: 2,
  hostLost: 3,
  offPath: 4,
  badPage: 5,
  notReached: 6,
  pageStored: 7,
} as const;

export const signed = (register: number): number => (register >= 0x8000 ? register - 0x10000 : register);

/** The server gives 0 to 6283 mrad and a count of turns. Newer software may give a signed angle: that decodes too. */
export function serverAngles(angles: readonly number[], revolutions: readonly number[]): number[] {
  return angles.map((register, j) => {
    const turns = signed(revolutions[j]);
    const angle = signed(register) / 1000;
    return angle < 0 ? angle : angle + 2 * Math.PI * turns;
  });
}

export interface Status {
  version: number;
  heartbeat: number;
  accepted: number;
  done: number;
  result: number;
  joints: number[];
}

/**
 * The program writes (angle + 8) / 16 as a 24-bit fraction: its first 14 bits, and its last 14. They overlap, so a read
 * that falls between the two writes still gives the older angle, if the joint has turned under 7 mrad since.
 */
export function decodeStatus(registers: readonly number[]): Status {
  const [version, heartbeat, accepted, done, result] = registers;
  const joints = Array.from({ length: 6 }, (_, j) => {
    const [coarse, fine] = registers.slice(STATUS.joints - STATUS.version + 2 * j);
    const fraction = fine + 2 ** 14 * Math.round((coarse * 2 ** 10 + 2 ** 9 - fine) / 2 ** 14);
    return fraction / 2 ** 20 - 8;
  });
  return { version, heartbeat, accepted, done, result, joints };
}
