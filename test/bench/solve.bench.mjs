// The default engine on the competition problems: time to a first plan, and to a proof of the optimum.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { columns, competitionFiles, data, measure, verdict } from "./pddl.mjs";

const FIRST_PLAN_SECONDS = 30;
const PROOF_SECONDS = 60;
/** As listed with the data. */
const OPTIMA = {
  barman: { "one-shot": 29 },
  depots: { p1: 10, p2: 15, p7: 21 },
  driverlog: { p1: 7, p4: 16, p5: 18 },
  "parc-printer": { p1: 169009, p3: 807114, p5: 1145132, p25: 1215839 },
  satellite: { p1: 9, p3: 11, p4: 17 },
  woodworking: { p1: 110, p3: 425 },
  zenotravel: { p2: 6, p5: 11, p6: 11 },
};

console.log(`Targets: a valid plan in ${FIRST_PLAN_SECONDS} s, and the listed optimum proved in ${PROOF_SECONDS} s.`);
columns("problem", "first cost", "seconds", "listed", "proved", "seconds");
for (const family of readdirSync(join(data, "ipc"))) {
  const files = readdirSync(join(data, "ipc", family)).filter((file) => !file.startsWith("domain"));
  for (const file of files.sort((a, b) => a.localeCompare(b, "en", { numeric: true }))) {
    const name = file.replace(".pddl", "");
    const paths = competitionFiles(family, name);
    const first = measure(paths, "auto", FIRST_PLAN_SECONDS);
    const listed = OPTIMA[family]?.[name];
    const best = listed && measure(paths, "auto", PROOF_SECONDS, { optimal: true });
    const proved = best?.status === "optimal" ? best.cost : "-";
    const met = first.plan && first.inTime && (!best || (best.inTime && proved === listed));
    const proof = best ? [listed, proved, best.seconds.toFixed(2)] : [];
    columns(`${family} ${name}`, first.cost ?? "-", first.seconds.toFixed(2), ...proof, verdict(met));
  }
}
