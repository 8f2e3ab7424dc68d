import { renumbering, type Substitution } from "../../logic/substitution.js";
import { subterms, variablesOf } from "../../logic/subterms.js";
import { type Term, variable } from "../../logic/term.js";
import type { Step } from "../solver/program.js";
import type { DeducibilityConstraint, System as Run } from "../solver/system.js";
import type { Intruder } from "./intruder.js";
import type { ConstraintSolver } from "./solver.js";
import { type System, widened } from "./system.js";

/** The steps in one line, with values for the unknowns. In the values, variable `n` is unknown `n` or a new one. */
export interface Interleaving {
  readonly steps: readonly Step[];
  readonly unknowns: readonly Term[];
  readonly values: readonly Term[];
}

/** The orders of a run's steps in which the attacker has all that it needs. Each prefix is solved once. */
export class Interleavings {
  private readonly sent = new Map<Step, Term>();
  private readonly unknowns: readonly Term[];
  private readonly numbering: Substitution;

  constructor(
    private readonly run: Run,
    heard: readonly Step[],
    private readonly intruder: Intruder,
    private readonly solver: ConstraintSolver,
  ) {
    for (const step of run.steps)
      if (step.sends && (!step.whenHeard || heard.includes(step))) this.sent.set(step, run.value(step.sends));
    const numbers = variablesOf([...this.sent.values(), ...run.constraints.map(({ message }) => run.value(message))]);
    this.unknowns = numbers.map(variable);
    this.numbering = renumbering(numbers) ?? [];
  }

  /** With a pause after each step of the solver. */
  solved(): Generator<Interleaving | undefined> {
    // The attacker has a name of its own, and so the unit of each group that it can compute in.
    const frame = [this.intruder.algebra.signature.constant("@own")];
    return this.extend(
      widened({ frame, goals: [], values: [], uses: [] }, this.unknowns.length),
      [],
      this.run.constraints,
    );
  }

  private *extend(
    start: System,
    earlier: readonly Step[],
    constraints: readonly DeducibilityConstraint[],
  ): Generator<Interleaving | undefined> {
    const { run, unknowns } = this;
    const precedes = (node: number, step: Step): boolean => run.order.precedes(node, run.nodeOf(step)!);
    const [steps, frame] = [[...earlier], [...start.frame]];
    const waiting = (): Step[] => run.steps.filter((step) => !steps.includes(step));
    const ready = (): Step[] =>
      waiting().filter((step) => !waiting().some((other) => precedes(run.nodeOf(other)!, step)));
    const constraintsOf = (step: Step): DeducibilityConstraint[] =>
      constraints.filter(({ node }) => precedes(node, step));
    // It never hurts the attacker to be sent a message early.
    const free = (): Step | undefined => ready().find((step) => constraintsOf(step).length === 0);
    for (let step = free(); step; step = free()) {
      steps.push(step);
      if (this.sent.has(step)) frame.push(this.instance(this.sent.get(step)!, start));
    }
    if (constraints.length === 0) return yield { steps, unknowns, values: start.values.slice(0, unknowns.length) };

    // Nor to answer late where that leads to no message.
    const leadsOn = (step: Step): boolean =>
      [...this.sent.keys()].some((later) => later === step || precedes(run.nodeOf(step)!, later));
    const useful = ready().filter(leadsOn);
    for (const met of useful.length > 0 ? useful.map(constraintsOf) : [constraints]) {
      const goals = met.map(({ message }) => ({ term: this.instance(run.value(message), start), stage: frame.length }));
      const rest = constraints.filter((constraint) => !met.includes(constraint));
      const system = { ...start, frame, goals: [...start.goals, ...goals] };
      // Under a homomorphism the solver may need a later goal to refute an earlier one.
      const waits = rest.length > 0 && this.intruder.homomorphisms.length > 0;
      for (const solved of waits ? [system] : this.solver.solve(system)) {
        if (solved) yield* this.extend(solved, steps, rest);
        else yield;
      }
    }
  }

  private instance(term: Term, { values }: System): Term {
    const { algebra } = this.intruder;
    return algebra.instance(algebra.instance(term, this.numbering), values);
  }
}

/** A run reads better without the factors and exponents that the attacker was free to choose. */
export function withUnits({ algebra, groups, exponentiations }: Intruder, interleaving: Interleaving): Interleaving {
  const units: Term[] = [];
  const needed = new Set(interleaving.values);
  for (const { symbol, args } of subterms(interleaving.values)) {
    const group = groups.find((each) => each.interprets(symbol));
    const exponents = exponentiations.find((each) => each.interprets(symbol))?.group;
    for (const [i, arg] of args.entries()) {
      const unit = (group ?? (i === 1 ? exponents : undefined))?.unit;
      if (!unit) needed.add(arg);
      else if (arg.variable >= 0) units[arg.variable] = unit;
    }
  }
  const values = units.map((unit, index) => (needed.has(variable(index)) ? undefined : unit));
  return { ...interleaving, values: interleaving.values.map((value) => algebra.instance(value, values)) };
}
