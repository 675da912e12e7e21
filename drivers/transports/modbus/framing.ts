// Finds the reply to the one request that is outstanding, among whatever a link delivers in whatever pieces.
import { isException, isRead, type Request, replyLength } from "./request.ts";

/** `echo` is the request itself, come back; `garbled` is a TCP stream in which frames can no longer be found. */
export type Heard = Buffer | "echo" | "garbled" | undefined;

/** Requests and replies are RTU frames on this side, whatever they are on the wire. */
export interface Framing {
  /** Returns the bytes to send. From now on, only a reply to this request is looked for. */
  begin(request: Request, frame: Buffer): Buffer;
  receive(bytes: Uint8Array): Heard;
  /** The connection is new. */
  reset(): void;
}

const NOTHING: Buffer = Buffer.alloc(0);
const LONGEST_FRAME = 256;
const HEADER = 6;

const CRC_TABLE = Uint16Array.from({ length: 256 }, (_, byte) => {
  let entry = byte;
  for (let bit = 0; bit < 8; bit++) entry = entry & 1 ? (entry >>> 1) ^ 0xa001 : entry >>> 1;
  return entry;
});

/** Over a whole frame, its own CRC included, this is 0. */
function crcOf(bytes: Uint8Array, from: number, to: number): number {
  let crc = 0xffff;
  for (let i = from; i < to; i++) crc = (crc >>> 8) ^ CRC_TABLE[(crc ^ bytes[i]) & 0xff];
  return crc;
}

/** A write is acknowledged only by its own address and value, or count. */
function echoes(request: Request, frame: Buffer, reply: Buffer): boolean {
  return isRead(request) || isException(reply) || frame.compare(reply, 0, 6, 0, 6) === 0;
}

/** Frames by length and CRC, never by timing: USB adapters and device servers regroup bytes. */
export class RtuFraming implements Framing {
  private readonly echo: boolean;
  private input = NOTHING;
  private asked?: { request: Request; frame: Buffer; echoDue: boolean };

  constructor(echo: boolean) {
    this.echo = echo;
  }

  begin(request: Request, frame: Buffer): Buffer {
    this.asked = { request, frame, echoDue: this.echo };
    this.input = NOTHING;
    return frame;
  }

  receive(bytes: Uint8Array): Heard {
    const { asked } = this;
    if (!asked) return undefined;
    const { request, frame } = asked;
    this.input = Buffer.concat([this.input.subarray(-2 * LONGEST_FRAME), bytes]);
    if (asked.echoDue) {
      const at = this.input.indexOf(frame);
      if (at < 0) return undefined;
      asked.echoDue = false;
      this.input = this.input.subarray(at + frame.length);
    }
    const { input } = this;
    if (isRead(request) && replyLength(request, frame) === 0 && input.includes(frame)) return "echo";
    for (let at = 0; at + 5 <= input.length; at++) {
      const end = at + replyLength(request, input, at);
      if (end === at) continue;
      // The rest is on its way, and what looks like an exception within it is only its data.
      if (end > input.length) return undefined;
      const reply = input.subarray(at, end);
      if (crcOf(input, at, end) !== 0 || !echoes(request, frame, reply)) continue;
      this.asked = undefined;
      return reply;
    }
    return undefined;
  }

  reset(): void {
    this.asked = undefined;
  }
}

/** Matches by transaction id, using all 16 bits. */
export class TcpFraming implements Framing {
  private input = NOTHING;
  private id = 0;
  private asked?: { request: Request; frame: Buffer };

  begin(request: Request, frame: Buffer): Buffer {
    const length = frame.length - 2;
    const packet = Buffer.allocUnsafe(HEADER + length);
    this.id = (this.id + 1) & 0xffff;
    this.asked = { request, frame };
    packet.writeUInt16BE(this.id, 0);
    packet.writeUInt32BE(length, 2);
    frame.copy(packet, HEADER, 0, length);
    return packet;
  }

  receive(bytes: Uint8Array): Heard {
    let input = this.input.length === 0 && Buffer.isBuffer(bytes) ? bytes : Buffer.concat([this.input, bytes]);
    let reply: Buffer | undefined;
    while (input.length >= HEADER) {
      // The protocol id, which must be 0, is read as the top half of the length.
      const length = input.readUInt32BE(2);
      if (length < 3 || length > LONGEST_FRAME - 2) return "garbled";
      if (input.length < HEADER + length) break;
      if (input.readUInt16BE(0) === this.id) reply ??= this.accept(input, length);
      input = input.length === HEADER + length ? NOTHING : input.subarray(HEADER + length);
    }
    this.input = input;
    return reply;
  }

  reset(): void {
    this.asked = undefined;
    this.input = NOTHING;
  }

  private accept(packet: Buffer, length: number): Buffer | undefined {
    if (!this.asked) return undefined;
    const { request, frame } = this.asked;
    const reply = Buffer.allocUnsafe(length + 2);
    packet.copy(reply, 0, HEADER, HEADER + length);
    reply.writeUInt16LE(crcOf(reply, 0, length), length);
    if (replyLength(request, reply) !== reply.length || !echoes(request, frame, reply)) return undefined;
    this.asked = undefined;
    return reply;
  }
}
