// A Modbus request, and what its reply must look like.

export type ReadCode = 1 | 2 | 3 | 4;

export interface Request {
  unit: number;
  /** The function. */
  code: ReadCode | 5 | 6 | 16;
  address: number;
  count: number;
  /** What a write sends. A coil is 0 or 1. */
  values?: readonly number[];
}

/** The bit that marks a reply's function as an exception. */
export const EXCEPTION = 0x80;

const MOST = { 1: 2000, 2: 2000, 3: 125, 4: 125, 5: 1, 6: 1, 16: 123 };
const NOUN = { 1: "coil", 2: "input", 3: "register", 4: "input register", 5: "coil", 6: "register", 16: "register" };

export const isRead = ({ code }: Request): boolean => code <= 4;
export const isException = (reply: Uint8Array): boolean => reply[1] >= EXCEPTION;
export const dataBytes = ({ code, count }: Request): number => (code <= 2 ? Math.ceil(count / 8) : 2 * count);

export function describe(request: Request): string {
  const { code, address, count } = request;
  const what = count > 1 ? `${NOUN[code]}s ${address} to ${address + count - 1}` : `${NOUN[code]} ${address}`;
  return `${isRead(request) ? "a read of" : "a write to"} ${what}`;
}

/** Why Modbus cannot carry it. */
export function flawOf({ unit, code, address, count, values }: Request): string | undefined {
  const within = (value: number, low: number, high: number): boolean =>
    Number.isInteger(value) && value >= low && value <= high;
  if (!within(unit, 0, 255)) return `there is no unit ${unit}`;
  if (!within(count, 1, MOST[code])) return `one request holds from 1 to ${MOST[code]} values`;
  if (!within(address, 0, 0x10000 - count)) return "addresses run from 0 to 65535";
  const misfit = values?.find((value) => !within(value, -0x8000, 0xffff));
  return misfit === undefined ? undefined : `${misfit} does not fit in a register`;
}

/** The length, as an RTU frame, of the reply to `request` that begins at `at`; 0 if no reply to it begins there. */
export function replyLength(request: Request, bytes: Uint8Array, at = 0): number {
  if (bytes[at] !== request.unit) return 0;
  if (bytes[at + 1] === request.code + EXCEPTION) return 5;
  if (bytes[at + 1] !== request.code) return 0;
  if (!isRead(request)) return 8;
  return bytes[at + 2] === dataBytes(request) ? 5 + bytes[at + 2] : 0;
}

export function overlaps(one: Request, other: Request): boolean {
  const sameTable = (one.code === 5) === (other.code === 5);
  return sameTable && one.address < other.address + other.count && other.address < one.address + one.count;
}
