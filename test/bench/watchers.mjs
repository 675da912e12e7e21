// The clients of latency.bench.mjs. Each has the stream open, and polls as one of the panel's screens does.
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { WebSocket } from "ws";

const { host, search } = new URL(process.argv[2]);
/** With the seconds between requests. */
const SCREENS = Object.entries({ devices: 0.5, figures: 3, "step-times": 3, alarms: 2, parts: 2 });
let [frames, answers] = [0, 0];

async function poll([path, rest]) {
  for (;;) {
    const response = await fetch(`http://${host}/api/${path}${search}`);
    if (!response.ok) throw new Error(await response.text());
    await response.arrayBuffer();
    answers++;
    await sleep(1000 * rest);
  }
}

const sockets = [];
for (let i = 0; i < Number(process.argv[3]); i++) {
  const socket = new WebSocket(`ws://${host}/api/stream${search}`);
  socket.on("message", (data) => (frames += Number(data.includes('"type":"frame"'))));
  sockets.push(socket);
  await once(socket, "open");
  void poll(SCREENS[i % SCREENS.length]);
  await sleep(70);
}
process.on("message", () => {
  process.send({ open: sockets.filter(({ readyState }) => readyState === WebSocket.OPEN).length, frames, answers });
});
process.on("disconnect", () => process.exit());
process.send("watching");
