// One request at a time, for both of the AR4's boards. A reply is known by its form, not by its place in the stream,
// so that a stray or repeated line can never leave the driver one reply behind.

import type { Latch } from "../common/latch.ts";
import { encodeLine, LineReader } from "../common/lines.ts";
import { afterListening } from "../common/timers.ts";
import type { Link } from "../transports/link.ts";

export interface DialogueListener {
  /** A line that answers no request. */
  aside(line: string): void;
  down(reason: string): void;
}

export class Dialogue {
  readonly close: () => void;
  private readonly link: Link;
  private readonly latch: Latch;
  private readonly timeout: number;
  private last: Promise<unknown> = Promise.resolve();
  private waiting?: { take(line: string): boolean; fail(reason: string): void };

  constructor(link: Link, latch: Latch, timeout: number, listener: DialogueListener) {
    this.link = link;
    this.latch = latch;
    this.timeout = timeout;
    const reader = new LineReader();
    const unlisten = link.listen({
      data: (bytes) => {
        for (const line of reader.push(bytes)) if (!this.waiting?.take(line)) listener.aside(line);
      },
      down: (reason) => {
        reader.discard();
        this.waiting?.fail(reason.replace(/\.$/, ""));
        listener.down(reason.replace(/\.$/, ""));
      },
    });
    this.close = () => {
      unlisten();
      this.waiting?.fail("it has been closed");
    };
  }

  /** Resolves with the first line after the request that `parse` accepts. `seconds` are real. */
  ask<Reply>(request: string, parse: (line: string) => Reply | undefined, seconds = this.timeout): Promise<Reply> {
    const reply = this.last.then(() => this.send(request, parse, seconds));
    this.last = reply.catch(() => {});
    return reply;
  }

  private send<Reply>(request: string, parse: (line: string) => Reply | undefined, seconds: number): Promise<Reply> {
    return new Promise<Reply>((resolve, reject) => {
      this.link.write(encodeLine(request));
      const end = (): void => {
        cancel();
        this.waiting = undefined;
      };
      const fail = (reason: string): void => {
        end();
        reject(this.latch.linkLost(reason));
      };
      const cancel = afterListening(seconds, () => fail(`it did not answer ${request.trim().slice(0, 2)}`));
      const take = (line: string): boolean => {
        const reply = parse(line);
        if (reply === undefined) return false;
        end();
        resolve(reply);
        return true;
      };
      this.waiting = { take, fail };
    }).catch((error) => Promise.reject(this.latch.adopt(error)));
  }
}
