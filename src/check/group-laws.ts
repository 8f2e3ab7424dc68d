/* Finds the groups, homomorphisms and exponentiations whose laws are among some equations. */
import { checkpoint } from "../base/limits.js";
import { type Node, type Nodes, SUM } from "./terms.js";

export interface NodeEquation {
  readonly left: Node;
  readonly right: Node;
}

/** Heads. Xor is the group whose `times` is `SUM`. */
export interface GroupHeads {
  readonly times: string;
  readonly inverse?: string;
  readonly unit: Node;
}

export interface HomomorphismHeads {
  readonly head: string;
  readonly from: GroupHeads;
  readonly to: GroupHeads;
}

export interface ExponentiationHeads {
  readonly group: GroupHeads;
  /** `h`, if `exp(h(X), Y) = h(X * Y)`. */
  readonly link?: HomomorphismHeads;
}

export type Meaning =
  /** The product of its arguments, to this power: the product, the inverse, the unit, or a symbol defined as a power. */
  | { readonly kind: "product"; readonly group: GroupHeads; readonly power: bigint }
  | ({ readonly kind: "homomorphism" } & HomomorphismHeads)
  | ({ readonly kind: "exponentiation" } & ExponentiationHeads);

export function keyOf(head: string, arity: number): string {
  return head === SUM ? head : `${arity} ${head}`;
}

/** By `keyOf`. A symbol gets a meaning only if each law of that meaning is an instance of an equation. */
export function meaningsOf(nodes: Nodes, equations: readonly NodeEquation[]): Map<string, Meaning> {
  const [x, y, z] = [0, 1, 2].map((number) => nodes.variable(number));
  const call = (head: string, ...args: Node[]): Node => nodes.apply(head, args);
  const sides = equations.flatMap(({ left, right }) => [
    [left, right],
    [right, left],
  ]);
  const isFunction = ({ head, args }: Node, arity: number): boolean =>
    head.startsWith("function ") && args.length === arity;
  const heads = (arity: number): Set<string> =>
    new Set(sides.flatMap(([side]) => (isFunction(side, arity) ? side.head : [])));
  const commutative = new Set([SUM]);
  const holds = (...law: [Node, Node]): boolean => sides.some((given) => matches(given, law, new Map(), commutative));
  for (const head of heads(2)) if (holds(call(head, x, y), call(head, y, x))) commutative.add(head);

  const xor: GroupHeads = { times: SUM, unit: call(SUM) };
  const meanings = new Map<string, Meaning>([[SUM, { kind: "product", group: xor, power: 1n }]]);
  const groups = [xor];
  for (const [left, unit] of sides) {
    const [times, inverse] = [left.head, left.args.find((arg) => isFunction(arg, 1))?.head];
    if (!isFunction(left, 2) || !commutative.has(times) || !inverse || !isFunction(unit, 0)) continue;
    const keys = [keyOf(times, 2), keyOf(unit.head, 0), keyOf(inverse, 1)];
    const isAssociative = holds(call(times, call(times, x, y), z), call(times, x, call(times, y, z)));
    if (keys.some((key) => meanings.has(key)) || !isAssociative) continue;
    if (!holds(call(times, x, unit), x) || !holds(call(times, x, call(inverse, x)), unit)) continue;
    const group = { times, inverse, unit };
    groups.push(group);
    keys.forEach((key, i) => meanings.set(key, { kind: "product", group, power: i === 2 ? -1n : 1n }));
  }

  for (let known = 0; known < meanings.size;) {
    known = meanings.size;
    for (const [left, right] of sides) {
      const meaning = meanings.get(keyOf(right.head, right.args.length));
      const key = keyOf(left.head, 1);
      if (!isFunction(left, 1) || left.args[0].variable < 0 || meanings.has(key) || meaning?.kind !== "product")
        continue;
      const power = powerIn(right, left.args[0], meaning.group, meanings);
      if (power !== undefined && meaning.group !== xor) meanings.set(key, { ...meaning, power });
    }
  }

  const homomorphisms: HomomorphismHeads[] = [];
  for (const head of heads(1)) {
    for (const from of groups) {
      for (const to of groups) {
        if (meanings.has(keyOf(head, 1)) || (from === xor) !== (to === xor)) continue;
        if (!holds(call(head, call(from.times, x, y)), call(to.times, call(head, x), call(head, y)))) continue;
        homomorphisms.push({ head, from, to });
        meanings.set(keyOf(head, 1), { kind: "homomorphism", head, from, to });
      }
    }
  }

  let spareLink = homomorphisms.length === 1 ? homomorphisms[0] : undefined;
  for (const exp of heads(2)) {
    for (const group of groups) {
      const multiplies = holds(call(exp, call(exp, x, y), z), call(exp, x, call(group.times, y, z)));
      if (meanings.has(keyOf(exp, 2)) || !multiplies || !holds(call(exp, x, group.unit), x)) continue;
      const h = spareLink && new Set([spareLink.from, spareLink.to, group]).size === 3 ? spareLink.head : undefined;
      const link = h && holds(call(exp, call(h, x), y), call(h, call(group.times, x, y))) ? spareLink : undefined;
      if (link) spareLink = undefined;
      meanings.set(keyOf(exp, 2), { kind: "exponentiation", group, link });
    }
  }
  return meanings;
}

/** The power of the variable that the term is, if it is made of nothing else. */
function powerIn(
  term: Node,
  base: Node,
  group: GroupHeads,
  meanings: ReadonlyMap<string, Meaning>,
): bigint | undefined {
  checkpoint();
  if (term === base) return 1n;
  const meaning = meanings.get(keyOf(term.head, term.args.length));
  if (meaning?.kind !== "product" || meaning.group !== group) return undefined;
  let total = 0n;
  for (const arg of term.args) {
    const power = powerIn(arg, base, group, meanings);
    if (power === undefined) return undefined;
    total += power;
  }
  return total * meaning.power;
}

/** Whether one substitution turns each pattern into its target, up to the order of commutative symbols' arguments. */
function matches(
  patterns: readonly Node[],
  targets: readonly Node[],
  values: ReadonlyMap<Node, Node>,
  commutative: ReadonlySet<string>,
): boolean {
  checkpoint();
  if (patterns.length === 0) return true;
  const [[pattern, ...morePatterns], [target, ...moreTargets]] = [patterns, targets];
  if (pattern.variable >= 0) {
    const isFree = (values.get(pattern) ?? target) === target;
    return isFree && matches(morePatterns, moreTargets, new Map(values).set(pattern, target), commutative);
  }
  if (pattern.head !== target.head || pattern.args.length !== target.args.length) return false;
  const commutes = commutative.has(target.head) && target.args.length === 2;
  return [target.args, ...(commutes ? [target.args.toReversed()] : [])].some((args) =>
    matches([...pattern.args, ...morePatterns], [...args, ...moreTargets], values, commutative),
  );
}
