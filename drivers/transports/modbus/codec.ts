// modbus-serial, used to encode requests and decode replies. Its own ports can hand one request another's reply, and
// its timers and closing can leave a call unsettled, so it gets a port that is wired to nothing, and no timeout.
import { EventEmitter } from "node:events";
import library from "modbus-serial";
import type { Request } from "./request.ts";

class DetachedPort extends EventEmitter {
  readonly isOpen = true;
  written: Buffer = Buffer.alloc(0);

  open(opened: () => void): void {
    opened();
  }

  write(frame: Buffer): void {
    this.written = frame;
  }
}

/** Both ways it speaks RTU frames. It decodes the reply to the request that it last encoded. */
export class Codec {
  private readonly port = new DetachedPort();
  private readonly client = new library.default(this.port);
  private outcome?: Error | number[];

  constructor() {
    this.client.open();
  }

  encode({ unit, code, address, count, values = [] }: Request): Buffer {
    const { client } = this;
    const next = (error: Error | null, result?: object): void => {
      const { data = [] } = (result ?? {}) as { data?: (number | boolean)[] };
      this.outcome = error ?? (code <= 2 ? data.slice(0, count).map(Number) : (data as number[]));
    };
    const words = values.map((value) => value & 0xffff);
    if (code === 5) client.writeFC5(unit, address, words[0] === 1, next);
    else if (code === 6) client.writeFC6(unit, address, words[0], next);
    else if (code === 16) client.writeFC16(unit, address, words, next);
    else client[`writeFC${code}`](unit, address, count, next);
    return this.port.written;
  }

  /** The values read; none for a write. */
  decode(reply: Buffer): Error | number[] {
    this.outcome = undefined;
    this.port.emit("data", reply);
    return this.outcome ?? new Error("The reply was not understood");
  }
}
