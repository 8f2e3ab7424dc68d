/*
 * Solves the predicates that clauses define, backwards and breadth first, so that a clause that loops hides no answer.
 */
import { checkpoint } from "../../base/limits.js";
import { DIFFERS, EQUALS, headOf, type Node } from "../terms.js";
import type { Algebra } from "./algebra.js";
import type { Bindings } from "./rewriting.js";

/** A way in which an atom holds. One that is not sure stands for the ways that could not be looked into. */
export interface Answer {
  readonly bindings: Bindings;
  readonly isSure: boolean;
  /** The atoms of blocking predicates that it takes for granted. */
  readonly assumes: readonly Node[];
}

interface Subgoal {
  readonly atom: Node;
  readonly parent?: Subgoal;
}

const MAX_STEPS = 20_000;
const MAX_DEPTH = 400;

/** Of the blocking atoms exactly those in `granted` hold. Without it, any ground one may be assumed. */
export function* answers(
  algebra: Algebra,
  atom: Node,
  start: Bindings,
  granted?: ReadonlySet<Node>,
): Generator<Answer> {
  const { clauses, predicates } = algebra.model;
  const blocking = new Set(
    [...predicates.values()].flatMap(({ symbol, isBlocking }) => (isBlocking ? headOf(symbol) : [])),
  );
  const unsure: Answer = { bindings: start, isSure: false, assumes: [] };
  const queue = [{ goals: [{ atom }] as Subgoal[], bindings: start, assumes: [] as Node[], depth: 0 }];
  for (const { goals, bindings, assumes, depth } of queue) {
    checkpoint();
    if (goals.length === 0) {
      yield { bindings, isSure: true, assumes };
      continue;
    }
    const resolved = goals.map((goal) => algebra.resolve(goal.atom, bindings));
    const mustWait = ({ head, ground }: Node): boolean =>
      !ground && (head === DIFFERS || (!granted && blocking.has(head)));
    const chosen = resolved.findIndex((node) => !mustWait(node));
    if (chosen < 0 || depth > MAX_DEPTH || queue.length > MAX_STEPS) {
      yield unsure;
      continue;
    }
    const [goal, node, rest] = [goals[chosen], resolved[chosen], goals.toSpliced(chosen, 1)];
    const ways: [lefts: readonly Node[], rights: readonly Node[], subgoals: Node[]][] = [];
    if (node.head === EQUALS) ways.push([[node.args[0]], [node.args[1]], []]);
    else if (node.head === DIFFERS) {
      if (node.args[0] !== node.args[1]) ways.push([[], [], []]);
      if (!algebra.theory.isExact && ways.pop()) yield unsure;
    } else if (blocking.has(node.head)) {
      for (const other of granted ?? [node]) ways.push([[node], [other], []]);
    } else if (!recurs(algebra, node, goal.parent, bindings)) {
      for (const { hypotheses, conclusions } of clauses) {
        if (headOf(conclusions[0].symbol) !== node.head) continue;
        const atoms = [conclusions[0], ...hypotheses].map((term) => algebra.term(term));
        const renaming = algebra.renaming(atoms);
        const [conclusion, ...subgoals] = atoms.map((each) => algebra.resolve(each, renaming));
        ways.push([[node], [conclusion], subgoals]);
      }
    }
    for (const [lefts, rights, subgoals] of ways) {
      const { found, isComplete } = algebra.unify(lefts, rights, bindings);
      if (!isComplete) yield unsure;
      const next = [...subgoals.map((each) => ({ atom: each, parent: goal })), ...rest];
      const more = blocking.has(node.head) ? [...assumes, node] : assumes;
      for (const unifier of found) queue.push({ goals: next, bindings: unifier, assumes: more, depth: depth + 1 });
    }
  }
}

/** A shortest proof has no atom above itself. */
function recurs(algebra: Algebra, node: Node, parent: Subgoal | undefined, bindings: Bindings): boolean {
  for (let above = parent; above; above = above.parent) if (algebra.resolve(above.atom, bindings) === node) return true;
  return false;
}

export function firstSure<Item extends { readonly isSure: boolean }>(items: Iterable<Item>): Item | undefined {
  for (const item of items) if (item.isSure) return item;
  return undefined;
}

export function isEmpty(items: Iterator<unknown>): boolean {
  return items.next().done === true;
}
