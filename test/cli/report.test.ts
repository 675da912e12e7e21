// The expected figures are worked out by hand, from the table at the head of known-journal.ts.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { openJournal } from "../../src/control/journal/journal.ts";
import { knownJournal, partRow, SIX } from "../server/known-journal.ts";
import { cellwright, scratchFolder } from "../support/cli.ts";

const near = (value: number) => expect.closeTo(value, 9);
const figures = async (...args: string[]) => JSON.parse((await cellwright("report", "--json", ...args)).stdout);

async function csvOf(state: string, ...args: string[]) {
  const file = join(scratchFolder(), "out.csv");
  expect((await cellwright("report", "--state", state, "--csv", file, ...args)).status).toBe(0);
  return readFileSync(file, "utf8").split("\r\n").slice(0, -1);
}

describe("report", () => {
  it("gives the counts, OEE, cycle times and downtime of a whole journal, while a controller holds it", async () => {
    const state = knownJournal();
    const held = openJournal(state);
    const { cycles, ...rest } = await figures("--state", state).finally(() => held.close());
    expect(rest).toEqual({
      ...{ from: SIX, to: SIX + 1400, good: 18, scrapped: 2, productionTime: 1190, runTime: 830, idealTime: 600 },
      ...{ availability: near(830 / 1190), performance: near(600 / 830), quality: 0.9, oee: near((18 * 30) / 1190) },
      downtime: [
        { cause: "controller-lost", seconds: 200, count: 1 },
        { cause: "missed-grip", seconds: 100, count: 1 },
        { cause: "operator-hold", seconds: 50, count: 1 },
        { cause: "start-up", seconds: 10, count: 1 },
      ],
    });
    const actual = [60, 30, 30, 30, 30, 30, 30, 30, 50, 30, 30, 30, 30, 70, 30, 30, 160, 30];
    expect(cycles).toMatchObject(actual.map((time) => ({ actual: time, planned: 30, parts: 1 })));
    expect((await cellwright("report", "--state", state)).stdout).toMatch(/OEE +45\.4 %\nAvailability +69\.7 %/);
  });

  it("cuts them to a period", async () => {
    const period = ["--from", "2026-03-02T07:05+01:00", "--to", "2026-03-02T06:11:40Z"];
    const { cycles, ...rest } = await figures("--state", knownJournal(), ...period);
    expect(rest).toMatchObject({ good: 6, scrapped: 1, productionTime: 400, runTime: 250, oee: near(180 / 400) });
    expect(cycles.map(({ actual }) => actual)).toEqual([50, 30, 30, 30, 30, 70]);
  });

  it("has no ratios for a journal in which nothing ran", async () => {
    const state = scratchFolder();
    openJournal(state).close();
    expect(await figures("--state", state)).toMatchObject({ good: 0, scrapped: 0, oee: null, cycles: [] });
  });

  it("writes every part once, however many, and no name that a spreadsheet would run", async () => {
    const state = knownJournal((journal) => {
      for (let serial = 21; serial <= 4000; serial++) journal.put("parts", partRow(serial, 1150));
    });
    const [header, ...parts] = await csvOf(state);
    expect(header).toBe("serial,order,part,revision,status,location,scrap,started,ended");
    expect(parts[0]).toBe(
      `1,1,"'=HYPERLINK(""x""),<b>1</b>",r1,good,outfeed,,2026-03-02T06:00:20.000Z,2026-03-02T06:01:20.000Z`,
    );
    expect(parts.map((line) => Number.parseInt(line, 10))).toEqual(Array.from({ length: 4000 }, (_, i) => i + 1));
    expect((await csvOf(state, "--table", "alarms"))[1]).toBe(
      `2026-03-02T06:05:20.000Z,missed-grip,'-left,"It missed ""it"",\ntwice.",'+1,hold,9`,
    );
  });

  it("tells a part's history", async () => {
    const state = knownJournal();
    expect(await figures("--state", state, "--serial", "9")).toMatchObject({
      ...{ serial: 9, status: "good", done: ["press"], alarms: [{ code: "missed-grip" }] },
      steps: [{ started: SIX + 300 }, { started: SIX + 318 }],
    });
    expect((await csvOf(state, "--serial", "9"))[1]).toContain(",press,machine,'@press,4,done");
  });

  it("names what is wrong with its input", async () => {
    const [state, damaged] = [knownJournal(), scratchFolder()];
    writeFileSync(join(damaged, "journal.db"), "This is not a database.".repeat(100));
    const cases = [
      [["--state", scratchFolder()], "there is no journal here"],
      [["--state", damaged], "journal.db: the journal cannot be"],
      [["--state", state, "--from", "2026-02-30"], "Write it as"],
      [["--state", state, "--from", "2026-03-03", "--to", "2026-03-02"], "later than"],
      [["--state", state, "--serial", "99"], "no part has the serial number 99"],
      [["--state", state, "--csv", join(state, "journal.db")], "part of a journal"],
    ];
    for (const [args, cause] of cases) {
      expect(await cellwright("report", ...args)).toEqual({
        status: 2,
        stdout: "",
        stderr: expect.stringContaining(cause),
      });
    }
  });
});
