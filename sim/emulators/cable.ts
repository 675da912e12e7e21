// What lies between a device and its host, and the harm that it can be told to do to the device's replies.

/** Each spoils the next `count` replies (1 unless given; Infinity until `heal`), of any unit or only of `unit`. */
export type ReplyFault = { count?: number; unit?: number } & (
  | /** In real seconds. The unit's later replies wait behind it. */ { type: "delay"; seconds: number }
  | /** The request is carried out, and its reply is lost. */ { type: "silence" }
  | /** The copy follows `after` real seconds later; at once unless given. */ { type: "duplicate"; after?: number }
  | /** A flipped bit. Modbus TCP has no CRC, so there it is in the header. */ { type: "bad-crc" }
  | /** In pieces of `size` bytes (1 unless given), a millisecond apart. */ { type: "split"; size?: number }
);

interface Piece {
  bytes: Uint8Array;
  /** In seconds, after the piece before it. */
  pause: number;
  write(bytes: Uint8Array): void;
}

export class Cable {
  private readonly spoiled: (length: number) => number;
  private faults: (ReplyFault & { count: number })[] = [];
  /** What each unit has yet to send, in order. */
  private readonly backlogs = new Map<number | undefined, { pieces: Piece[]; timer?: NodeJS.Timeout }>();

  /** `spoiled` says which byte of a frame `bad-crc` changes. */
  constructor(spoiled: (length: number) => number) {
    this.spoiled = spoiled;
  }

  inject(fault: ReplyFault): void {
    this.faults.push({ ...fault, count: fault.count ?? 1 });
  }

  heal(): void {
    this.faults = [];
  }

  carry(frame: Uint8Array, unit: number | undefined, write: Piece["write"]): void {
    let pieces: Piece[] = [{ bytes: frame, pause: 0, write }];
    this.faults = this.faults.filter(({ count }) => count > 0);
    for (const fault of this.faults) {
      if (fault.unit !== undefined && fault.unit !== unit) continue;
      fault.count--;
      pieces = this.spoil(pieces, fault);
    }
    const backlog = this.backlogs.get(unit) ?? { pieces: [] };
    this.backlogs.set(unit, backlog);
    backlog.pieces.push(...pieces);
    const flush = (): void => {
      backlog.timer = undefined;
      for (let piece = backlog.pieces[0]; piece; piece = backlog.pieces[0]) {
        if (piece.pause > 0) {
          backlog.timer = setTimeout(flush, 1000 * piece.pause);
          piece.pause = 0;
          return;
        }
        backlog.pieces.shift();
        piece.write(piece.bytes);
      }
    };
    if (!backlog.timer) flush();
  }

  /** Loses whatever is on its way. */
  empty(): void {
    for (const { timer } of this.backlogs.values()) clearTimeout(timer);
    this.backlogs.clear();
  }

  private spoil(pieces: Piece[], fault: ReplyFault): Piece[] {
    const delayed = (seconds: number): Piece[] =>
      pieces.map((piece, i) => ({ ...piece, pause: piece.pause + (i === 0 ? seconds : 0) }));
    switch (fault.type) {
      case "silence":
        return [];
      case "delay":
        return delayed(fault.seconds);
      case "duplicate":
        return [...pieces, ...delayed(fault.after ?? 0)];
      case "bad-crc":
        return pieces.map((piece) => {
          const at = this.spoiled(piece.bytes.length);
          return { ...piece, bytes: Uint8Array.from(piece.bytes, (byte, i) => (i === at ? byte ^ 0x10 : byte)) };
        });
      case "split": {
        const size = Math.max(1, fault.size ?? 1);
        return pieces.flatMap(({ bytes, pause, write }) =>
          Array.from({ length: Math.ceil(bytes.length / size) }, (_, i) => ({
            bytes: bytes.subarray(i * size, (i + 1) * size),
            pause: i === 0 ? pause : 0.001,
            write,
          })),
        );
      }
    }
  }
}
