// The five cells of Asai and Fukunaga (ICAPS 2014) with the figures to beat, and ways to vary a PDDL file.
// Plain JavaScript, because the benchmark uses it too.

export const ORDERS = [4, 16, 64, 256, 1024];

/** `published` cycle times and `makespans` are the paper's. `cycle` is the most allowed, and `bound` the least. */
export const CELLS = [
  { name: "2a", published: 77, cycle: 61, bound: 47, makespans: [331, 1255, 4951, 19735, 78871] },
  { name: "2b", published: 61, cycle: 61, bound: 53, makespans: [246, 978, 3906, 15618, 62466] },
  { name: "3a", published: 141, cycle: 67, bound: 49, makespans: [660, 2352, 9120, 36192, 144480] },
  { name: "3b", published: 63, cycle: 50, bound: 33, makespans: [318, 1074, 4098, 16194, 64578] },
  { name: "3c", published: 142, cycle: 88, bound: 53, makespans: [804, 2508, 9324, 36588, 145644] },
];

function read(text) {
  const stack = [[]];
  for (const token of text
    .toLowerCase()
    .replace(/;.*/g, "")
    .match(/[()]|[^\s()]+/g)) {
    if (token === "(") stack.push([]);
    else if (token === ")") stack.at(-2).push(stack.pop());
    else stack.at(-1).push(token);
  }
  return stack[0][0];
}

const write = (form) => (Array.isArray(form) ? `(${form.map(write).join(" ")})` : form);

/** `a b - t` as `[a, "-", t], [b, "-", t]`. */
function typed(items) {
  return items.flatMap((name, i) => {
    if (name === "-" || items[i - 1] === "-") return [];
    const dash = items.indexOf("-", i);
    return [[name, "-", dash < 0 ? "object" : items[dash + 1]]];
  });
}

const KEYWORD = /^([:\d].*|-|=|define|domain|problem|and|not|increase|minimize|total-cost|object|number)$/;

/** Renames every predicate, function, action, type, object and variable, and shuffles every list whose order is free. */
export function scrambled({ domainText, problemText, productType }, random) {
  const names = new Map();
  const rename = (word) => {
    if (KEYWORD.test(word)) return word;
    if (!names.has(word)) names.set(word, `${word[0] === "?" ? "?" : ""}n${random.below(1e6)}x${names.size}`);
    return names.get(word);
  };
  const mix = (form) => {
    if (!Array.isArray(form)) return rename(form);
    const [head, ...rest] = form.map(mix);
    if ([":types", ":constants", ":objects"].includes(head)) return [head, ...random.shuffle(typed(rest)).flat()];
    if (["and", ":init", ":predicates"].includes(head)) return [head, ...random.shuffle(rest)];
    const actions = rest.filter((part) => part[0] === ":action");
    return form.length === 0
      ? []
      : [head, ...rest.filter((part) => !actions.includes(part)), ...random.shuffle(actions)];
  };
  const [domain, problem] = [domainText, problemText].map((text) => write(mix(read(text))));
  return { domainText: domain, problemText: problem, productType: rename(productType) };
}

/** A cell-assembly problem in which `job` takes this long; and if `twinned`, its machine has a copy beside it. */
export function withSlowJob(problemText, job, length, twinned) {
  const problem = read(problemText);
  const [objects, init] = [":objects", ":init"].map((name) => problem.find((part) => part[0] === name));
  init.find((fact) => write(fact[1] ?? "") === `(job-cost ${job})`)[2] = String(length);
  if (!twinned) return write(problem);
  const machine = init.find((fact) => fact[0] === "job-available-at" && fact[1] === job)[2];
  const copy = (form) => (Array.isArray(form) ? form.map(copy) : form === machine ? "twin" : form);
  objects.push("twin", "-", "machine");
  init.push(...init.filter((fact) => Array.isArray(fact) && fact.flat().includes(machine)).map(copy));
  init.push(["=", ["move-cost", "twin", machine], "2"], ["=", ["move-cost", machine, "twin"], "2"]);
  return write(problem);
}
