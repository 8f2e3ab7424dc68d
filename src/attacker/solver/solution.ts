/* A solved system as a run: its steps and deductions in one line, and values for what the constraints leave open. */
import { Rational } from "../../algebra/rational.js";
import type { Term } from "../../logic/term.js";
import type { Bindings } from "../symbolic/bindings.js";
import type { Disequation, Step } from "./program.js";
import type { System } from "./system.js";

export interface Solution {
  /** The position of the goal's case that it meets. */
  readonly goal: number;
  readonly steps: readonly Step[];
  /** What the attacker deduces, each message after those that it is made from. */
  readonly deductions: readonly Term[];
  readonly differ: readonly Disequation[];
  readonly withheld: readonly Term[];
  /** The variables that are left may be any distinct fresh values of the attacker's. */
  value(term: Term): Term;
}

/** `bindings` extend the system's, and have the `numbers` in them. */
export function solutionOf(system: System, bindings: Bindings, numbers: ReadonlyMap<Term, Rational>): Solution {
  const { normal, numbers: arithmetic } = system.attacker.theory;
  const order = system.order.copy();
  const timed = system.steps.flatMap((step) => {
    if (!step.time) return [];
    const { offset, unknown } = arithmetic!.read(system.value(step.time))!;
    return {
      node: system.nodeOf(step)!,
      time: new Rational(offset).plus(unknown ? numbers.get(unknown)! : new Rational(0n)),
    };
  });
  for (const early of timed)
    for (const late of timed) if (early.time.compare(late.time) < 0) order.addEdge(early.node, late.node);

  const stepAt = new Map(system.steps.map((step) => [system.nodeOf(step)!, step]));
  const nodes = Array.from({ length: order.size }, (_, node) => node);
  const line = new Set<number>();
  const waitsFor = (node: number): number[] => nodes.filter((other) => !line.has(other) && order.precedes(other, node));
  const add = (node: number): void => {
    if (line.has(node)) return;
    const step = stepAt.get(node);
    if (step?.parent) add(system.nodeOf(step.parent)!);
    waitsFor(node).forEach(add);
    if (line.has(node)) return;
    line.add(node);
    // A run reads best if each agent answers at once.
    for (const [next, { parent, effect }] of stepAt)
      if (step && parent === step && !effect.needs?.length && waitsFor(next).length === 0) add(next);
  };
  nodes.forEach(add);

  const known = new Map<Term, Term>();
  const value = (term: Term): Term => (normal ?? ((it) => it))(bindings.resolve(term, known));
  // A chain may pass through a message that is no part of anything sent, which deduction alone would not think of.
  const messagesAt = new Map(system.constraints.map(({ node, chain = [], message }) => [node, [...chain, message]]));
  return {
    goal: system.goal,
    steps: [...line].flatMap((node) => stepAt.get(node) ?? []),
    deductions: [...line].flatMap((node) => messagesAt.get(node) ?? []).map(value),
    differ: system.differ,
    withheld: [...new Set(system.withheld.map(value))],
    value,
  };
}
