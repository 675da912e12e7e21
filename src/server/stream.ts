// Sends a running cell to every open page, without ever waiting for one.
import { randomUUID } from "node:crypto";
import type { WebSocket } from "@fastify/websocket";
import type { ControllerEvent } from "../control/api.ts";
import type { Clock } from "../control/ports.ts";
import type { Production } from "../control/production/api.ts";
import type { Frame, Incident } from "../model/scene.ts";
import type { Client, Ownership } from "./access/ownership.ts";
import { filmChanges } from "./film-changes.ts";
import { PaceMeter } from "./pace.ts";
import {
  type Analysis,
  BEAT_MILLISECONDS,
  GOING_AWAY,
  type LiveMessage,
  type OrderForecast,
  type Pace,
} from "./protocol.ts";
import { type Entry, StepLog, toBar } from "./step-log.ts";

export interface Source {
  controller: Production;
  clock: Clock;
  frame: () => Frame;
  incidents: () => readonly Incident[];
  analysis?: Analysis;
}

interface Watcher {
  client: Client;
  /** As they were last sent. */
  session?: string;
  films?: Frame["films"];
  /** Beats since it last answered a ping. */
  silence: number;
}

const FRAME_MILLISECONDS = 33;
const HISTORY = 500;
const INCIDENTS = 50;
const MOST_CLIENTS = 100;
/** Bytes waiting for a page past which it is cut off. It connects again, and starts from the history. */
const BACKLOG = 1 << 20;
const SILENT_BEATS = 30;
/** How long a page gets to acknowledge the close. */
const FAREWELL_MILLISECONDS = 300;
const TRY_AGAIN_LATER = 1013;

export class Stream {
  readonly run = randomUUID();
  private readonly source: Source;
  private readonly ownership: Ownership;
  private readonly meter: PaceMeter;
  private readonly pages = new Map<WebSocket, Watcher>();
  private readonly log = new StepLog();
  private readonly unsubscribe: () => void;
  private readonly timers: NodeJS.Timeout[];
  /** News waits for the next picture, so that no sending comes between one step and the next. */
  private readonly changedBars = new Set<Entry>();
  private changedStatus = false;
  private incidentsSent = 0;

  constructor(source: Source, ownership: Ownership) {
    this.source = source;
    this.ownership = ownership;
    this.meter = new PaceMeter(source.controller.status(), source.clock.now());
    this.unsubscribe = source.controller.subscribe((event) => this.onEvent(event));
    // Real time, whatever the speed of the cell's clock.
    this.timers = [
      setInterval(() => this.sendNews(), FRAME_MILLISECONDS).unref(),
      setInterval(() => this.sendBeat(), BEAT_MILLISECONDS).unref(),
    ];
  }

  get clients(): number {
    return this.pages.size;
  }

  pace(): Pace {
    return this.meter.at(this.source.clock.now());
  }

  forecast(): OrderForecast[] {
    return this.meter.forecast(this.source.clock.now());
  }

  add(page: WebSocket, client: Client): void {
    if (this.pages.size >= MOST_CLIENTS) {
      page.close(TRY_AGAIN_LATER, "Too many clients are watching.");
      return;
    }
    const { controller, analysis } = this.source;
    const watcher = { client, silence: 0 };
    this.pages.set(page, watcher);
    page.on("close", () => this.pages.delete(page));
    page.on("message", () => page.terminate());
    page.on("pong", () => {
      watcher.silence = 0;
      this.ownership.heardFrom(client);
    });
    const bars = this.log.entries.map((entry) => toBar(entry, analysis));
    this.send({ type: "hello", run: this.run, bars }, [page]);
    this.sendSessions();
    this.send({ type: "status", status: controller.status() }, [page]);
    this.send(this.incidents(), [page]);
    this.send(this.beat(), [page]);
  }

  /** Gives each page the last picture, and tells it that the end is deliberate. */
  async close(): Promise<void> {
    this.unsubscribe();
    for (const timer of this.timers) clearInterval(timer);
    this.sendNews();
    const farewell = (page: WebSocket): Promise<void> =>
      new Promise((resolve) => {
        const deadline = setTimeout(() => page.terminate(), FAREWELL_MILLISECONDS);
        page.once("close", () => resolve(clearTimeout(deadline)));
        page.close(GOING_AWAY);
      });
    await Promise.all([...this.pages.keys()].map(farewell));
  }

  private onEvent(event: ControllerEvent): void {
    if (event.type === "status") this.meter.add(event.status, event.time);
    const changed = this.log.add(event);
    if (this.log.entries.length > HISTORY) this.log.entries.shift();
    if (this.pages.size === 0) return;
    for (const entry of changed) this.changedBars.add(entry);
    this.changedStatus ||= event.type === "status";
  }

  private sendNews(): void {
    const { controller, clock, frame, incidents, analysis } = this.source;
    // A page that has not taken the last frame skips this one.
    const ready = [...this.pages.keys()].filter((page) => page.bufferedAmount === 0);
    for (const entry of this.changedBars) this.send({ type: "bar", bar: toBar(entry, analysis) });
    if (this.changedStatus) this.send({ type: "status", status: controller.status() });
    this.changedBars.clear();
    this.changedStatus = false;
    this.sendSessions();
    if (ready.length === 0) return;
    const time = clock.now();
    const { films, ...picture } = frame();
    for (const page of ready) this.sendFilms(page, films);
    this.send({ type: "frame", time, frame: picture, pace: this.pace() }, ready);
    if (incidents().length === this.incidentsSent) return;
    this.incidentsSent = incidents().length;
    this.send(this.incidents());
  }

  private sendFilms(page: WebSocket, films: Frame["films"]): void {
    const watcher = this.pages.get(page);
    const changes = watcher && filmChanges(watcher.films, films);
    if (!changes) return;
    watcher.films = films;
    this.send({ type: "films", films: changes }, [page]);
  }

  private sendSessions(): void {
    for (const [page, watcher] of this.pages) {
      const session = this.ownership.sessionOf(watcher.client);
      const text = JSON.stringify(session);
      if (text !== watcher.session) this.send({ type: "session", session }, [page]);
      watcher.session = text;
    }
  }

  private sendBeat(): void {
    if (this.pages.size === 0) return;
    this.send(this.beat());
    for (const [page, watcher] of this.pages) {
      if (++watcher.silence > SILENT_BEATS) page.terminate();
      else page.ping();
    }
  }

  private beat(): LiveMessage {
    const { clock, controller } = this.source;
    return { type: "beat", time: clock.now(), journalTime: controller.journalTime(), orders: this.forecast() };
  }

  private incidents(): LiveMessage {
    const all = this.source.incidents();
    return { type: "incidents", latest: all.slice(-INCIDENTS), total: all.length };
  }

  private send(message: LiveMessage, pages: Iterable<WebSocket> = this.pages.keys()): void {
    const bytes = Buffer.from(JSON.stringify(message));
    for (const page of pages) {
      if (page.bufferedAmount > BACKLOG) page.terminate();
      else page.send(bytes, { binary: false });
    }
  }
}
