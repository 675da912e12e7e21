// A pseudo-terminal, made by socat, whose bytes go to and from a loopback TCP port.
import { type ChildProcess, spawn } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Writable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";

export interface Pty {
  path: string;
  close(): Promise<void>;
}

/** If this process is killed, descriptor 3 closes with no line written to it, and socat is ended too. */
const TETHERED = '(read -r _ <&3 || kill $$) 2>/dev/null & exec socat "$@" 3<&-';
const NOT_FOUND = 127;

/**
 * It comes back at the same path whenever its connection ends, as a USB adapter does. With `onOpen` the connection is
 * made when a host opens the terminal, and ends when the host closes it.
 */
export async function openPty(port: number, onOpen: boolean): Promise<Pty> {
  const folder = mkdtempSync(join(tmpdir(), "cellwright-pty-"));
  const path = join(folder, "tty");
  const terminal = `pty,raw,echo=0,link=tty${onOpen ? ",wait-slave,pty-interval=0.01" : ""}`;
  let child: ChildProcess;
  let exited: Promise<unknown> = Promise.resolve();
  let state: "starting" | "open" | "closed" = "starting";
  let failure: string | undefined;
  const start = (): void => {
    const words = ["-c", TETHERED, "sh", "-t", "0", terminal, `tcp:127.0.0.1:${port},nodelay`];
    child = spawn("sh", words, { cwd: folder, stdio: ["ignore", "ignore", "ignore", "pipe"] });
    const tether = child.stdio[3] as Writable | undefined;
    tether?.on("error", () => {});
    exited = new Promise((resolve) => child.once("exit", resolve).once("error", () => resolve(NOT_FOUND))).then(
      async (status) => {
        tether?.end("\n");
        if (state === "starting") failure = status === NOT_FOUND ? "is not installed" : "could not make one";
        await sleep(10);
        if (state === "open") start();
      },
    );
  };
  const close = async (): Promise<void> => {
    state = "closed";
    child.kill("SIGKILL");
    await exited;
    rmSync(folder, { recursive: true, force: true });
  };
  start();
  while (!existsSync(path) && !failure) await sleep(5);
  if (failure) {
    await close();
    throw new Error(`A pseudo-terminal needs socat, which ${failure}.`);
  }
  state = "open";
  return { path, close };
}
