// The figures of production, as the panel and `report` get them. Times are seconds since 1970, and durations seconds.

/** `from` is inside the period, and so is `to`. An absent end is the journal's own. */
export interface Period {
  from?: number;
  to?: number;
}

/** The mean over one good part, or over several neighbours where the period has too many to draw. */
export interface CyclePoint {
  /** When the last of them left the cell. */
  time: number;
  parts: number;
  /** Running time since the good part before. Downtime is left out. */
  actual: number;
  planned: number;
}

export interface Downtime {
  /** An alarm's code, or `operator-hold`, `operator-suspend`, `operator-abort`, `controller-lost` or `start-up`. */
  cause: string;
  seconds: number;
  count: number;
}

/** The ratios are from 0 to 1, and null where there is nothing to divide by. */
export interface Figures {
  from: number;
  to: number;
  good: number;
  scrapped: number;
  oee: number | null;
  /** `runTime` / `productionTime`. */
  availability: number | null;
  /** `idealTime` / `runTime`, and at most 1. */
  performance: number | null;
  quality: number | null;
  /** While the cell ran, or should have. */
  productionTime: number;
  runTime: number;
  /** The planned cycle times of all the parts, good or scrapped. */
  idealTime: number;
  /** Oldest first, and at most 200. */
  cycles: CyclePoint[];
  /** Longest first. They add up to `productionTime` less `runTime`. */
  downtime: Downtime[];
}

export interface AlarmRecord {
  id: number;
  time: number;
  code: string;
  device: string;
  message: string;
  remedy: string;
  /** What the cell did: retry, scrap, suspend, hold or abort. */
  reaction: string;
  serial: number | null;
}

export interface PartRecord {
  serial: number;
  order: number;
  part: string;
  revision: string;
  status: "in-cell" | "good" | "scrapped";
  location: string;
  /** Why it is scrap, if it is. */
  scrap: string | null;
  started: number;
  ended: number | null;
}

export interface StepRecord {
  device: string;
  kind: string;
  label: string;
  planned: number;
  started: number;
  ended: number | null;
  /** Null while it is under way or in doubt. */
  outcome: "done" | "failed" | "interrupted" | null;
}

export interface PartHistory extends PartRecord {
  /** The operations that it has had. */
  done: string[];
  /** Both oldest first. */
  steps: StepRecord[];
  alarms: AlarmRecord[];
}

/** One step of the cycle, over its latest runs. `planned` and `actual` are means. */
export interface StepTimes {
  device: string;
  label: string;
  runs: number;
  planned: number;
  actual: number;
  longest: number;
}

/** What can be had as CSV. `summary` is one row, with the counts and OEE. */
export const TABLES = ["summary", "parts", "cycles", "downtime", "alarms", "commands"] as const;
export type Table = (typeof TABLES)[number];
