// Sends a running cell to every open page, without ever waiting for one.
import { randomUUID } from "node:crypto";
import type { WebSocket } from "@fastify/websocket";
import type { Controller, ControllerEvent } from "../control/api.ts";
import type { Clock } from "../control/ports.ts";
import type { Frame, Incident } from "../model/scene.ts";
import { PaceMeter } from "./pace.ts";
import { type Analysis, GOING_AWAY, type LiveMessage } from "./protocol.ts";
import { StepLog, toBar } from "./step-log.ts";

export interface Source {
  controller: Controller;
  clock: Clock;
  frame: () => Frame;
  incidents: () => readonly Incident[];
  analysis?: Analysis;
}

const FRAME_MILLISECONDS = 33;
const HISTORY = 500;
const INCIDENTS = 50;
/** Bytes waiting for a page past which it is cut off. It connects again, and starts from the history. */
const BACKLOG = 1 << 20;
/** How long a page gets to acknowledge the close. */
const FAREWELL_MILLISECONDS = 300;

export class Stream {
  readonly run = randomUUID();
  private readonly source: Source;
  private readonly pace: PaceMeter;
  private readonly pages = new Set<WebSocket>();
  private readonly log = new StepLog();
  private readonly unsubscribe: () => void;
  private readonly timer: NodeJS.Timeout;
  private incidentsSent = 0;

  constructor(source: Source) {
    this.source = source;
    this.pace = new PaceMeter(source.controller.status(), source.clock.now());
    this.unsubscribe = source.controller.subscribe((event) => this.onEvent(event));
    // Real time, whatever the speed of the cell's clock: this is the rate of the picture.
    this.timer = setInterval(() => this.sendPicture(), FRAME_MILLISECONDS).unref();
  }

  add(page: WebSocket): void {
    const { controller, analysis } = this.source;
    this.pages.add(page);
    page.on("close", () => this.pages.delete(page));
    const bars = this.log.entries.map((entry) => toBar(entry, analysis));
    this.send({ type: "hello", run: this.run, bars }, [page]);
    this.send({ type: "status", status: controller.status() }, [page]);
    this.send(this.incidents(), [page]);
  }

  /** Gives each page the last picture, and tells it that the end is deliberate. */
  async close(): Promise<void> {
    this.unsubscribe();
    clearInterval(this.timer);
    this.sendPicture();
    const farewell = (page: WebSocket): Promise<void> =>
      new Promise((resolve) => {
        const deadline = setTimeout(() => page.terminate(), FAREWELL_MILLISECONDS);
        page.once("close", () => resolve(clearTimeout(deadline)));
        page.close(GOING_AWAY);
      });
    await Promise.all([...this.pages].map(farewell));
  }

  private onEvent(event: ControllerEvent): void {
    if (event.type === "status") this.pace.add(event.status, event.time);
    const changed = this.log.add(event);
    if (this.log.entries.length > HISTORY) this.log.entries.shift();
    if (this.pages.size === 0) return;
    for (const entry of changed) this.send({ type: "bar", bar: toBar(entry, this.source.analysis) });
    if (event.type === "status") this.send({ type: "status", status: event.status });
  }

  private sendPicture(): void {
    // A page that has not taken the last frame skips this one.
    const ready = [...this.pages].filter((page) => page.bufferedAmount === 0);
    if (ready.length === 0) return;
    const { clock, frame, incidents } = this.source;
    const time = clock.now();
    this.send({ type: "frame", time, frame: frame(), pace: this.pace.at(time) }, ready);
    if (incidents().length === this.incidentsSent) return;
    this.incidentsSent = incidents().length;
    this.send(this.incidents());
  }

  private incidents(): LiveMessage {
    const all = this.source.incidents();
    return { type: "incidents", latest: all.slice(-INCIDENTS), total: all.length };
  }

  private send(message: LiveMessage, pages: Iterable<WebSocket> = this.pages): void {
    const text = JSON.stringify(message);
    for (const page of pages) {
      if (page.bufferedAmount > BACKLOG) page.terminate();
      else page.send(text);
    }
  }
}
