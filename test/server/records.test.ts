import { describe, expect, it } from "vitest";
import { openForWriting } from "../../src/control/journal/database.ts";
import { scratchFolder } from "../support/cli.ts";
import { knownJournal, SIX } from "./known-journal.ts";
import { serveStandIn } from "./stand-in.ts";

describe("the journal's routes", () => {
  it("give a period's figures, pages of parts, step times and downloads", async () => {
    const { ask } = await serveStandIn();
    const json = async (path) => (await ask(path)).json();
    expect(await json("/api/figures?last=350")).toMatchObject({ from: SIX + 1050, good: 2, runTime: 150, oee: 0.4 });
    expect(await json("/api/parts?limit=2&before=15")).toMatchObject([
      { serial: 14, scrap: "dropped" },
      { serial: 13 },
    ]);
    // The run that a hold cut into is left out.
    expect(await json("/api/step-times")).toMatchObject([{ runs: 2, planned: 4, actual: 5, longest: 6 }]);
    const csv = await ask(`/api/csv/downtime?to=${SIX + 350}`);
    expect(csv.headers.get("content-disposition")).toBe('attachment; filename="downtime.csv"');
    expect(await csv.text()).toBe("cause,seconds,count\r\nmissed-grip,30,1\r\nstart-up,10,1\r\n");
    for (const path of ["figures?from=2&to=1", "figures?last=x", "parts?limit=1001", "parts/-1", "csv/steps"]) {
      expect((await ask(`/api/${path}`)).status, path).toBe(400);
    }
    expect((await ask("/api/parts/99")).status).toBe(404);
  });

  it("give metrics in Prometheus's format, with names escaped", async () => {
    const { ask, cell } = await serveStandIn();
    cell.become({ floor: { questions: [], orders: [], override: 50, stock: [{ tray: 'a"b\\c', count: 3 }] } });
    const lines = (await (await ask("/metrics")).text()).trimEnd().split("\n");
    const sample = /^cellwright_\w+(\{\w+="(?:[^"\\]|\\["\\n])*"\})? \d[\d.e+-]*$/;
    expect(
      lines.filter((line) => !sample.test(line) && !/^# (HELP \w+ .+|TYPE \w+ (gauge|counter))$/.test(line)),
    ).toEqual([]);
    expect(lines.map((line) => line.replace("cellwright_", ""))).toEqual(
      expect.arrayContaining([
        ...['state{state="Stopped"} 1', 'state{state="Execute"} 0', "override_ratio 0.5", "quality_ratio 0.9"],
        ...['parts_total{result="good"} 18', 'downtime_seconds{cause="missed-grip"} 100'],
        'tray_stock{tray="a\\"b\\\\c"} 3',
      ]),
    );
  });

  it("leave no reading open, which would keep the journal's log from ever being emptied", async () => {
    const state = knownJournal();
    const writer = openForWriting(state);
    const { ask } = await serveStandIn({ state });
    for (const path of [`figures?to=${SIX + 350}`, "parts/9", "csv/alarms"]) await (await ask(`/api/${path}`)).text();
    writer.exec("DELETE FROM alarms");
    expect(writer.prepare("PRAGMA wal_checkpoint(TRUNCATE)").get()).toMatchObject({ busy: 0, log: 0 });
    expect(await (await ask("/api/alarms")).json()).toEqual([]);
    writer.close();
  });

  it("say so when the journal cannot be read, and the rest goes on", async () => {
    const { ask } = await serveStandIn({ state: scratchFolder() });
    for (const path of ["/api/figures", "/api/csv/parts"]) expect((await ask(path)).status).toBe(503);
    expect(await (await ask("/metrics")).text()).toContain("cellwright_journal_readable 0");
  });
});
