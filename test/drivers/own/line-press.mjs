// A driver of a user's own, for an imaginary press that takes lines of text. docs/devices/own-driver.md describes it.
import { setTimeout as sleep } from "node:timers/promises";
import { DeviceFault, z } from "cellwright/driver";

const STATES = ["ready", "busy", "done", "fault"];

export default {
  settings: z.strictObject({ link: z.string(), timeout: z.number().positive().default(1) }),
  wiring: ({ link }, name) => ({ link: { name: link, protocol: "serial" }, serves: { machine: name } }),
  create({ link: linkName, timeout }, context) {
    const link = context.link(linkName);
    const fault = (code, what) => new DeviceFault(context.name, code, `${context.name} ${what}.`, "Check the press.");
    const send = (line) =>
      new Promise((resolve, reject) => {
        link.write(Buffer.from(`${line}\n`));
        let heard = "";
        const end = (settle, outcome) => {
          clearTimeout(timer);
          unlisten();
          settle(outcome);
        };
        const timer = setTimeout(() => end(reject, fault("no-reply", "does not answer")), 1000 * timeout);
        const unlisten = link.listen({
          data(bytes) {
            heard += Buffer.from(bytes).toString();
            if (!heard.endsWith("\n")) return;
            if (STATES.includes(heard.trim())) end(resolve, { state: heard.trim() });
            else end(reject, fault("bad-reply", "answered with no state"));
          },
        });
      });
    let last = Promise.resolve();
    const ask = (line) => {
      last = last.catch(() => {}).then(() => send(line));
      return last;
    };
    const read = () => ask("STATE");
    return {
      machine: {
        read,
        async start(operation) {
          if ((await ask(`START ${operation}`)).state !== "busy") throw fault("machine-refused", "did not start");
        },
        async settled(signal) {
          while ((await read()).state === "busy") await sleep(20, undefined, { signal });
        },
        acknowledge: async () => void (await ask("RESET")),
      },
      probe: read,
      connect: async () => void (await read()),
      clear: async () => void (await read()),
      prepare: async () => {},
      close: async () => {},
    };
  },
};

export function emulator() {
  let [state, left, heard, reply] = ["ready", 0, "", () => {}];
  return {
    serial: {
      attach(send) {
        reply = send;
      },
      receive(bytes) {
        const lines = (heard + Buffer.from(bytes).toString()).split("\n");
        heard = lines.pop();
        for (const line of lines) {
          if (line.startsWith("START ") && state === "ready") [state, left] = ["busy", 2];
          if (line === "RESET" && state === "done") state = "ready";
          reply(Buffer.from(`${state}\n`));
        }
      },
    },
    step(seconds) {
      left -= seconds;
      if (state === "busy" && left <= 0) state = "done";
    },
    restart() {
      state = "ready";
    },
  };
}
