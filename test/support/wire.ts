// Joins drivers to their emulators and a world, over sockets, pseudo-terminals or memory, in one process.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import type { TestContext } from "vitest";
import type { Device, SignalBoard } from "../../drivers/driver.ts";
import { DRIVERS } from "../../drivers/index.ts";
import type { Dial } from "../../drivers/transports/channel.ts";
import { createBus, createLink, linkSettings } from "../../drivers/transports/index.ts";
import type { Link, ModbusBus } from "../../drivers/transports/link.ts";
import { hex } from "../../drivers/transports/trace.ts";
import { EmulatorHost } from "../../sim/emulators/host.ts";
import { EMULATORS } from "../../sim/emulators/index.ts";
import { type ServedLink, serveLink } from "../../sim/emulators/serve.ts";
import { World } from "../../sim/world/world.ts";
import type { Clock, DeviceFault } from "../../src/control/ports.ts";
import type { Cell } from "../../src/model/cell.ts";
import { loadCell } from "../../src/model/load.ts";
import type { Part } from "../../src/model/part.ts";
import { ROOT } from "./cli.ts";
import { serveInMemory, virtualTime } from "./virtual.ts";

export const installed = (program: string) => spawnSync("sh", ["-c", 'command -v "$0"', program]).status === 0;
export const never = new AbortController().signal;
export const pause = (seconds: number) => new Promise((resolve) => setTimeout(resolve, 1000 * seconds));
export const bytes = (text: string) => Buffer.from(text.replaceAll(" ", ""), "hex");

/** Resolves once `condition` holds. The limit is only there to end a test that has failed. */
export async function eventually(condition: () => unknown, seconds = 60) {
  for (const end = performance.now() + 1000 * seconds; !(await condition()); await pause(0.005)) {
    if (performance.now() > end) throw new Error(`This never came true: ${condition}`);
  }
}

let loaded: { cell: Cell; part: Part } | undefined;
export function gearbox() {
  if (!loaded) {
    const { cell, parts } = loadCell(join(ROOT, "cells/gearbox"));
    loaded = { cell: cell as Cell, part: parts[0].part as Part };
  }
  return loaded;
}

export interface WireOptions {
  /** Entries as in cell.yaml, less where they lead. Unless given, `timeout` is long enough for a loaded machine. */
  links: Record<string, { type: "serial" | "modbus-rtu" | "modbus-tcp"; [setting: string]: unknown }>;
  /** Entries as in cell.yaml. They connect in this order, and close in the reverse. */
  devices: Record<string, { driver: string; [setting: string]: unknown }>;
  /** The gearbox cell unless given. */
  cell?: Cell;
  part?: Part;
  speed?: number;
  pty?: boolean;
  /** In memory and in virtual time, where `timeout` keeps its default. */
  virtual?: boolean;
}

/** The links are open and no device is connected. All is closed when the test ends: pass the test's context. */
export async function wire({ onTestFinished }: Pick<TestContext, "onTestFinished">, options: WireOptions) {
  const { cell = gearbox().cell, part = gearbox().part, speed = 1, pty, virtual } = options;
  if (virtual) virtualTime({ onTestFinished });
  const world = new World(cell, part);
  const host = new EmulatorHost(world, speed);
  const clock: Clock = {
    now: () => (performance.now() / 1000) * speed,
    after(seconds, callback) {
      const timer = setTimeout(callback, (1000 * seconds) / speed);
      return () => clearTimeout(timer);
    },
  };
  const entries = Object.entries(options.devices).map(([name, { driver, ...written }]) => {
    const settings = DRIVERS[driver].settings.parse(written);
    const emulator = host.add(name, EMULATORS[driver], settings as never);
    return { name, driver: DRIVERS[driver], settings, emulator, wiring: DRIVERS[driver].wiring(settings, name, cell) };
  });
  const servers: Record<string, ServedLink & { dial?: Dial }> = {};
  for (const [name, { type, holdDtr }] of Object.entries(options.links)) {
    const emulators = entries.filter(({ wiring }) => wiring.link?.name === name).map(({ emulator }) => emulator);
    servers[name] = await (virtual ? serveInMemory : serveLink)(name, {
      protocol: type,
      holdDtr: holdDtr === true,
      emulators,
      pty,
      sync: host.sync,
    });
  }
  const controllers: { close(): Promise<void> }[] = [];
  onTestFinished(async () => {
    for (const controller of controllers) await controller.close();
    await Promise.all(Object.values(servers).map((server) => server.close()));
    host.close();
  });

  const kept = new Map<string, boolean>();
  /** A controller's side: new links and new drivers, for the same emulators. */
  async function controller() {
    const links: Record<string, Link> = {};
    const buses: Record<string, ModbusBus> = {};
    const devices: Record<string, Device> = {};
    const faults: DeviceFault[] = [];
    const log: string[] = [];
    /** In hex: each write to a link, and each piece received. */
    const sent: string[] = [];
    const received: string[] = [];
    for (const [name, written] of Object.entries(options.links)) {
      const settings = linkSettings.parse({ ...(!virtual && { timeout: 2 }), ...written, ...servers[name].address });
      links[name] = createLink(name, settings, {
        dial: servers[name].dial,
        trace: (event) => event.type !== "note" && (event.type === "sent" ? sent : received).push(hex(event.bytes)),
      });
      if (settings.type !== "serial") buses[name] = createBus(links[name], settings);
    }
    const board = (signal: string) => {
      const owner = entries.find(
        ({ wiring: { offers } }) => offers && [offers.inputs, offers.outputs].flat().includes(signal),
      );
      if (!owner) throw new Error(`No device offers the signal ${signal}`);
      return devices[owner.name].signals as SignalBoard;
    };
    const signals: SignalBoard = {
      read: async (name) => board(name).read(name),
      write: async (name, value, how) => board(name).write(name, value, how),
      waitFor: async (name, value, signal) => board(name).waitFor(name, value, signal),
    };
    for (const { name, driver, settings } of entries) {
      devices[name] = driver.create(settings, {
        ...{ name, cell, clock, speed, signals },
        memory: {
          recall: (key) => kept.get(`${name}/${key}`) === true,
          keep: (key, on) => kept.set(`${name}/${key}`, on),
        },
        link: (link) => links[link],
        bus: (link) => buses[link],
        raise: (fault) => faults.push(fault),
        log: (message) => log.push(message),
      });
    }
    const each = async (act: (device: Device) => Promise<void>) => {
      for (const device of Object.values(devices)) await act(device);
    };
    const closeLinks = () => Promise.all(Object.values(links).map((link) => link.close()));
    const side = {
      ...{ links, buses, devices, signals, faults, log, sent, received },
      connect: () => each((device) => device.connect()),
      clear: () => each((device) => device.clear()),
      prepare: () => each((device) => device.prepare(never)),
      /** Connects and prepares every device. */
      async start() {
        await side.connect();
        await side.prepare();
      },
      /** The controller dies: not another byte leaves it. */
      async kill() {
        await closeLinks();
        await side.close();
      },
      async close() {
        for (const device of Object.values(devices).reverse()) await device.close();
        await closeLinks();
      },
    };
    controllers.push(side);
    await Promise.all(Object.values(links).map((link) => link.open()));
    return side;
  }

  const emulators = Object.fromEntries(host.emulators);
  return { world, host, wires: host.wires, clock, emulators, servers, controller, ...(await controller()) };
}

export type Wire = Awaited<ReturnType<typeof wire>>;
