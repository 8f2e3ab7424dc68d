import { type Recognised, recogniseGroups } from "../../../algebra/theories/recognition.js";
import { intruderOf } from "../../../attacker/groups/process.js";
import { RunSearch } from "../../../attacker/groups/runs.js";
import type { Effect, Program } from "../../../attacker/solver/program.js";
import { type Accept, search, type Searched } from "../../../attacker/solver/search.js";
import type { AttackerTheory } from "../../../attacker/solver/theory.js";
import { exactTheoryOf } from "../../../attacker/symbolic/exact-theory.js";
import { GroupUnifier } from "../../../attacker/symbolic/group-unifier.js";
import { NO_EQUATIONS } from "../../../attacker/symbolic/unifier.js";
import { nameOfStatement } from "../../../logic/problem.js";
import type { Sym } from "../../../logic/term.js";
import type { ProcessModel } from "../../../model/process.js";
import { Equations } from "./equations.js";
import { theoryOf } from "./theory.js";

/** How the steps of a model are made and searched, which depends on its equations. */
export interface Method {
  readonly equations: Equations;
  readonly theory: AttackerTheory;
  search<Result extends object>(
    program: Program,
    goal: readonly Effect[],
    accept: Accept<Result>,
  ): Generator<undefined, Searched<Result>>;
}

/** Or why there is none. */
export function methodFor(model: ProcessModel): Method | string {
  const groups = recogniseGroups(model);
  if (groups) return methodForGroups(model, groups);
  const exact = exactTheoryOf(model);
  if ("why" in exact) return `the equation at ${nameOfStatement(exact.equation)} ${exact.why}`;
  const equations = new Equations(model.signature, exact);
  const theory = theoryOf(model, equations);
  return { equations, theory, search: (program, goal, accept) => search(program, theory, goal, accept) };
}

function methodForGroups(model: ProcessModel, groups: Recognised): Method {
  const unifier = new GroupUnifier(groups);
  const overrides = { unifier, permuting: unifier, normal: unifier.normal };
  const equations = Object.assign(new Equations(model.signature, NO_EQUATIONS), overrides);
  const isGrouped = (symbol: Sym): boolean => groups.algebra.theoryOf(symbol) !== undefined;
  const free = theoryOf(model, equations);
  const theory = {
    ...free,
    isFlexible: isGrouped,
    mayCollapse: isGrouped,
    isData: (symbol: Sym) => free.isData(symbol) && !isGrouped(symbol),
  };
  const { intruder, gap } = intruderOf(model, groups);
  return {
    equations,
    theory,
    *search(program, goal, accept) {
      const result = yield* new RunSearch(program, theory, intruder, accept).run(goal);
      return { ...result, gap: gap ?? unifier.gap ?? result.gap };
    },
  };
}
