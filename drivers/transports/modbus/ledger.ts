// Which replies an RTU unit may still send. A read's reply names only its unit, function and length, so a late or
// repeated one looks like the answer to any later read of that shape, and no wait is long enough to rule that out.
// But a unit answers in order: once a reply comes that no earlier request could have caused, none of theirs can
// follow. So when in doubt the bus sends a fence, a read of some other shape, and asks only after its reply.
import { dataBytes, isException, isRead, type ReadCode, type Request, replyLength } from "./request.ts";

interface Entry {
  request: Request;
  /** If its reply was certainly received: all that can still come is a copy of this. */
  reply?: Buffer;
}

/** Some devices ignore a read that they do not support, so two fences take turns until one is answered. */
const FENCES = 2;

const sameShape = (one: Request, other: Request): boolean =>
  one.code === other.code && (isRead(one) ? dataBytes(one) === dataBytes(other) : one.address === other.address);
const same = (one: Request, other: Request): boolean =>
  one.code === other.code && one.address === other.address && one.count === other.count;

/** Reads near `read`. A part of it comes first, since that is surely allowed; an exception does as well as data. */
function fencesFor(read: Request): Request[] {
  const step = read.code <= 2 ? 8 : 1;
  const counts = [read.count - step, read.count - 2 * step, ...(read.count === 1 && step === 1 ? [2] : [])];
  const codes: ReadCode[] = read.code <= 2 ? [1, 2, 3, 4] : [3, 4, 1, 2];
  return [
    ...counts.filter((count) => count > 0 && read.address + count <= 0x10000).map((count) => ({ ...read, count })),
    ...codes.filter((code) => code !== read.code).map((code) => ({ ...read, code, count: 1 })),
  ];
}

export class Ledger {
  private open: Entry[] = [];
  /** Set while no read may be sent. */
  private doubt?: { fences: Request[]; turn: number; useless: Request[] };

  /** What has to be answered before `request` may be sent. A write never waits: its echo names it. */
  fenceBefore(request: Request): Request | undefined {
    if (!isRead(request)) return undefined;
    const confusable = ({ request: earlier, reply }: Entry): boolean =>
      !reply && sameShape(earlier, request) && !same(earlier, request);
    if (this.open.some(confusable)) this.beginDoubt();
    if (!this.doubt) return undefined;
    const { fences, useless } = this.doubt;
    if (fences.length < FENCES) {
      const taken = [...this.open.map((entry) => entry.request), ...fences, ...useless, request];
      const fresh = fencesFor(request).find((fence) => !taken.some((other) => sameShape(other, fence)));
      if (fresh) return fences[fences.push(fresh) - 1];
    }
    // With every shape spent, the oldest doubt is the one to let go.
    if (fences.length === 0) {
      if (!this.open.shift()) useless.length = 0;
      return this.fenceBefore(request);
    }
    return fences[this.doubt.turn++ % fences.length];
  }

  fenceAnswered(fence: Request, reply: Buffer): void {
    if (!this.doubt) return;
    const { fences, useless } = this.doubt;
    if (this.rivals(reply).length > 0) {
      // An exception, which an earlier read with the same function might have caused.
      useless.push(...fences.splice(fences.indexOf(fence), 1));
      this.leaveOpen(fence);
      return;
    }
    this.open = [...fences, ...useless].map((request) => ({ request }));
    this.doubt = undefined;
  }

  /** Returns whether `reply` may be believed. If not, the read has to be made again, behind a fence. */
  answered(request: Request, reply: Buffer): boolean {
    const rivals = this.rivals(reply);
    if (rivals.length === 0) {
      this.open = [{ request, reply }];
      this.doubt = undefined;
      return true;
    }
    this.leaveOpen(request);
    // A poll whose value has not changed cannot be told from a copy of its last reply, and need not be.
    if (!isRead(request) || rivals.every((rival) => same(rival.request, request))) return true;
    this.beginDoubt();
    return false;
  }

  unanswered(request: Request): void {
    this.leaveOpen(request);
    if (isRead(request)) this.beginDoubt();
  }

  private rivals(frame: Buffer): Entry[] {
    return this.open.filter(({ request, reply }) => {
      if (reply) return reply.equals(frame);
      if (replyLength(request, frame) !== frame.length) return false;
      return isRead(request) || isException(frame) || frame.readUInt16BE(2) === request.address;
    });
  }

  private leaveOpen(request: Request): void {
    this.open = [...this.open.filter((entry) => !same(entry.request, request)), { request }];
  }

  private beginDoubt(): void {
    this.doubt ??= { fences: [], turn: 0, useless: [] };
  }
}
