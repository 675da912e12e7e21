import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { type Progress, runPlanner } from "../../src/cli/planner/run-planner.ts";
import { FINITE_STOCK, type Pddl, slowMachine, WARM_UP } from "../planning/cyclic/cells.ts";
import { BINARY, cellwright, scratchFolder } from "../support/cli.ts";
import { checkPlan, describeWithData } from "../support/data.ts";

function files({ domainText, problemText }: Pddl) {
  const folder = scratchFolder();
  const [domain, problem, out, order] = ["d.pddl", "p.pddl", "plan", "order.pddl"].map((name) => join(folder, name));
  writeFileSync(domain, domainText);
  writeFileSync(problem, problemText);
  const args = ["plan", "--domain", domain, "--problem", problem, "--product", "part"];
  return { folder, domain, problem, out, order, args };
}

describeWithData("plan", () => {
  it("plans a cell, and exports the task that its plan solves with a chart", async () => {
    const folder = scratchFolder();
    const [out, chart] = ["plan", "chart.svg"].map((name) => join(folder, name));
    const outputs = ["--out", out, "--gantt", chart, "--export-pddl", folder];
    const { status, stdout } = await cellwright("plan", "cells/bench", "--count", "40", "--json", ...outputs);
    const { makespan, cycleTime, lowerBound, bottleneck } = JSON.parse(stdout);
    expect(status).toBe(0);
    expect(checkPlan(join(folder, "domain.pddl"), join(folder, "problem.pddl"), out)).toMatchObject({
      valid: true,
      makespan: expect.closeTo(makespan, 5),
    });
    expect(lowerBound).toBeGreaterThan(cycleTime / 2);
    expect(lowerBound).toBeLessThanOrEqual(cycleTime);
    expect(readFileSync(chart, "utf8")).toContain(`class="limit end">${bottleneck}<`);
    const starts = readFileSync(out, "utf8").trim().split("\n").map(Number.parseFloat);
    expect(starts).toEqual(starts.toSorted((a, b) => a - b));
  });

  it("plans a problem's own products, and keeps their names as text in the chart", async () => {
    const problemText = WARM_UP.problemText
      .replace("p - part", "p a<b&c - part")
      .replace("(out p)", "(out p) (out a<b&c)");
    const { args, folder, domain, problem, out } = files({ ...WARM_UP, problemText });
    const { status, stdout, stderr } = await cellwright(...args, "--out", out, "--gantt", join(folder, "chart.svg"));
    expect(status, stderr).toBe(0);
    expect(stdout).toMatch(/2 × part.*Cycle time +2\n.*Gap +none: optimal.*Critical circuit/s);
    expect(checkPlan(domain, problem, out)).toMatchObject({ valid: true, makespan: 29 });
    expect(readFileSync(join(folder, "chart.svg"), "utf8")).toContain("make a&#60;b&#38;c");
  });

  it("writes the best plan so far on Ctrl-C", async () => {
    const { args, domain, out, order } = files(slowMachine(2));
    const more = ["--count", "99", "--time-limit", "600", "--no-cache", "--json", "--out", out, "--problem-out", order];
    const child = spawn(process.execPath, [BINARY, ...args, ...more]);
    const stdout = child.stdout.toArray();
    await once(child.stderr, "data");
    child.kill("SIGINT");
    expect(await once(child, "exit")).toEqual([0, null]);
    const { status, makespan } = JSON.parse((await stdout).join(""));
    expect(status).toBe("interrupted");
    expect(checkPlan(domain, order, out)).toMatchObject({ valid: true, makespan });
  });
});

describe("plan's refusals", () => {
  it("exits with 1 when there is no plan", async () => {
    const { status, stdout } = await cellwright(...files(FINITE_STOCK).args, "--count", "4", "--json");
    expect([status, JSON.parse(stdout).status]).toEqual([1, "unsolvable"]);
  });

  it("names the cause of bad input", async () => {
    const { args, problem } = files(WARM_UP);
    for (const [line, cause] of [
      [args.slice(0, 3), /Missing: --problem, --product/],
      [[...args, "--product", "gear"], /no object of type "gear".*part/],
      [[...args, "--out", problem], /would overwrite an input file/],
    ] as const) {
      expect(await cellwright(...line)).toEqual({ status: 2, stdout: "", stderr: expect.stringMatching(cause) });
    }
  });
});

describe("planning again for another count", () => {
  it("uses the cycle that it has, without a new search", async () => {
    const first = await runPlanner({ ...slowMachine(2), count: 100 }, { cache: false });
    expect(first.productsPerCycle).toBe(2);
    for (const count of [98, 57, 1]) {
      const seen: Progress[] = [];
      const onProgress = (progress: Progress) => seen.push(progress);
      const plan = await runPlanner({ ...slowMachine(2), count }, { cache: false, replanOf: 100, onProgress });
      expect(plan).toMatchObject({ count, cycleTime: first.cycleTime, lowerBound: first.lowerBound });
      expect(seen.filter(({ cycleTime }) => cycleTime !== first.cycleTime)).toEqual([]);
    }
  });
});
