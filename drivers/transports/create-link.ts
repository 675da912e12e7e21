// A link that keeps itself connected. It holds nothing back for later: what cannot be sent now is refused.
import { DeviceFault } from "../../src/control/ports.ts";
import { type Channel, type Dial, dialSerial, dialTcp } from "./channel.ts";
import { deadline } from "./deadline.ts";
import type { Link, LinkListener } from "./link.ts";
import { openFault } from "./open-fault.ts";
import type { LinkSettings } from "./settings.ts";
import type { Trace } from "./trace.ts";

export interface LinkOptions {
  trace?: Trace;
  /** Opens some other kind of channel than the settings name. */
  dial?: Dial;
}

/** The pause before reconnecting, in seconds. It doubles until the device is heard from again. */
const FIRST_PAUSE = 0.1;
const LONGEST_PAUSE = 2;

export function createLink(name: string, settings: LinkSettings, options: LinkOptions = {}): Link {
  return new ReconnectingLink(name, settings, options);
}

export function linkLost(device: string, link: string, reason: string): DeviceFault {
  const message = `The link ${link}${device === link ? "" : ` to ${device}`} is down: ${reason}.`;
  return new DeviceFault(device, "link-lost", message, "Check the cable and the device's power, then Clear.");
}

class ReconnectingLink implements Link {
  readonly name: string;
  private readonly settings: LinkSettings;
  private readonly trace?: Trace;
  private readonly dial: Dial;
  private readonly listeners = new Set<LinkListener>();
  private channel?: Channel;
  private attempt?: { done: Promise<void>; abort: AbortController };
  /** A serial port stays locked until its last channel has closed. */
  private closing: Promise<void> = Promise.resolve();
  private retry?: NodeJS.Timeout;
  private pause = FIRST_PAUSE;
  private wanted = false;
  private reason = "it has not been opened";

  constructor(name: string, settings: LinkSettings, { trace, dial }: LinkOptions) {
    this.name = name;
    this.settings = settings;
    this.trace = trace;
    this.dial = dial ?? (settings.host === undefined ? dialSerial : dialTcp);
  }

  get connected(): boolean {
    return this.channel !== undefined;
  }

  open(): Promise<void> {
    this.wanted = true;
    if (this.channel) return Promise.resolve();
    if (!this.attempt) {
      clearTimeout(this.retry);
      const abort = new AbortController();
      this.attempt = { done: this.connect(abort), abort };
    }
    return this.attempt.done;
  }

  write(bytes: Uint8Array): void {
    if (!this.channel) throw linkLost(this.name, this.name, this.reason);
    this.channel.write(bytes);
    this.trace?.({ link: this.name, type: "sent", bytes });
  }

  listen(listener: LinkListener): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  drop(reason: string): void {
    if (!this.channel) return;
    this.closing = this.channel.abandon();
    this.retryLater();
    this.wentDown(reason);
  }

  async close(): Promise<void> {
    const { attempt, channel } = this;
    this.wanted = false;
    clearTimeout(this.retry);
    attempt?.abort.abort(new Error("it was closed"));
    if (channel) {
      this.closing = channel.end();
      this.wentDown("it was closed");
    }
    await attempt?.done.catch(() => {});
    await this.closing;
  }

  private async connect(abort: AbortController): Promise<void> {
    await this.closing;
    const seconds = this.settings.connectTimeout;
    const cancel = deadline(seconds, () => abort.abort(new Error(`no answer in ${seconds} s`)));
    try {
      const channel = await this.dialOnce(abort.signal);
      if (abort.signal.aborted) this.closing = channel.abandon();
      abort.signal.throwIfAborted();
      this.channel = channel;
    } catch (error) {
      const fault = openFault(this.name, this.settings, error);
      this.note(fault.message);
      this.retryLater();
      throw fault;
    } finally {
      cancel();
      this.attempt = undefined;
    }
    this.note("up");
    for (const listener of [...this.listeners]) listener.up?.();
  }

  /** Only the current channel is listened to, and one that opens after its deadline is closed again. */
  private dialOnce(signal: AbortSignal): Promise<Channel> {
    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      let mine: Channel | undefined;
      const isCurrent = (): boolean => mine !== undefined && mine === this.channel;
      const data = (bytes: Uint8Array): void => {
        if (!isCurrent()) return;
        this.pause = FIRST_PAUSE;
        this.trace?.({ link: this.name, type: "received", bytes });
        for (const listener of this.listeners) listener.data?.(bytes);
      };
      const lost = (reason: string): void => {
        if (isCurrent()) this.drop(reason);
      };
      signal.addEventListener("abort", () => reject(signal.reason));
      this.dial(this.settings, { data, lost }, signal).then((channel) => {
        mine = channel;
        if (signal.aborted) this.closing = channel.abandon();
        resolve(channel);
      }, reject);
    });
  }

  private retryLater(): void {
    if (!this.wanted) return;
    this.retry = setTimeout(() => this.open().catch(() => {}), 1000 * this.pause);
    this.pause = Math.min(LONGEST_PAUSE, 2 * this.pause);
  }

  private wentDown(reason: string): void {
    this.channel = undefined;
    this.reason = reason;
    this.note(`down: ${reason}`);
    for (const listener of [...this.listeners]) listener.down?.(reason);
  }

  private note(message: string): void {
    this.trace?.({ link: this.name, type: "note", message });
  }
}
