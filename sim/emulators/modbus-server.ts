// The server's side of Modbus RTU and TCP. It shares no code with the master, so that each can catch the other out.
import type { ModbusFace, Refusal, Table } from "./emulator.ts";

/** Takes a connection's bytes, in pieces of any size. */
export type Session = (bytes: Uint8Array) => void;
export type Reply = (frame: Uint8Array, unit: number) => void;

const READS: Record<number, Table> = { 1: "coil", 2: "discrete", 3: "holding", 4: "input" };
const FUNCTIONS = [1, 2, 3, 4, 5, 6, 15, 16];
const BAD_FUNCTION = { exception: 1 };
const BAD_ADDRESS = { exception: 2 };
const BAD_VALUE = { exception: 3 };

const word = (bytes: readonly number[], at: number): number => bytes[at] * 256 + bytes[at + 1];
const halves = (value: number): number[] => [(value >> 8) & 255, value & 255];

function checksum(bytes: readonly number[]): [low: number, high: number] {
  let sum = 0xffff;
  for (const byte of bytes) {
    for (let bit = 0; bit < 8; bit++) sum = (sum >> 1) ^ ((sum ^ (byte >> bit)) & 1 ? 0xa001 : 0);
  }
  return [sum & 255, sum >> 8];
}

function read(face: ModbusFace, code: number, address: number, count: number): number[] | Refusal {
  if (count < 1 || count > (code <= 2 ? 2000 : 125)) return BAD_VALUE;
  if (address + count > 65536) return BAD_ADDRESS;
  const values = face.read(READS[code], address, count);
  if (!Array.isArray(values)) return values;
  if (code > 2) return [code, 2 * count, ...values.flatMap(halves)];
  const packed = new Array<number>(Math.ceil(count / 8)).fill(0);
  for (const [i, bit] of values.entries()) packed[i >> 3] |= bit << (i & 7);
  return [code, packed.length, ...packed];
}

/** Undefined if the request is malformed. */
function valuesWritten(pdu: readonly number[]): number[] | undefined {
  const [code, , , , , size, ...data] = pdu;
  const operand = word(pdu, 3);
  if (code === 6) return [operand];
  if (code === 5) return operand === 0xff00 ? [1] : operand === 0 ? [0] : undefined;
  const [most, needed] = code === 15 ? [1968, Math.ceil(operand / 8)] : [123, 2 * operand];
  if (operand < 1 || operand > most || size !== needed || data.length !== needed) return undefined;
  return Array.from({ length: operand }, (_, i) => (code === 15 ? (data[i >> 3] >> (i & 7)) & 1 : word(data, 2 * i)));
}

function carryOut(face: ModbusFace, pdu: readonly number[]): number[] | Refusal {
  const [code] = pdu;
  if (!(face.functions ?? FUNCTIONS).includes(code)) return BAD_FUNCTION;
  if (code <= 6 && pdu.length !== 5) return BAD_VALUE;
  if (code <= 4) return read(face, code, word(pdu, 1), word(pdu, 3));
  const values = valuesWritten(pdu);
  if (!values) return BAD_VALUE;
  return face.write(code === 5 || code === 15 ? "coil" : "holding", word(pdu, 1), values) ?? pdu.slice(0, 5);
}

/** The unit and PDU of the reply, if there is one. */
function answer(faces: readonly ModbusFace[], [unit, ...pdu]: readonly number[]): number[] | undefined {
  const face = faces.find((one) => one.unit === unit) ?? faces.find((one) => one.unit === undefined);
  const outcome = face ? carryOut(face, pdu) : "silence";
  if (Array.isArray(outcome)) return [unit, ...outcome];
  return outcome === "silence" || face?.noExceptions ? undefined : [unit, pdu[0] | 0x80, outcome.exception];
}

/** Finds requests by length and CRC, and passes over whatever else is on the line. */
export function rtuSession(faces: readonly ModbusFace[], reply: Reply): Session {
  let line: number[] = [];
  return (bytes) => {
    line = line.slice(-256).concat(Array.from(bytes));
    for (let start = 0; start + 4 <= line.length; start++) {
      const code = line[start + 1];
      // A function that it does not know is taken to end where the bytes do.
      const known = code === 15 || code === 16 ? 9 + (line[start + 6] ?? 0) : 8;
      const end = FUNCTIONS.includes(code) ? start + known : line.length;
      if (end > line.length || end - start > 256 || (start > 0 && !FUNCTIONS.includes(code))) continue;
      const request = line.slice(start, end - 2);
      const [low, high] = checksum(request);
      if (line[end - 2] !== low || line[end - 1] !== high) continue;
      line = line.slice(end);
      start = -1;
      if (request[0] === 0) {
        if (code > 4) for (const face of faces) carryOut(face, request.slice(1));
        continue;
      }
      const body = answer(faces, request);
      if (body) reply(Uint8Array.from([...body, ...checksum(body)]), body[0]);
    }
  };
}

export function tcpSession(faces: readonly ModbusFace[], reply: Reply, hangUp: () => void): Session {
  let stream: number[] = [];
  return (bytes) => {
    stream = stream.concat(Array.from(bytes));
    while (stream.length >= 6) {
      const length = word(stream, 4);
      if (word(stream, 2) !== 0 || length < 2 || length > 254) {
        stream = [];
        hangUp();
      }
      if (stream.length < 6 + length) return;
      const packet = stream.splice(0, 6 + length);
      const body = answer(faces, packet.slice(6));
      if (body) reply(Uint8Array.from([...packet.slice(0, 4), ...halves(body.length), ...body]), body[0]);
    }
  };
}
