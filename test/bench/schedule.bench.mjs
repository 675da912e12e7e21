// `schedule` on the ProGen/max sets, with CP-SAT on the same problem at the same time, one thread each.
// CP-SAT runs if the Python in CELLWRIGHT_PYTHON, or else python3, has OR-Tools.
import { execFile, spawnSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { contradiction, publishedProblems } from "../planning/schedule/check.mjs";
import { columns, data } from "./pddl.mjs";
import { judge } from "./support.mjs";

const SETS = [
  { set: "j30", seconds: 5, solved: 100, gap: 1 },
  { set: "ubo100", seconds: 20, solved: 90, gap: 5 },
];
const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const python = process.env.CELLWRIGHT_PYTHON ?? "python3";

const answerOf = (command, args, input = "") =>
  new Promise((resolve, reject) => {
    const ended = (error, stdout) => (stdout ? resolve(JSON.parse(stdout)) : reject(error));
    execFile(command, args, ended).stdin.end(input);
  });
const solvers = {
  Cellwright: ({ file }, seconds) =>
    answerOf(process.execPath, [
      here("../../dist/src/cli/main.js"),
      "schedule",
      file,
      "--time-limit",
      seconds,
      "--json",
    ]),
};
if (spawnSync(python, ["-c", "import ortools"]).status === 0)
  solvers["CP-SAT"] = ({ problem }, seconds) => answerOf(python, [here("cp_sat.py"), seconds], JSON.stringify(problem));
else console.log(`CP-SAT is left out: ${python} has no OR-Tools.`);

function figures(problems, answers) {
  const pairs = problems.map((published, at) => ({ published, ...answers[at] }));
  const solved = pairs.filter(({ status }) => status === "feasible");
  const gaps = solved.map(({ makespan, published }) => (100 * (makespan - published.high)) / published.high);
  return {
    solved: solved.length,
    gap: gaps.reduce((sum, gap) => sum + gap, 0) / gaps.length,
    optimal: solved.filter(({ makespan, lowerBound }) => makespan === lowerBound).length,
    infeasible: pairs.filter(({ status }) => status === "infeasible").length,
    wrong: pairs.flatMap((pair) => {
      const fault = contradiction(pair.published, pair);
      return fault ? `${pair.published.name}: ${fault}` : [];
    }),
  };
}

for (const { set, seconds, ...target } of SETS) {
  const problems = publishedProblems(join(data, "rcpsp-max", set));
  const feasible = problems.filter(({ high }) => !Number.isNaN(high)).length;
  const answers = [];
  for (const problem of problems)
    answers.push(await Promise.all(Object.values(solvers).map((solve) => solve(problem, String(seconds)))));
  console.log(
    `\n${set}, ${seconds} s each: ${feasible} problems with a schedule, ${problems.length - feasible} without`,
  );
  columns("solver", "solved", "% above best", "proved best", "proved none", "wrong");
  const [own] = Object.keys(solvers).map((name, at) => {
    const row = figures(
      problems,
      answers.map((both) => both[at]),
    );
    columns(name, row.solved, row.gap.toFixed(2), row.optimal, row.infeasible, row.wrong.length);
    return row;
  });
  const share = (100 * own.solved) / feasible;
  judge(`Solved: ${share.toFixed(0)} %`, `${target.solved} %`, share >= target.solved);
  judge(`Above the best known: ${own.gap.toFixed(2)} %`, `${target.gap} % at most`, own.gap <= target.gap);
  judge(`Wrong answers: ${own.wrong.join("; ") || "none"}`, "none", own.wrong.length === 0);
}
