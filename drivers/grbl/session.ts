// The conversation with a Grbl controller: lines streamed by counting characters, realtime bytes, and status polls.
import type { DeviceFault } from "../../src/control/ports.ts";
import type { Latch } from "../common/latch.ts";
import { encodeLine, LineReader } from "../common/lines.ts";
import { afterListening } from "../common/timers.ts";
import type { Link } from "../transports/link.ts";
import { errorText, type Message, type Output, parseLine, REALTIME } from "./protocol.ts";

/** The receive buffer of Grbl on an Uno, which is the smallest. */
const BUFFER = 128;

export interface SessionListener {
  /** Everything but `ok`, after the session has taken note of it. */
  heard(message: Message): void;
  lost(fault: DeviceFault): void;
}

interface Pending {
  line: string;
  resolve(outcome: "ok" | "flushed"): void;
  reject(fault: DeviceFault): void;
}

export class Session {
  readonly link: Link;
  /** As last reported. The position is in machine coordinates. */
  state = "";
  position: number[] = [];
  outputs = new Set<Output>();
  /** When the position came, in real milliseconds. */
  reportedAt = 0;
  /** How many reports and banners have come. */
  reports = 0;
  banners = 0;
  firmware = "";
  readonly values = new Map<number, number>();
  readonly notes = new Map<string, string>();
  /** Why there is no contact. */
  offline?: DeviceFault;
  private readonly latch: Latch;
  private readonly listener: SessionListener;
  private readonly unlisten: () => void;
  private sent: Pending[] = [];
  private unsent: Pending[] = [];
  private workOffset?: number[];

  constructor(link: Link, latch: Latch, listener: SessionListener) {
    this.link = link;
    this.latch = latch;
    this.listener = listener;
    this.offline = latch.linkLost("it has not been connected");
    const reader = new LineReader();
    this.unlisten = link.listen({
      data: (bytes) => {
        for (const message of reader.push(bytes).map(parseLine)) if (message) this.hear(message);
      },
      down: (reason) => {
        reader.discard();
        this.lose(latch.linkLost(reason.replace(/\.$/, "")));
      },
    });
  }

  get answered(): boolean {
    return this.sent.length === 0;
  }

  /** Resolves when the line is accepted, which may take as long as a move, or when a reset has thrown it away. */
  send(line: string): Promise<"ok" | "flushed"> {
    return new Promise((resolve, reject) => {
      if (this.offline) throw this.offline;
      this.unsent.push({ line, resolve, reject });
      this.feed();
    });
  }

  /** Forgets the lines that have not gone out. */
  withdraw(): void {
    for (const { resolve } of this.unsent.splice(0)) resolve("flushed");
  }

  realtime(name: keyof typeof REALTIME): void {
    this.write(Uint8Array.of(REALTIME[name]));
  }

  until(condition: () => boolean, signal?: AbortSignal): Promise<void> {
    return this.latch.until(() => {
      if (this.offline) throw this.offline;
      return condition();
    }, signal);
  }

  /** Whether the condition came to hold in that many real seconds. */
  async within(seconds: number, condition: () => boolean): Promise<boolean> {
    let late = false;
    const cancel = afterListening(seconds, () => {
      late = true;
      this.latch.changed();
    });
    await this.until(() => late || condition()).finally(cancel);
    return condition();
  }

  /** Returns a test of whether a report has come since this call. */
  fresh(): () => boolean {
    const { reports } = this;
    return () => this.reports > reports;
  }

  lose(fault: DeviceFault): void {
    if (this.offline) return;
    this.offline = fault;
    for (const { reject } of [...this.sent.splice(0), ...this.unsent.splice(0)]) reject(fault);
    this.listener.lost(fault);
    this.latch.changed();
  }

  close(): void {
    this.lose(this.latch.linkLost("it has been closed"));
    this.unlisten();
  }

  private write(bytes: Uint8Array): void {
    try {
      if (!this.offline) this.link.write(bytes);
    } catch (error) {
      this.lose(this.latch.adopt(error));
    }
  }

  private feed(): void {
    const used = (): number => this.sent.reduce((sum, { line }) => sum + line.length + 1, 0);
    while (this.unsent.length > 0 && used() + this.unsent[0].line.length + 1 < BUFFER) {
      const [next] = this.unsent.splice(0, 1);
      this.sent.push(next);
      this.write(encodeLine(next.line));
    }
  }

  private hear(message: Message): void {
    if (message.type === "ok") {
      this.sent.shift()?.resolve("ok");
      this.feed();
    } else if (message.type === "error") {
      const pending = this.sent.shift();
      if (!pending) return;
      const what = `refused "${pending.line}" with ${errorText(message.code)}.`;
      pending.reject(this.latch.describe("grbl-error", what, "Check its settings and its cable"));
      this.withdraw();
    } else if (message.type === "banner") {
      this.banners++;
      this.firmware = message.firmware;
      this.outputs.clear();
      this.workOffset = undefined;
      this.unsent.unshift(...this.sent.splice(0));
      this.withdraw();
    } else if (message.type === "setting") this.values.set(message.number, message.value);
    else if (message.type === "note") this.notes.set(message.name, message.text);
    else if (message.type === "report") {
      const offset = message.workOffset ?? this.workOffset;
      const position = message.machine ?? (offset && message.work?.map((value, axis) => value + offset[axis]));
      this.workOffset = offset;
      if (message.outputs) this.outputs = new Set(message.outputs);
      if (!position) return;
      this.state = message.state;
      this.position = position;
      this.reportedAt = performance.now();
      this.reports++;
    }
    this.listener.heard(message);
    this.latch.changed();
  }
}
