// The atoms of a cell's planning task, in PDDL. Users' names can be any text, so each gets a plain, unique stand-in.

export const PRODUCT_TYPE = "part";

export const PREDICATES = [
  "(arm-at ?a - arm ?s - spot)",
  "(hand-free ?a - arm)",
  "(holds ?a - arm ?p - part)",
  "(holds-component ?a - arm ?c - component)",
  "(waiting ?p - part)",
  "(part-at ?p - part ?s - station)",
  "(occupied ?s - station)",
  "(done ?p - part ?o - operation)",
  "(delivered ?p - part)",
  "(scrapped ?p - part)",
  "(zone-free ?z - zone)",
];

export const TYPES = ["arm", "spot", "station", "component", "operation", "zone"] as const;
type Type = (typeof TYPES)[number];

export class Names {
  private readonly taken = new Set(["and", "not", "either", "object", "number", "at", "over", PRODUCT_TYPE, ...TYPES]);

  /** A PDDL name that looks like `text`, and that was not given before. */
  fresh(text: string): string {
    const plain = text
      .normalize("NFKD")
      .toLowerCase()
      .replace(/\p{M}/gu, "")
      .replace(/[^a-z0-9]+/g, "-")
      .replace(/^-|-$/g, "");
    // Products are numbered copies of `part`, so no other name may look like one.
    const base = /^[a-z]/.test(plain) && !/^part[-_]?\d/.test(plain) ? plain : `n-${plain || 0}`;
    let name = base;
    for (let copy = 2; this.taken.has(name); copy++) name = `${base}-x${copy}`;
    this.taken.add(name);
    return name;
  }
}

/** By type, each thing's own name and its stand-in. */
export type Constants = [Type, [string, string][]][];

export class Vocabulary {
  private readonly known: Map<Type, Map<string, string>>;
  private readonly names = new Names();

  /** With `constants`, it speaks of those things as before, and must be asked about no others. */
  constructor(constants: Constants = TYPES.map((type) => [type, []])) {
    this.known = new Map(constants.map(([type, entries]) => [type, new Map(entries)]));
  }

  get constants(): Constants {
    return [...this.known].map(([type, entries]) => [type, [...entries]]);
  }

  armAt(arm: string, spot: { name: string; joints: readonly number[] }): string {
    return `(arm-at ${this.constant("arm", arm)} ${this.constant("spot", `${arm} ${spot.name}`, JSON.stringify([arm, spot.name, spot.joints]))})`;
  }

  handFree(arm: string): string {
    return `(hand-free ${this.constant("arm", arm)})`;
  }

  holdsPart(arm: string): string {
    return `(holds ${this.constant("arm", arm)} ?p)`;
  }

  holdsComponent(arm: string, component: string): string {
    return `(holds-component ${this.constant("arm", arm)} ${this.constant("component", component)})`;
  }

  partAt(station: string): string {
    return `(part-at ?p ${this.constant("station", station)})`;
  }

  occupied(station: string): string {
    return `(occupied ${this.constant("station", station)})`;
  }

  done(operation: string): string {
    return `(done ?p ${this.constant("operation", operation)})`;
  }

  /** The least lag between two operations has passed. */
  waited(earlier: string, later: string): string {
    return `(done ?p ${this.constant("operation", `wait for ${later}`, `${earlier}\n${later}`)})`;
  }

  /** A new zone each time. */
  zone(name: string): string {
    return `(zone-free ${this.constant("zone", name, String(this.known.get("zone")?.size))})`;
  }

  private constant(type: Type, text: string, key: string = text): string {
    const known = this.known.get(type);
    const name = known?.get(key) ?? this.names.fresh(text);
    known?.set(key, name);
    return name;
  }
}
