/* The clauses of a model with an attacker, or with a network that is honest. They describe every such run. */
import { checkpoint } from "../../../base/limits.js";
import { variablesFrom } from "../../../logic/substitution.js";
import { apply, type Sym, type Term, variable } from "../../../logic/term.js";
import type { ProcessModel } from "../../../model/process.js";
import { isTrivial } from "../../../search/correspondence/case.js";
import { HornEngine } from "../../../search/horn/engine.js";
import type { HornGoal } from "../../../search/horn/solution.js";
import { translate } from "../translate/translate.js";
import type { TranslationOrigin, Translation } from "../translate/translation.js";

/** The first solution's answer; `"never"` is certain. */
export type Finding = readonly Term[] | "never" | "unknown";

/** After so many, a derivation with hypotheses left counts as one. */
const MAX_DEEPENINGS = 8;
/** About how many term operations a step of the engine takes without making a term. */
const STEP = 100;

export class Network {
  readonly translation: Translation;
  private readonly engine: HornEngine;

  /**
   * An honest network passes messages on, regroups tuples and other data, and supplies public and fresh names. It
   * applies no other function. The model's first query names the events that may be asked about.
   */
  constructor(model: ProcessModel, kind: "honest" | "attacker") {
    this.translation = translate(model, { queries: [0], lemmas: [], precise: [], coarseNames: true });
    const { problem, runs, originOf } = this.translation;
    const clauses = problem.clauses
      .filter(({ conclusions: [{ symbol }] }, i) => kind === "attacker" || symbol === runs.end || isHonest(originOf(i)))
      .map((clause) => ({
        ...clause,
        hypotheses: clause.hypotheses.filter(({ symbol }) => !problem.blocking?.includes(symbol)),
      }));
    this.engine = new HornEngine({ ...problem, clauses, lemmas: [] });
  }

  /** Asks for the event's arguments. */
  goalFor(event: Sym): HornGoal {
    const answer = variablesFrom(0, event.arity);
    return { atoms: [apply(this.translation.runs.end, [apply(event, answer), variable(event.arity)])], answer };
  }

  *search(goal: HornGoal): Generator<undefined, Finding> {
    const solutions = this.engine.solve(goal);
    try {
      for (let deepenings = 0; ; yield) {
        checkpoint(STEP);
        const { done, value } = solutions.next();
        if (done) return value && !this.translation.incompleteness ? "never" : "unknown";
        if (value && (value.unresolved.every(isTrivial) || deepenings++ >= MAX_DEEPENINGS || !value.deepen()))
          return value.answer;
      }
    } finally {
      solutions.return(false);
    }
  }

  find(goal: HornGoal): Finding {
    for (const search = this.search(goal); ;) {
      const { done, value } = search.next();
      if (done) return value;
    }
  }
}

function isHonest(origin: TranslationOrigin): boolean {
  if (origin.kind !== "construct") return origin.kind !== "destruct";
  return origin.constructor.isData || origin.constructor.symbol.arity === 0;
}
