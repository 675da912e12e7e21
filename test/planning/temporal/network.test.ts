// The incremental network against Floyd and Warshall from scratch.
import { describe, expect, it } from "vitest";
import { Random } from "../../../src/planning/random.ts";
import { type Constraint, ORIGIN, TemporalNetwork } from "../../../src/planning/temporal/network.ts";

interface Rule {
  from: number;
  to: number;
  min: number;
  max: number;
  handle?: Constraint<Rule>;
}

/** The most that each point can lie after each other, or nothing if the rules clash. */
function solved(count: number, rules: Rule[]): number[][] | undefined {
  const points = [...Array(count).keys()];
  const most = points.map((a) => points.map((b): number => (a === b || b === ORIGIN ? 0 : Infinity)));
  for (const { from, to, min, max } of rules) {
    most[from][to] = Math.min(most[from][to], max);
    most[to][from] = Math.min(most[to][from], -min);
  }
  for (const k of points)
    for (const a of points) for (const b of points) most[a][b] = Math.min(most[a][b], most[a][k] + most[k][b]);
  return points.some((a) => most[a][a] < 0) ? undefined : most;
}

describe("a temporal network", () => {
  it("names the constraints that clash, and by how much", () => {
    const network = new TemporalNetwork();
    const [primed, coated] = [network.addPoint(), network.addPoint()];
    network.constrain(ORIGIN, primed, 10, 10, "primer done");
    network.constrain(primed, coated, 60, 300, "flash-off");
    const hold = () => network.constrain(ORIGIN, coated, 400, Infinity, "hold");
    expect(hold()).toEqual({ ok: false, tags: ["hold", "flash-off", "primer done"], excess: 90 });
    network.drop(primed);
    expect(hold()).toEqual({ ok: false, tags: ["hold", "flash-off"], excess: 90 });
    expect([network.earliest(coated), network.latest(coated), network.size]).toEqual([70, 310, 1]);
    expect(() => network.earliest(primed)).toThrow("not in the network");
  });

  it("takes rounding for no clash, and refuses what is no number", () => {
    const network = new TemporalNetwork();
    const [a, b] = [network.addPoint(), network.addPoint()];
    network.constrain(ORIGIN, a, 0.1, 0.1, "a");
    network.constrain(a, b, 0.2, 0.2, "b");
    expect(network.constrain(ORIGIN, b, 0.3, 0.3, "sum").ok).toBe(true);
    expect(() => network.constrain(a, b, Number.NaN, 1, "bad")).toThrow(RangeError);
  });

  it("agrees with a fresh solution through adding, retracting, dropping and undoing", () => {
    let clashes = 0;
    for (let seed = 0; seed < 150; seed++) {
      const random = new Random(seed);
      const network = new TemporalNetwork<Rule>();
      let live = [ORIGIN, ...Array.from({ length: 7 }, () => network.addPoint())];
      let rules: Rule[] = [];
      let pins: Rule[] = [];
      const marks: { mark: number; live: number[]; rules: Rule[]; pins: Rule[] }[] = [];
      for (let step = 0; step < 40; step++) {
        const move = random.below(12);
        if (move === 0) marks.push({ mark: network.mark(), live, rules, pins });
        else if (move <= 2 && marks.length > 0) {
          const [saved] = marks.splice(random.below(marks.length));
          if (move === 1) network.keep(saved.mark);
          else {
            network.undo(saved.mark);
            ({ live, rules, pins } = saved);
          }
        } else if (move <= 4 && rules.length > 0) {
          const gone = random.pick(rules);
          if (gone.handle) network.retract(gone.handle);
          rules = rules.filter((rule) => rule !== gone);
        } else if (move === 5 && live.length > 3) {
          const to = random.pick(live.slice(1));
          pins = [...pins, { from: ORIGIN, to, min: network.earliest(to), max: network.earliest(to) }];
          network.drop(to);
          live = live.filter((point) => point !== to);
        } else {
          const min = random.below(16) - 5;
          const max = random.chance(0.5) ? Infinity : min + random.below(20);
          const rule: Rule = { from: random.pick(live), to: random.pick(live), min, max };
          const answer = network.constrain(rule.from, rule.to, min, max, rule);
          expect(answer.ok).toBe(solved(8, [...rules, ...pins, rule]) !== undefined);
          if (answer.ok) rules = [...rules, Object.assign(rule, { handle: answer })];
          else {
            clashes++;
            expect(solved(8, [...answer.tags, ...pins])).toBeUndefined();
            expect(answer.excess).toBeGreaterThan(0);
          }
        }
        const most = solved(8, [...rules, ...pins]) ?? [];
        const found = live.map((point) => `${network.earliest(point)}..${network.latest(point)}`);
        expect(found.join()).toBe(live.map((point) => `${-most[point][ORIGIN]}..${most[ORIGIN][point]}`).join());
      }
    }
    expect(clashes).toBeGreaterThan(300);
  });
});
