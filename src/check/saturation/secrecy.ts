/* A saturated set proves a query secure if neither it nor a contradiction has a solved clause. */
import type { SaturatedSet } from "../../evidence/saturated-set.js";
import type { CompiledTheory, Problem, Query } from "../../logic/problem.js";
import { type Node, Nodes } from "../terms.js";
import { refuse, type Untrusted } from "../untrusted.js";
import { checkSaturation, type Saturation } from "./saturation.js";

/** The table of variants for a problem's equations, if they have one. The checker trusts it. */
export type Compiler = (equations: Problem["equations"]) => CompiledTheory | undefined;

/** The set that was checked last, with its JSON text: one set often serves many queries. */
const checked = new WeakMap<Problem, { readonly text: string; readonly saturation: Saturation }>();

export function checkSecrecy(problem: Problem, query: Query, set: Untrusted<SaturatedSet>, compile?: Compiler): void {
  const hasEquations = problem.equations.length > 0;
  const text = JSON.stringify(set);
  if (checked.get(problem)?.text !== text) {
    const table = hasEquations ? compile?.(problem.equations) : undefined;
    checked.set(problem, { text, saturation: checkSaturation(problem, JSON.parse(text), new Nodes(), table) });
  }
  const { saturation } = checked.get(problem)!;
  const requireUnsolved = (atoms: readonly Node[]): void => {
    if (saturation.solutions({ atoms, answer: [] }, 0).length > 0) refuse("the set derives its goal");
  };
  requireUnsolved([saturation.contradiction]);
  const atoms = query.atoms?.map(saturation.logic.read);
  if (!atoms) return;
  if (!hasEquations) return requireUnsolved(atoms);
  const goal = saturation.atomNamed(set.variantGoal, []);
  saturation.require(atoms, goal);
  requireUnsolved([goal]);
}
