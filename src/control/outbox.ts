// Hands events to subscribers in order, and only at moments when one may safely answer with a command.
import type { ControllerEvent } from "./api.ts";

type Listener = (event: ControllerEvent) => void;

export class Outbox {
  private subscriptions: readonly { listener: Listener; active: boolean }[] = [];
  private readonly events: ControllerEvent[] = [];
  private readonly onError: (error: unknown) => void;
  private flushing = false;

  constructor(onError: (error: unknown) => void) {
    this.onError = onError;
  }

  subscribe(listener: Listener): () => void {
    const subscription = { listener, active: true };
    this.subscriptions = [...this.subscriptions, subscription];
    return () => {
      subscription.active = false;
      this.subscriptions = this.subscriptions.filter(({ active }) => active);
    };
  }

  add(event: ControllerEvent): void {
    this.events.push(event);
  }

  flush(): void {
    if (this.flushing) return;
    this.flushing = true;
    for (let event = this.events.shift(); event; event = this.events.shift()) {
      for (const { listener, active } of this.subscriptions) {
        try {
          if (active) listener(event);
        } catch (error) {
          this.onError(error);
        }
      }
    }
    this.flushing = false;
  }

  close(): void {
    for (const subscription of this.subscriptions) subscription.active = false;
    this.subscriptions = [];
  }
}
