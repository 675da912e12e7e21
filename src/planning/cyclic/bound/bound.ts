// The lower bound: a linear program over how often each action runs for each product. What is used up must be made,
// each product must take some route, and no resource can work for longer than the cycle. Lanes then add the moves that
// a resource must make between its jobs, the time for which a station is occupied, and the waiting.
import { atomOf, isNegative, negative, positive } from "../structure/groups.ts";
import { ENTRY, EXIT, edgesBy, findRoutes, productCondition, satisfies } from "../structure/routes.ts";
import { isOwner, type Shop } from "../structure/shop.ts";
import type { Study } from "../study.ts";
import { findLanes, type Lane, listDeeds, type Scope } from "./lanes.ts";
import { Program, type Term } from "./program.ts";
import { Waiting } from "./waiting.ts";

const MAX_EDGES = 2500;
/** In arcs. Each is tried if the program with the one before was too hard. */
const LANE_SIZES = [6000, 200, 0];
const MAX_PAIRS = 900;
const MAX_ITERATIONS = 40_000;
/** In ticks: what the solver's tolerances can add, and the step that the result is rounded down to. */
const [TOLERANCE, GRAIN] = [1e-5, 1e4];

const plus = (variable: number): Term => [variable, 1];
const minus = (variable: number): Term => [variable, -1];

export interface Question {
  /** For an order of just this size, and not for the long run. */
  count?: number;
  /** Leaves out the large lanes, which take most of the time. */
  rough?: boolean;
}

/** The least time per product. 0 if none is proved. */
export async function lowerBound(study: Study, { count = Infinity, rough = false }: Question = {}): Promise<number> {
  const { shop, entangled } = study;
  const whole = shop.objects.length === 0;
  // One product's task does not show what an action might do for two at once.
  if (entangled && !whole) return 0;
  const scope = count === Infinity ? scopeOf(shop) : undefined;
  for (const maxArcs of scope ? LANE_SIZES.slice(Number(rough)) : [0]) {
    const model = new Model(study, whole ? 1 : count);
    if (scope) model.addLanes({ ...scope, maxArcs });
    const ticks = await model.program.minimum(model.period, MAX_ITERATIONS);
    if (ticks === undefined) continue;
    return Math.floor((ticks + TOLERANCE) * GRAIN) / GRAIN / shop.ticksPerUnit / (whole ? count : 1);
  }
  return 0;
}

/** The route graph in full; or if that is too large, without what is only ever ticked off; or with places alone. */
function scopeOf(shop: Shop): Omit<Scope, "maxArcs"> | undefined {
  const consumed = new Set(shop.exchanges.flatMap(({ consumes }) => consumes));
  const views = [
    shop.ofProduct,
    shop.ofProduct.map((own, atom) => own && (isOwner(shop, atom) || consumed.has(positive(atom)))),
    shop.ofProduct.map((_, atom) => isOwner(shop, atom)),
  ];
  for (const seen of views) {
    const routes = findRoutes(shop, { maxEdges: MAX_EDGES, seen });
    if (routes.complete) return { shop, routes, seen, deeds: listDeeds(shop, routes) };
  }
  return undefined;
}

class Model {
  readonly program = new Program();
  readonly period = this.program.variable();
  private readonly study: Study;
  /** By action. */
  private readonly runs: number[];

  constructor(study: Study, count: number) {
    const { task, exchanges, ofProduct, ticks } = study.shop;
    this.study = study;
    this.runs = task.actions.map(() => this.program.variable());
    const balances = Array.from({ length: 2 * task.atoms.length }, (): Term[] => []);
    exchanges.forEach(({ consumes, produces }, action) => {
      for (const literal of new Set(consumes)) balances[literal].push(minus(this.runs[action]));
      for (const literal of new Set(produces)) balances[literal].push(plus(this.runs[action]));
    });
    const initial = new Set(task.init);
    const wanted = new Set([...task.goal.needs.map(positive), ...task.goal.forbids.map(negative)]);
    balances.forEach((terms, literal) => {
      const change = Number(wanted.has(literal)) - Number(initial.has(atomOf(literal)) !== isNegative(literal));
      this.program.require(terms, ">=", ofProduct[atomOf(literal)] ? change : change / count);
    });
    for (const { actions } of study.resources) this.fitIn(actions.map((one) => [this.runs[one], ticks[one]]));
  }

  addLanes(scope: Scope): void {
    const { program, runs } = this;
    const { shop, routes, seen, deeds } = scope;
    const done = deeds.map(({ action, edge }) => (edge ? program.variable() : runs[action]));
    const shares = runs.map((variable) => [minus(variable)]);
    const flows = routes.states.map((): Term[] => []);
    deeds.forEach(({ action, edge }, deed) => {
      if (!edge) return;
      shares[action].push(plus(done[deed]));
      flows[edge.from].push(plus(done[deed]));
      flows[edge.to].push(minus(done[deed]));
    });
    for (const [action, terms] of shares.entries()) if (shop.roles[action] === "route") program.require(terms, "=", 0);
    const mayStay = satisfies(routes.states[ENTRY], productCondition(shop.task.goal, seen));
    flows.forEach((terms, state) => {
      if (state === ENTRY) program.require(terms, mayStay ? "<=" : "=", 1);
      else if (state !== EXIT) program.require(terms, "=", 0);
    });
    const lanes = findLanes(scope, this.study.resources);
    const waiting = new Waiting(scope, lanes);
    for (const lane of lanes) this.addLane(scope, lane, done, waiting);
  }

  private addLane({ shop, deeds }: Scope, lane: Lane, done: readonly number[], waiting: Waiting): void {
    const { program } = this;
    const arcs = lane.arcs.map((arc, index) => ({ ...arc, index, variable: program.variable() }));
    const totals = new Map([...lane.deeds].map((deed) => [deed, [minus(done[deed])]]));
    for (const { deed, variable } of arcs) totals.get(deed)?.push(plus(variable));
    for (const terms of totals.values()) program.require(terms, "=", 0);

    const time = arcs.map(({ variable, deed, exclusive }): Term => {
      return [variable, exclusive ? shop.ticks[deeds[deed].action] : 0];
    });
    const [arriving, leaving] = (["to", "from"] as const).map((end) =>
      edgesBy(end, arcs, lane.nodes.length).map((here) => here.map(({ index }) => index)),
    );
    const variables = (indices: readonly number[]): number[] => indices.map((index) => arcs[index].variable);
    for (const node of lane.nodes.keys()) {
      const before = waiting.bundles(lane, arriving[node], "to");
      const after = waiting.bundles(lane, leaving[node], "from");
      const gaps = before.length * after.length > MAX_PAIRS ? [] : waiting.gaps(lane, node, before, after);
      if (gaps.flat().every((gap) => gap === 0)) {
        program.require([...variables(arriving[node]).map(plus), ...variables(leaving[node]).map(minus)], "=", 0);
        continue;
      }
      // Each arrival at the node is paired with the departure that follows it.
      const [arrivals, departures] = [before, after].map((side) => side.map((one) => variables(one.arcs).map(minus)));
      for (const [i, row] of gaps.entries()) {
        for (const [j, gap] of row.entries()) {
          if (gap === Infinity) continue;
          const pair = program.variable();
          arrivals[i].push(plus(pair));
          departures[j].push(plus(pair));
          time.push([pair, gap]);
        }
      }
      for (const terms of [...arrivals, ...departures]) program.require(terms, "=", 0);
    }
    this.fitIn(time);
  }

  private fitIn(time: readonly Term[]): void {
    this.program.require([...time, minus(this.period)], "<=", 0);
  }
}
