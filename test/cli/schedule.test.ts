// `schedule`, as a user runs it. Faults in files are checked on the readers, which saves starting a process for each.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { readSch } from "../../src/cli/schedule-sch.ts";
import { readScheduleYaml } from "../../src/cli/schedule-yaml.ts";
import { contradiction, publishedProblems } from "../planning/schedule/check.mjs";
import { cellwright, scratchFolder } from "../support/cli.ts";
import { dataPath, describeWithData } from "../support/data.ts";

const BOOTH = `version: 1
resources: { booth: 1, air: 6 }
activities:
  prime: { duration: 40.5, uses: { booth: 1, air: 4 } }
  coat: { duration: 50, uses: { booth: 1, air: 5 } }
  7: { duration: 70, uses: { air: 3 }, after: [prime] }
lags:
  - { from: prime, to: coat, min: 60, max: 300 }
`;
const SCH = "1 1 0 0\n0 1 1 1 [0]\n1 1 1 2 [3]\n2 1 0\n0 1 0 0\n1 1 3 2\n2 1 0 0\n2\n";

function written(name: string, text: string): string {
  const file = join(scratchFolder(), name);
  writeFileSync(file, text);
  return file;
}

describe("schedule", () => {
  it("gives the starts in seconds, in the order of the file", async () => {
    const { status, stdout } = await cellwright("schedule", written("booth.yaml", BOOTH), "--json");
    expect(JSON.parse(stdout)).toMatchObject({
      status: "feasible",
      makespan: 160.5,
      optimal: true,
      activities: ["prime", "coat", "7"],
      starts: [0, 110.5, 40.5],
    });
    expect(status).toBe(0);
  });

  it("runs the schedule through disturbances, and says where it ends", async () => {
    const file = written("booth.yaml", BOOTH);
    const run = (...specs: string[]) =>
      cellwright("schedule", file, "--json", ...specs.flatMap((one) => ["--disturb", one]));
    // 7 holds the air that the coat needs. Put off by 400, it must let the coat go first.
    const absorbed = JSON.parse((await run("overrun:7:20@50", "overrun:prime:4.5@10")).stdout).rehearsal;
    expect(absorbed).toMatchObject({ events: [{ action: "kept" }, { action: "kept" }], starts: [0, 135, 45] });
    const repaired = JSON.parse((await run("delay:7:400@20")).stdout).rehearsal;
    expect(repaired).toMatchObject({ completed: true, events: [{ action: "repaired" }], starts: [0, 100.5, 440.5] });

    const lost = await run("delay:coat:400@50");
    expect([lost.status, JSON.parse(lost.stdout).rehearsal.events[0].clash]).toEqual([
      1,
      expect.arrayContaining([{ line: 8, rule: expect.stringContaining("at most 300") }]),
    ]);
    expect(await run("delay:caot:1")).toMatchObject({ status: 2, stderr: expect.stringContaining("coat") });
    expect(await run("delay:prime:1@9")).toMatchObject({ status: 2, stderr: expect.stringContaining("has started") });
  });

  it("explains impossible lags by their lines", async () => {
    const file = written("booth.yaml", `${BOOTH}  - { from: prime, to: coat, type: start-start, max: 90 }\n`);
    const { status, stdout } = await cellwright("schedule", file);
    expect(stdout.trim().split("\n")).toEqual([
      "No schedule exists. These constraints cannot all hold; they miss by 10.5.",
      `  ${file}:9: coat starts at least 0 and at most 90 after prime starts`,
      `  ${file}:4: prime takes 40.5`,
      `  ${file}:8: coat starts at least 60 and at most 300 after prime ends`,
    ]);
    expect(status).toBe(1);
  });

  it("reports every fault of a file by its line, with exit status 2", async () => {
    const text = BOOTH.replace("air: 4", "aer: 4").replace("50", "-5").replace("to: coat", "to: cot");
    const { status, stderr } = await cellwright("schedule", written("booth.yaml", text));
    expect(stderr).toMatch(/:4:\d+: .*no resource "aer".*:5:\d+: .*cannot be -5.*:8:\d+: .*Did you mean "coat"/s);
    expect(status).toBe(2);
  });

  it.each([
    ["version: 1", "version: 2", /:1:.*reads up to 1/],
    ["40.5", "40.5001", /:4:.*three decimals/s],
    ["[prime]", "[primer]", /:6:.*no activity "primer"/],
    ["max: 300", "most: 300", /:8:.*"most" is not a setting/],
  ])("refuses a YAML file with %s changed to %s", (good, bad, message) => {
    expect(() => readScheduleYaml(written("a.yaml", BOOTH.replace(good, bad)))).toThrow(message);
  });

  it.each([
    ["1 1 0 0", "1 1 1 0", ":1: only renewable"],
    ["2 [3]", "9 [3]", ":3: there is no activity 9"],
    ["2 [3]", "2", ":3: activity 1 must list"],
    ["1 1 3 2", "1 1 3.5 2", ':6: "3.5"'],
    ["1 1 3 2", "1 1 -3 2", ":6: activity 1 has a negative"],
    ["0\n2\n", "0\n", ":7: the file ends before the capacities"],
  ])("refuses a .sch file with %j changed to %j", (good, bad, message) => {
    expect(() => readSch(written("a.sch", SCH.replace(good, bad)))).toThrow(message);
  });
});

describeWithData("schedule on published problems", () => {
  it("reads every .sch file as the tests' own reader does", () => {
    for (const set of ["j30", "ubo100"])
      for (const { file, problem } of publishedProblems(dataPath("rcpsp-max", set)))
        expect(JSON.stringify(readSch(file).problem), file).toBe(JSON.stringify(problem));
  });

  it("proves the optimum of one", async () => {
    const published = publishedProblems(dataPath("rcpsp-max", "j30")).find(({ name }) => name === "PSP9.SCH");
    const answer = JSON.parse(
      (await cellwright("schedule", published.file, "--max-conflicts", "5000", "--json")).stdout,
    );
    expect(answer).toMatchObject({ status: "feasible", makespan: 117, optimal: true });
    expect(contradiction(published, answer)).toBeUndefined();
  });
});
