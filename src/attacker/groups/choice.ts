import type { TermPair } from "../../algebra/xor-unification.js";
import type { Term } from "../../logic/term.js";
import type { Intruder } from "./intruder.js";
import type { Knowledge } from "./knowledge.js";
import type { Source } from "./sources.js";
import type { DeductionGoal } from "./system.js";

/** One way on from a goal: the goals that replace it, once the equations are solved and the source is reached. */
export interface Choice {
  readonly goals: readonly Omit<DeductionGoal, "stage">[];
  readonly equations?: readonly TermPair[];
  readonly source?: Source;
  readonly unused?: number;
}

/** What the rules see of a system from one of its goals. */
export interface Situation {
  readonly intruder: Intruder;
  readonly goal: DeductionGoal;
  readonly knowledge: Knowledge;
  readonly sources: readonly Source[];
  /** The variables that are solved at the goal's stage. */
  readonly solved: readonly Term[];
  readonly unused: number;
  /** Says why some solutions may be missed. */
  miss(reason: string): void;
}
