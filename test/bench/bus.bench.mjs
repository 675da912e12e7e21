// Our bus layer beside a bare modbus-serial client, and how soon a stop reaches a saturated bus.
import { fork } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import ModbusRTU from "modbus-serial";
import { createBus, createLink, linkSettings } from "../../dist/drivers/transports/index.js";
import { serveLink } from "../../dist/sim/emulators/serve.js";
import { judge } from "./support.mjs";

const ROUNDS = 41;
const REQUESTS = 1000;
const STOPS = 200;
const POLLERS = 50;

/** The unit, in a process of its own. On a write it tells how many requests it had served before. */
async function serve() {
  let served = 0;
  const modbus = {
    read(_table, address, count) {
      served++;
      return new Array(count).fill(address);
    },
    write: () => void process.send(served++),
  };
  const on = async (protocol) => (await serveLink("bus", { protocol, emulators: [{ modbus }], sync() {} })).address;
  process.on("disconnect", () => process.exit());
  process.send({ "modbus-tcp": await on("modbus-tcp"), "modbus-rtu": await on("modbus-rtu") });
}

async function open(type, address) {
  const settings = linkSettings.parse({ type, ...address, timeout: 5 });
  const link = createLink("bus", settings);
  const unit = createBus(link, settings).unit("device", 1);
  await link.open();
  return { link, unit };
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

async function rate(read) {
  const began = performance.now();
  for (let i = 0; i < REQUESTS; i++) if ((await read(i))[9] !== i) throw new Error("A read gave the wrong value");
  return (1000 * REQUESTS) / (performance.now() - began);
}

async function compareRates(address) {
  const { link, unit } = await open("modbus-tcp", address);
  const bare = new ModbusRTU();
  await bare.connectTCP(address.host, { port: address.port });
  // With no timeout its calls may never settle, so nobody uses it without one.
  bare.setTimeout(5000);
  const reads = {
    ours: (at) => unit.readRegisters("holding", at, 10),
    bare: async (at) => (await bare.readHoldingRegisters(at, 10)).data,
  };
  const rounds = [];
  for (let round = 0; round < ROUNDS; round++) {
    const rates = {};
    for (const who of round % 2 ? ["ours", "bare"] : ["bare", "ours"]) rates[who] = await rate(reads[who]);
    rounds.push(rates);
  }
  const share = median(rounds.map(({ ours, bare }) => ours / bare));
  const [ours, theirs] = ["ours", "bare"].map((who) => Math.round(median(rounds.map((rates) => rates[who]))));
  const figure = `${ours} requests a second over TCP, and ${theirs} bare: ${Math.round(100 * share)} %, round by round`;
  judge(figure, "90 %", share >= 0.9);
  await link.close();
  bare.close();
}

/** Counts at the unit: the transactions that it serves between the call and the stop. Returns all that it has served. */
async function timeStops(server, type, address, servedBefore) {
  let answered = servedBefore;
  const { link, unit } = await open(type, address);
  let polling = true;
  const pollers = Array.from({ length: POLLERS }, async (_, at) => {
    for (; polling; answered++) await unit.readRegisters("holding", at, 125);
  });
  let most = 0;
  for (let stop = 0; stop < STOPS; stop++) {
    await sleep(1 + (stop % 5));
    const before = answered;
    const [[place]] = await Promise.all([
      once(server, "message"),
      unit.writeCoil(0, false, { priority: "stop", repeatable: true }),
    ]);
    most = Math.max(most, place - before);
    answered++;
  }
  polling = false;
  await Promise.all(pollers);
  await link.close();
  judge(`${type}, ${POLLERS} polls always waiting: at most ${most} went ahead of any of ${STOPS} stops`, 1, most <= 1);
  return answered;
}

if (process.send) await serve();
else {
  const server = fork(fileURLToPath(import.meta.url));
  const [addresses] = await once(server, "message");
  let served = 0;
  for (const [type, address] of Object.entries(addresses)) served = await timeStops(server, type, address, served);
  await compareRates(addresses["modbus-tcp"]);
  server.disconnect();
}
