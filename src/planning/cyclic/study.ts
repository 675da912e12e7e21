// What the planner learns of a task before it searches: its products, locks, resources and conflicts.
import { ground } from "../pddl/ground.ts";
import { type Domain, supertypes } from "../pddl/syntax.ts";
import type { ProductOrder } from "./products.ts";
import { type Conflicts, findConflicts } from "./structure/conflicts.ts";
import { assignResources, findResources, type Resource } from "./structure/resources.ts";
import { analyse, type Shop } from "./structure/shop.ts";
import { type GroundWindow, groundWindows, type Window } from "./windows/windows.ts";

export interface Study {
  domain: Domain;
  order: ProductOrder;
  shop: Shop;
  resources: Resource[];
  /** For each action, the index of the resource that does it, or -1. */
  doers: number[];
  conflicts: Conflicts;
  /** Whether some action could work on two products at once, which a one-product task does not show. */
  entangled: boolean;
  /** As they were given, and for each product of the task. */
  givenWindows: readonly Window[];
  windows: GroundWindow[];
}

export function studyOf(domain: Domain, order: ProductOrder, givenWindows: readonly Window[] = []): Study {
  const shop = analyse(ground(domain, order.template), order.objects);
  const resources = findResources(shop);
  const kinds = shop.ofProduct.map((own) => (own ? "product" : "shared"));
  const types = order.template.objects
    .filter(({ name }) => order.objects.includes(name))
    .flatMap(({ type }) => [...supertypes(domain, type)]);
  const entangled = domain.actions.some(
    ({ parameters }) => parameters.filter((one) => one.types.some((type) => types.includes(type))).length > 1,
  );
  const doers = assignResources(shop, resources);
  const [conflicts, windows] = [findConflicts(shop, kinds), groundWindows(shop, givenWindows)];
  return { domain, order, shop, resources, doers, conflicts, entangled, givenWindows, windows };
}
