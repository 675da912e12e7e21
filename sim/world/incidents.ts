// What the simulator saw go wrong, in bounded memory.
import type { Incident, IncidentKind } from "../../src/model/scene.ts";

/** Of each kind. A fault in a cycle repeats with every part, and the first few hundred say all there is to say. */
const KEPT = 500;

export class IncidentLog {
  readonly kept: Incident[] = [];
  /** Counts those that were not kept too. */
  readonly totals = new Map<IncidentKind, number>();

  add(incident: Incident): void {
    const total = (this.totals.get(incident.kind) ?? 0) + 1;
    this.totals.set(incident.kind, total);
    if (total <= KEPT) this.kept.push(incident);
  }
}

export function millimetres(metres: number): string {
  return `${(metres * 1000).toFixed(1)} mm`;
}
