// What drivers need of a transport: a stream of bytes, or a Modbus bus. Times here are real seconds, at any cell speed.

export interface LinkListener {
  data?(bytes: Uint8Array): void;
  /** Connected, for the first time or again. The device may have restarted meanwhile. */
  up?(): void;
  down?(reason: string): void;
}

/** A serial port, or a TCP connection. */
export interface Link {
  /** As in the cell file. */
  readonly name: string;
  readonly connected: boolean;
  /** Resolves once connected, or rejects with a `DeviceFault`. Either way it reconnects, with back-off, until closed. */
  open(): Promise<void>;
  /** Throws a `DeviceFault` while the link is down: nothing is ever queued for later. */
  write(bytes: Uint8Array): void;
  /** Returns a function that ends the subscription. */
  listen(listener: LinkListener): () => void;
  /** For a heartbeat that finds the link dead though it never closed: drops it, and connects afresh. */
  drop(reason: string): void;
  close(): Promise<void>;
}

export interface RequestOptions {
  /**
   * A `stop` goes ahead of every command, and a `command` ahead of every `poll`. By default writes are commands.
   * A stop that is a write cancels its unit's waiting command writes: they reject with the code `superseded`.
   */
  priority?: "stop" | "command" | "poll";
  /** Whether it may be sent again after a timeout. By default reads may, and writes may not. */
  repeatable?: boolean;
}

/** One unit on a bus. Addresses are wire addresses, and registers are unsigned. Each call settles by a deadline. */
export interface ModbusUnit {
  readBits(table: "coil" | "discrete", address: number, count: number, options?: RequestOptions): Promise<boolean[]>;
  readRegisters(
    table: "holding" | "input",
    address: number,
    count: number,
    options?: RequestOptions,
  ): Promise<number[]>;
  /** Function 5. */
  writeCoil(address: number, value: boolean, options?: RequestOptions): Promise<void>;
  /** Function 6. A negative value is sent as two's complement. */
  writeRegister(address: number, value: number, options?: RequestOptions): Promise<void>;
  /** Function 16. */
  writeRegisters(address: number, values: readonly number[], options?: RequestOptions): Promise<void>;
}

export interface UnitOptions {
  gap?: number;
  /** Its addresses drive unrelated things, as on an I/O module: a stop cancels only writes to its own address. */
  independent?: boolean;
}

export interface ModbusBus {
  readonly link: Link;
  /** Its calls reject with a `DeviceFault` that names `device`. `gap` is the silence that it needs before a request. */
  unit(device: string, id: number, options?: UnitOptions): ModbusUnit;
}
