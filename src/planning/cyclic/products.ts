// Picks the products out of a PDDL problem: the one-product template, and the problem for the whole order.
import { type Domain, type Problem, supertypes } from "../pddl/syntax.ts";
import { formatAtom } from "../pddl/write.ts";
import type { Atom } from "../task.ts";
import { type ProductNames, productObjects } from "./plan.ts";

/** The problem has no products of the kind asked for. */
export class ProductError extends Error {}

export interface ProductOrder {
  template: Problem;
  /** The template's objects that make up one product. Empty if the products differ, and so have no template. */
  objects: string[];
  /** The products, where they differ. */
  unlike: string[];
  count: number;
  names: ProductNames;
}

/**
 * `productType` may list several types with commas. With a `count`, objects that are not alike together make one
 * product, such as a box and its lid. Without, the problem's own products are the order.
 */
export function readOrder(domain: Domain, problem: Problem, productType: string, count?: number): ProductOrder {
  const products = findProducts(domain, problem, productType);
  const alike = areAlike(problem, products);
  if (count === undefined && !alike)
    return { template: problem, objects: [], unlike: products, count: products.length, names: { stems: [] } };
  const objects = alike ? products.slice(0, 1) : products;
  const others = new Set(products.slice(objects.length));
  const template = copyProducts(problem, [...others], []);
  if (count === undefined)
    return { template, objects, unlike: [], count: products.length, names: { listed: products.map((one) => [one]) } };

  const taken = [...domain.constants, ...template.objects]
    .map(({ name }) => name)
    .filter((name) => !objects.includes(name));
  const stems: string[] = [];
  for (const { name, type } of objects.flatMap((one) => problem.objects.filter((object) => object.name === one))) {
    let stem = `${objects.length === 1 ? type : name}-`;
    while (
      stems.includes(stem) ||
      taken.some((other) => other.startsWith(stem) && /^\d+$/.test(other.slice(stem.length)))
    ) {
      stem += "no-";
    }
    stems.push(stem);
  }
  return { template, objects, unlike: [], count, names: { stems } };
}

/** The problem that the order's plan solves. */
export function orderProblem({ template, objects, count, names }: ProductOrder): Problem {
  if (objects.length === 0) return template;
  const copies = Array.from({ length: count }, (_, product) => productObjects(names, product));
  return copyProducts(template, objects, copies);
}

/** The same order as one problem, with no template. */
export function asWhole(order: ProductOrder, count: number): ProductOrder {
  const unlike = Array.from({ length: count }, (_, product) => productObjects(order.names, product)[0]);
  return { template: orderProblem({ ...order, count }), objects: [], unlike, count, names: { stems: [] } };
}

function findProducts(domain: Domain, problem: Problem, productType: string): string[] {
  return productType
    .toLowerCase()
    .split(",")
    .flatMap((wanted) => {
      const isProduct = ({ type }: { type: string }): boolean => supertypes(domain, type).has(wanted.trim());
      const found = problem.objects.filter(isProduct).map(({ name }) => name);
      if (found.length > 0) return found;
      const types = [...new Set(problem.objects.map(({ type }) => type))].sort().join(", ");
      const cause = domain.constants.some(isProduct)
        ? `the domain's constants of type "${wanted}" cannot be products; make them objects of the problem`
        : `the problem has no object of type "${wanted}". Its objects have the types: ${types || "none"}`;
      throw new ProductError(`${cause}.`);
    })
    .filter((name, index, all) => all.indexOf(name) === index);
}

/** Whether the problem says the same of each product, and never relates two of them. */
function areAlike({ objects, init, values, goal }: Problem, products: readonly string[]): boolean {
  const said = new Map(products.map((name): [string, string[]] => [name, []]));
  for (const { name, type } of objects) said.get(name)?.push(type);
  const statements: [unknown, Atom][] = [
    ...Object.entries({ init, ...goal }).flatMap(([kind, atoms]) => atoms.map((atom): [string, Atom] => [kind, atom])),
    ...values.map(({ term, value }): [number, Atom] => [value, term]),
  ];
  for (const [kind, { predicate, args }] of statements) {
    const named = new Set(args.filter((arg) => said.has(arg)));
    if (named.size > 1) return false;
    const pattern = formatAtom({ predicate, args: args.map((arg) => (named.has(arg) ? "?" : arg)) });
    for (const name of named) said.get(name)?.push(`${kind} ${pattern}`);
  }
  return new Set([...said.values()].map((lines) => [...new Set(lines)].sort().join())).size === 1;
}

/** Says of each copy what the problem says of `objects`, and leaves those out. */
function copyProducts(problem: Problem, objects: readonly string[], copies: readonly string[][]): Problem {
  const places = new Map(objects.map((name, index) => [name, index]));
  const copy = <Item>(
    items: Item[],
    names: (item: Item) => readonly string[],
    renamed: (item: Item, args: string[]) => Item,
  ) =>
    items.flatMap((item) => {
      if (!names(item).some((name) => places.has(name))) return [item];
      return copies.map((own) =>
        renamed(
          item,
          names(item).map((name) => own[places.get(name) ?? -1] ?? name),
        ),
      );
    });
  const atoms = (list: Atom[]): Atom[] =>
    copy(
      list,
      (atom) => atom.args,
      (atom, args) => ({ ...atom, args }),
    );
  return {
    ...problem,
    objects: copy(
      problem.objects,
      ({ name }) => [name],
      ({ type }, [name]) => ({ name, type }),
    ),
    init: atoms(problem.init),
    values: problem.values.flatMap(({ term, value }) => atoms([term]).map((each) => ({ term: each, value }))),
    goal: { needs: atoms(problem.goal.needs), forbids: atoms(problem.goal.forbids) },
  };
}
