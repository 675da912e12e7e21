// Finds landmarks, the facts that every plan makes true, and their order: labels propagated as by Zhu and Givan, then
// LAMA's back-chaining (Richter and Westphal) for disjunctions, with reasonable orders taken from the mutexes.
import { type Bits, bitRows, has, include, members } from "./bits.ts";
import type { Model } from "./model.ts";
import { areMutex } from "./mutexes.ts";
import { relaxedReach } from "./strips.ts";

export interface Landmark {
  /** One of these holds at some time. */
  facts: number[];
  isGoal: boolean;
  /** The operators that can be the first to make it true. */
  firstAchievers: number[];
  /** Landmarks that come first. The order has no cycle. */
  after: number[];
  /** Landmarks that cannot first become true unless this one holds just before. */
  neededFor: number[];
}

const MAX_DISJUNCTS = 4;
/** Limits that keep the analysis of a huge task short. It then has fewer landmarks or fewer orders. */
const MAX_LABELLED_FACTS = 5000;
const MAX_WORK = 2e8;
const MAX_ORDERED = 1500;

/** For each fact, the facts that come before it however it is reached. */
function labels(model: Model): Bits[] | undefined {
  if (model.factCount > MAX_LABELLED_FACTS) return undefined;
  const rows = bitRows(model.factCount, model.factCount);
  const reached = new Set(model.init);
  const label = model.start.slice();
  const pending = new Set(model.init.flatMap((fact) => model.readers[fact]));
  let work = 0;
  for (const operator of pending) {
    pending.delete(operator);
    const { needs, adds } = model.operators[operator];
    if (!needs.every((fact) => reached.has(fact))) continue;
    work += label.length * (needs.length + adds.length);
    if (work > MAX_WORK) return undefined;
    label.fill(0);
    for (const need of needs) {
      include(label, need);
      for (let word = 0; word < label.length; word++) label[word] |= rows[need][word];
    }
    for (const fact of adds) {
      const row = rows[fact];
      if (!reached.has(fact)) row.set(label);
      else if (row.every((bits, word) => (bits & ~label[word]) === 0)) continue;
      for (let word = 0; word < label.length; word++) row[word] &= label[word];
      reached.add(fact);
      for (const reader of model.readers[fact]) pending.add(reader);
    }
  }
  return rows;
}

/** The facts that all the operators need, singly, and the small sets of one family of which each needs a member. */
function sharedNeeds(model: Model, operators: number[]): number[][] {
  const lists = operators.map((operator) => model.operators[operator].needs);
  if (lists.length === 0) return [];
  const common = lists[0].filter((fact) => lists.every((needs) => needs.includes(fact)));
  const rest = lists.map((needs) => needs.filter((fact) => !common.includes(fact)));
  const disjunctions = [...new Set(rest[0].map((fact) => model.families[fact]))].flatMap((family) => {
    const choices = rest.map((needs) => needs.filter((fact) => model.families[fact] === family));
    const facts = [...new Set(choices.flat())].sort((a, b) => a - b);
    const usable = facts.length <= MAX_DISJUNCTS && choices.every((choice) => choice.length > 0);
    return usable && !facts.some((fact) => has(model.start, fact)) ? [facts] : [];
  });
  return [...common.map((fact) => [fact]), ...disjunctions];
}

export function findLandmarks(model: Model): Landmark[] {
  const landmarks: Landmark[] = [];
  const numbers = new Map<string, number>();
  const landmarkFor = (facts: number[]): number => {
    const number =
      numbers.get(String(facts)) ??
      landmarks.push({ facts, isGoal: false, firstAchievers: [], after: [], neededFor: [] }) - 1;
    numbers.set(String(facts), number);
    return number;
  };
  for (const fact of model.goal) landmarks[landmarkFor([fact])].isGoal = true;
  const before = labels(model);
  const earlier = (fact: number): number[] => (before ? members(before[fact]) : []);
  for (const goal of model.goal) for (const fact of earlier(goal)) landmarkFor([fact]);

  for (let number = 0; number < landmarks.length; number++) {
    const landmark = landmarks[number];
    if (landmark.facts.some((fact) => has(model.start, fact))) continue;
    const achievers = new Set(landmark.facts.flatMap((fact) => model.achievers[fact]));
    landmark.firstAchievers = [...achievers];
    if (number * model.size > MAX_WORK / 4) continue;
    const applicable = relaxedReach(model, model.readers, achievers);
    landmark.firstAchievers = landmark.firstAchievers.filter((operator) => applicable[operator]);
    for (const facts of sharedNeeds(model, landmark.firstAchievers)) {
      if (facts.length > 1 && facts.some((fact) => numbers.has(String(fact)))) continue;
      landmarks[landmarkFor(facts)].neededFor.push(number);
    }
  }
  if (landmarks.length <= MAX_ORDERED)
    order(model, landmarks, (fact) => earlier(fact).flatMap((each) => numbers.get(String(each)) ?? []));
  return landmarks;
}

function order(model: Model, landmarks: Landmark[], naturallyBefore: (fact: number) => number[]): void {
  const ancestors = bitRows(landmarks.length, landmarks.length);
  const addOrder = (first: number, second: number): void => {
    if (first === second || has(ancestors[first], second) || has(ancestors[second], first)) return;
    landmarks[second].after.push(first);
    ancestors.forEach((row, number) => {
      if (number !== second && !has(row, second)) return;
      include(row, first);
      for (let word = 0; word < row.length; word++) row[word] |= ancestors[first][word];
    });
  };
  const justBefore = landmarks.map((): number[] => []);
  landmarks.forEach(({ facts, neededFor }, number) => {
    for (const later of neededFor) addOrder(number, later);
    if (facts.length === 1) for (const later of neededFor) justBefore[later].push(facts[0]);
  });
  const simple = [...landmarks.keys()].filter((number) => landmarks[number].facts.length === 1);
  for (const number of simple) for (const first of naturallyBefore(landmarks[number].facts[0])) addOrder(first, number);

  // Reasonable orders: a fact that must still hold once another is reached, and that reaching it destroys, comes second.
  const { compatible } = model;
  if (!compatible) return;
  const necessary = ancestors.map((row) => row.slice());
  for (const first of simple) {
    const [fact] = landmarks[first].facts;
    if (has(model.start, fact)) continue;
    const achievers = model.achievers[fact].map((operator) => model.operators[operator]);
    const sideEffects = achievers[0]?.adds.filter((added) => achievers.every(({ adds }) => adds.includes(added))) ?? [];
    const implied = [...sideEffects, ...justBefore[first]];
    for (const second of simple) {
      const { facts, isGoal, neededFor } = landmarks[second];
      if (has(model.start, facts[0]) && !isGoal) continue;
      if (!isGoal && !neededFor.some((later) => has(necessary[later], first))) continue;
      const destroyed =
        implied.some((other) => areMutex(compatible, other, facts[0])) ||
        achievers.every(({ deletes }) => deletes.includes(facts[0]));
      if (destroyed) addOrder(first, second);
    }
  }
}
