// The engines side by side, the growth of `factored` along a chain of stations, and what each engine's options are worth.
import { CHAIN_DOMAIN, chainProblem } from "../planning/engines/chain.mjs";
import { columns, competitionFiles, measure, scratchFile, verdict } from "./pddl.mjs";

const TARGET_SECONDS = 30;
/** Where there is no target. */
const SECONDS = Number(process.env.CELLWRIGHT_BENCH_SECONDS ?? 5);
/** The lengths in the paper on FDP. */
const LENGTHS = { "depots p2": 15, "driverlog p4": 16, "satellite p3": 11, "zenotravel p5": 11, "zenotravel p6": 11 };
const FOR_ALL = ["driverlog p1", "zenotravel p2"];
const OTHERS = [
  "depots p7",
  "parc-printer p3",
  "woodworking p1",
  "barman one-shot",
  "chain 5",
  "chain 100",
  "jammed 20",
];

function filesOf(problem) {
  const [family, name] = problem.split(" ");
  if (family !== "chain" && family !== "jammed") return competitionFiles(family, name);
  return [scratchFile("d.pddl", CHAIN_DOMAIN), scratchFile("p.pddl", chainProblem(Number(name), family === "jammed"))];
}

function cell({ status, cost, seconds }) {
  const answer = { optimal: `${cost}*`, found: cost, unsolvable: "none" }[status];
  return answer === undefined ? "-" : `${seconds.toFixed(2)} ${answer}`;
}

// The compiler's own time would otherwise fall on the first row.
for (const engine of ["search", "fdp", "factored", "plan-space"]) measure(filesOf("depots p1"), engine, SECONDS);

console.log(`Seconds and cost (* proved optimal, - no answer in ${SECONDS} s).`);
console.log(
  `Targets, in ${TARGET_SECONDS} s: all solve the first two, and fdp gives its paper's lengths for the next five.`,
);
columns("problem", "auto", "search", "--optimal", "fdp", "factored", "plan-space");
for (const problem of [...FOR_ALL, ...Object.keys(LENGTHS), ...OTHERS]) {
  const paths = filesOf(problem);
  const runs = [["auto"], ["search"], ["search", { optimal: true }], ["fdp"], ["factored"], ["plan-space"]];
  let met = true;
  const cells = runs.map(([engine, options]) => {
    const length = engine === "fdp" ? LENGTHS[problem] : undefined;
    const targeted = length || FOR_ALL.includes(problem);
    const run = measure(paths, engine, targeted ? TARGET_SECONDS : SECONDS, options);
    if (targeted) met &&= run.plan && run.inTime && run.plan.length === (length ?? run.plan.length);
    return cell(run);
  });
  columns(problem, ...cells, verdict(met));
}

console.log("\nfactored on a chain. Target: from 5 to 100 stations, expansions and time grow by a power below 2.");
columns("stations", "tree-width", "LID depth", "expansions", "seconds", "LID-GF depth", "seconds", "jammed, s");
const chains = [5, 10, 20, 50, 100].map((stations) => {
  const lid = measure(filesOf(`chain ${stations}`), "factored", TARGET_SECONDS);
  const general = measure(filesOf(`chain ${stations}`), "factored", TARGET_SECONDS, { factors: "clusters" });
  const jammed = measure(filesOf(`jammed ${stations}`), "factored", TARGET_SECONDS);
  const shape = [lid.findings.treeWidth, lid.findings.localDepth, lid.expansions, lid.seconds.toFixed(2)];
  const times = [general, jammed].map(({ seconds }) => seconds.toFixed(2));
  const met = lid.plan && general.plan && jammed.status === "unsolvable";
  columns(`${stations}`, ...shape, general.findings.localDepth, ...times, verdict(met));
  return lid;
});
for (const figure of ["expansions", "seconds"]) {
  const power = Math.log(chains.at(-1)[figure] / chains[0][figure]) / Math.log(100 / 5);
  columns(`power, ${figure}`, power.toFixed(2), verdict(power < 2));
}

console.log("\nplan-space with state management on / off.");
columns("problem", "resolutions", "labellings", "actions", "seconds");
for (const problem of [...FOR_ALL, "depots p1", "satellite p3", "chain 5"]) {
  const runs = [true, false].map((stateManagement) => {
    const { findings, seconds, plan } = measure(filesOf(problem), "plan-space", TARGET_SECONDS, { stateManagement });
    return plan && { ...findings, seconds: seconds.toFixed(2) };
  });
  const both = (figure) => runs.map((run) => run?.[figure] ?? "-").join("/");
  columns(problem, ...["resolutions", "labellings", "actionsConsidered", "seconds"].map(both));
}

console.log("\nfdp on depots p2, with one rule left out. Without landmarks it has only the paper's step bound.");
columns("without", "splits", "seconds");
for (const rule of ["nothing", "nogoods", "orderedPairs", "relevance", "landmarks"]) {
  const { findings, seconds, plan } = measure(filesOf("depots p2"), "fdp", TARGET_SECONDS, {
    rules: { [rule]: false },
  });
  columns(rule, plan ? findings.splits : "-", seconds.toFixed(2));
}
