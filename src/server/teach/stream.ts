// The pendants' WebSockets. One of them drives: the one that enabled the cell, for as long as it is there and in control.
import type { WebSocket } from "ws";
import { PULSE_MILLISECONDS } from "../../teach/jog/lease.ts";
import { refuse } from "../../teach/refused.ts";
import { MESSAGE, type Message } from "../../teach/requests.ts";
import type { Session } from "../../teach/session.ts";
import { type Client, type Ownership, signature } from "../access/ownership.ts";
import type { Log } from "../log.ts";
import { parsed } from "../requests.ts";
import type { TeachMessage } from "./protocol.ts";

interface Pendant {
  socket: WebSocket;
  client: Client;
  heard: number;
  /** What it was last sent, of each type. */
  shown: Map<string, string>;
}

/** In pulses: how often the cell is shown, and how often the rest is looked at. */
const SHOW_EVERY = 3;
const IDLE_EVERY = 15;
const FILES_EVERY = 100;
/** In milliseconds. */
const SILENCE = 10_000;
const MOST_PENDANTS = 20;
/** In bytes. A pendant with more than this waiting for it misses pictures. */
const BACKLOG = 1 << 16;

export class TeachStream {
  private readonly session: Session;
  private readonly ownership: Ownership;
  private readonly log: Log;
  private readonly pendants = new Set<Pendant>();
  private readonly timer = setInterval(() => this.tick(), PULSE_MILLISECONDS);
  private readonly unsubscribe: () => void;
  private driver?: Pendant;
  private ticks = 0;
  private reading = false;

  constructor(session: Session, ownership: Ownership, log: Log) {
    this.session = session;
    this.ownership = ownership;
    this.log = log;
    this.unsubscribe = session.subscribe(() => this.showDraft());
  }

  add(socket: WebSocket, client: Client): void {
    if (this.pendants.size >= MOST_PENDANTS) {
      socket.close(1013, "Too many pendants.");
      return;
    }
    const pendant: Pendant = { socket, client, heard: performance.now(), shown: new Map() };
    this.pendants.add(pendant);
    socket.on("message", (bytes) => void this.receive(pendant, String(bytes)));
    socket.on("close", () => {
      this.pendants.delete(pendant);
      if (this.driver === pendant) this.disable("its pendant went away");
    });
    this.showDraft();
  }

  close(): void {
    clearInterval(this.timer);
    this.unsubscribe();
    for (const { socket } of this.pendants) socket.terminate();
  }

  private async receive(pendant: Pendant, text: string): Promise<void> {
    let message: Message | undefined;
    try {
      message = parsed(MESSAGE, JSON.parse(text));
      pendant.heard = performance.now();
      this.ownership.heardFrom(pendant.client);
      await this.obey(pendant, message);
    } catch (error) {
      send(pendant, {
        type: "refusal",
        error: (error as Error).message,
        id: message?.type === "hold" ? message.id : undefined,
      });
    }
  }

  private async obey(pendant: Pendant, message: Message): Promise<void> {
    const { jogger } = this.session;
    const { manual } = jogger;
    const { role } = pendant.client;
    if (message.type === "echo" || message.type === "release") {
      if (!this.drives(pendant)) return;
      if (message.type === "echo" && message.held !== undefined) manual.renew(message.held, message.pulse);
      else if (message.type === "release") manual.release();
      return;
    }
    if (role === null) refuse("Sign in first.");
    const client = { ...pendant.client, role, nameless: false };
    if (message.type === "disable") return this.disable(`${signature(client)} stopped it`);
    if (role !== "programmer") refuse(`Teaching takes the programmer's token, and this is the ${role}'s.`);
    if (message.type === "preview")
      return send(pendant, { type: "preview", preview: jogger.preview(message.arm, message.pose) });
    this.ownership.admit(client);
    if (message.type === "enable") {
      if (manual.status.mode !== "off" && this.driver !== pendant)
        refuse("Another pendant has the cell enabled. Stop it first.");
      this.driver = pendant;
      this.log({ event: "command", message: `${signature(client)}: enable.` });
      return manual.enable();
    }
    if (!this.drives(pendant)) refuse("Nothing moves until the cell is enabled from this pendant. Press Enable.");
    if (message.type === "gripper") return jogger.gripper(message.arm, message.close);
    if (message.type === "output") return jogger.output(message.signal, message.value);
    if (message.type === "hold") await jogger.hold(message.id, message.action);
  }

  private drives(pendant: Pendant): boolean {
    return this.driver === pendant && this.ownership.sessionOf(pendant.client).owner?.you === true;
  }

  private disable(why: string): void {
    if (this.driver) this.log({ event: "command", message: `Manual mode is off: ${why}.` });
    this.driver = undefined;
    void this.session.jogger.manual.disable();
  }

  private tick(): void {
    const { session, pendants, driver } = this;
    if (driver && !this.drives(driver)) this.disable("control has passed on");
    if (pendants.size === 0) return;
    const [now, idle] = [performance.now(), ++this.ticks % IDLE_EVERY === 0];
    const moving = session.jogger.manual.status.mode === "moving";
    for (const pendant of pendants) {
      if (now - pendant.heard > SILENCE) pendant.socket.terminate();
      else if (idle || (moving && pendant === driver)) send(pendant, { type: "pulse", pulse: now });
    }
    if (this.ticks % FILES_EVERY === 0 && !moving) this.showDraft();
    if (idle && !this.reading) {
      this.reading = true;
      void session.readSignals().finally(() => {
        this.reading = false;
      });
    }
    if (this.ticks % SHOW_EVERY !== 0) return;
    const live = session.live();
    for (const pendant of pendants) {
      show(pendant, { type: "session", session: this.ownership.sessionOf(pendant.client) });
      if (pendant.socket.bufferedAmount < BACKLOG) show(pendant, { type: "live", live });
    }
  }

  private showDraft(): void {
    let message: TeachMessage;
    try {
      message = { type: "draft", draft: this.session.view() };
    } catch (error) {
      message = { type: "refusal", error: (error as Error).message };
    }
    for (const pendant of this.pendants) show(pendant, message);
  }
}

function send({ socket }: Pendant, message: TeachMessage): void {
  socket.send(JSON.stringify(message));
}

/** Unless it has just that already. */
function show({ socket, shown }: Pendant, message: TeachMessage): void {
  const text = JSON.stringify(message);
  if (shown.get(message.type) !== text) socket.send(text);
  shown.set(message.type, text);
}
