// A Modbus I/O module with the points that its settings name. Its outputs come up off, and stay as they were last
// written unless the settings describe a watchdog.
import type { ModbusIoSettings } from "../../drivers/modbus-io/index.ts";
import type { Emulator, EmulatorContext, Table } from "./emulator.ts";

export interface IoEmulator extends Emulator {
  /** What its watchdog's registers read. If they are not as its settings expect, the watchdog is off. */
  configuration: Map<number, number>;
}

interface Terminal {
  name: string;
  table: Table;
  address: number;
  readAt: number;
  bit: number;
  invert: boolean;
}

type Written = Partial<Record<Table | "bit" | "readAt", number>> & { invert: boolean };

function terminalsOf(points: Record<string, Written>): Terminal[] {
  return Object.entries(points).flatMap(([name, { bit = 0, invert, readAt, ...tables }]) =>
    Object.entries(tables).map(([table, address]) => {
      return { name, table: table as Table, address, readAt: readAt ?? address, bit, invert };
    }),
  );
}

export function modbusIo(settings: ModbusIoSettings, { wires, speed }: EmulatorContext): IoEmulator {
  const outputs = terminalsOf(settings.outputs);
  const terminals = [...terminalsOf(settings.inputs), ...outputs];
  const watchdog = typeof settings.watchdog === "object" ? settings.watchdog : undefined;
  const configuration = new Map(watchdog?.expect.map(({ holding, value }) => [holding, value]));
  /** Real seconds since the last request. */
  let unfed = 0;
  const switchOff = (): void => {
    for (const { name, invert } of outputs) wires.set(name, invert);
  };
  /** Undefined where there is nothing. Coils and discrete inputs exist from the first that is used to the last. */
  const valueAt = (table: Table, address: number): number | undefined => {
    const own = terminals.filter((one) => one.table === table);
    const here = own.filter(({ readAt }) => readAt === address);
    if (here.length > 0) {
      return here.reduce((word, { name, bit, invert }) => word | (Number(wires.get(name) !== invert) << bit), 0);
    }
    if (table === "holding") return configuration.get(address);
    const between = own.some(({ readAt }) => readAt < address) && own.some(({ readAt }) => readAt > address);
    return table !== "input" && between ? 0 : undefined;
  };
  switchOff();
  return {
    configuration,
    modbus: {
      unit: settings.unit,
      read(table, address, count) {
        const values = Array.from({ length: count }, (_, i) => valueAt(table, address + i) ?? []).flat();
        unfed = 0;
        return values.length === count ? values : { exception: 2 };
      },
      write(table, address, values) {
        const targets = values.map((_, i) =>
          outputs.filter((one) => one.table === table && one.address === address + i),
        );
        unfed = 0;
        if (targets.some((here) => here.length === 0)) return { exception: 2 };
        for (const [i, here] of targets.entries()) {
          for (const { name, bit, invert } of here) wires.set(name, Boolean((values[i] >> bit) & 1) !== invert);
        }
        return undefined;
      },
    },
    step(seconds) {
      unfed += seconds / speed;
      if (!watchdog || unfed <= watchdog.time) return;
      if (watchdog.expect.every(({ holding, value }) => configuration.get(holding) === value)) switchOff();
    },
    restart: switchOff,
  };
}
