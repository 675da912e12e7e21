// The pendant's connection: its stream, its commands, and the hold that it keeps alive by echoing pulses.
import type { TeachMessage } from "../../server/teach/protocol.ts";
import type { Answer } from "../../teach/api.ts";
import type { SentCommand, SentHold, SentMessage } from "../../teach/requests.ts";
import { addressOf, get, isUnknownToken, openStream } from "../api.ts";
import { credentials } from "../credentials.ts";

export interface Listener {
  onMessage(message: TeachMessage): void;
  onLost(): void;
  onHold(): void;
}

const RETRY_MILLISECONDS = 1000;
/** Counted in ticks of that length and not by the clock, so that a page which was itself stalled does not blame the cell. */
const SILENT_TICKS = 8;

export class Link {
  /** A step outlasts the press that began it. Any other hold ends with its press. */
  held?: { id: number; step: boolean };
  private readonly listener: Listener;
  private socket?: WebSocket;
  /** The id of the last hold that was asked for. */
  latest = Date.now();
  private queue: Promise<unknown> = Promise.resolve();

  constructor(listener: Listener) {
    this.listener = listener;
    this.connect();
    for (const event of ["blur", "pagehide", "contextmenu"]) addEventListener(event, () => this.release());
    document.addEventListener("visibilitychange", () => this.release());
  }

  send(message: SentMessage): void {
    if (this.socket?.readyState === WebSocket.OPEN) this.socket.send(JSON.stringify(message));
  }

  /** Returns what to call when the press ends. One thing moves at a time, so a second press is ignored. */
  hold(action: SentHold): () => void {
    if (this.held) return () => {};
    const held = { id: ++this.latest, step: "step" in action && action.step !== undefined };
    this.send({ type: "hold", id: held.id, action });
    this.setHeld(held);
    return () => this.held === held && !held.step && this.release();
  }

  release(): void {
    if (!this.held) return;
    this.send({ type: "release" });
    this.setHeld(undefined);
  }

  /** Commands go one at a time, in order. Rejects with a message fit to show. */
  command(command: SentCommand): Promise<Answer> {
    return this.request(
      "POST",
      addressOf("teach/commands", { token: "" }),
      "application/json",
      JSON.stringify(command),
    );
  }

  upload(operation: string, file: File): Promise<Answer> {
    const address = addressOf("teach/mesh", { token: "", operation, file: file.name });
    return this.request("PUT", address, "application/octet-stream", file);
  }

  private request(method: string, address: string, type: string, body: BodyInit): Promise<Answer> {
    const answer = this.queue.then(async () => {
      const headers = { authorization: `Bearer ${encodeURIComponent(credentials().token)}`, "content-type": type };
      const response = await fetch(address, { method, headers, body }).catch(() => undefined);
      const content = await response?.json().catch(() => undefined);
      if (!response?.ok) throw new Error(content?.error ?? "Cellwright did not answer.");
      return content;
    });
    this.queue = answer.catch(() => {});
    return answer;
  }

  private setHeld(held: Link["held"]): void {
    this.held = held;
    this.listener.onHold();
  }

  private connect(): void {
    const socket = openStream();
    this.socket = socket;
    let silence = 0;
    const end = (): void => {
      clearInterval(watch);
      socket.onmessage = socket.onclose = null;
      socket.close();
      this.setHeld(undefined);
      this.listener.onLost();
      // What answers next on this port may be `run`, or have other tokens.
      get<{ mode: string }>("setup").then(
        ({ mode }) => (mode === "teach" ? setTimeout(() => this.connect(), RETRY_MILLISECONDS) : location.reload()),
        (error) => (isUnknownToken(error) ? location.reload() : setTimeout(() => this.connect(), RETRY_MILLISECONDS)),
      );
    };
    const watch = setInterval(() => ++silence > SILENT_TICKS && end(), RETRY_MILLISECONDS);
    socket.onclose = end;
    socket.onmessage = ({ data }) => {
      silence = 0;
      const message: TeachMessage = JSON.parse(data);
      if (message.type === "pulse") {
        this.send({ type: "echo", pulse: message.pulse, held: document.hidden ? undefined : this.held?.id });
        return;
      }
      const ended = message.type === "live" ? message.live.manual.last?.id : message.type === "refusal" && message.id;
      this.listener.onMessage(message);
      if (ended === this.held?.id && this.held) this.setHeld(undefined);
    };
  }
}
