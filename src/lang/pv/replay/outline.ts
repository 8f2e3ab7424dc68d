/* The visits that some proofs ask for, with their variables still open, so that sessions can be made to agree. */
import { checkpoint } from "../../../base/limits.js";
import { apply, type Term } from "../../../logic/term.js";
import type { Visit } from "./schedule.js";

export interface Outline {
  readonly visits: readonly Visit[];
  readonly learns: readonly Term[];
  /** Disequalities and arithmetic. */
  readonly constraints: readonly Term[];
}

/** Syntactic unification on shared terms. A sum is unified only with a variable or itself. */
export class Unifier {
  private readonly values = new Map<number, Term>();
  private resolved = new Map<Term, Term>();

  get isEmpty(): boolean {
    return this.values.size === 0;
  }

  /** Changes nothing if it fails. Variables on the left are bound first. */
  unify(lefts: readonly Term[], rights: readonly Term[]): boolean {
    const bound: number[] = [];
    const seen = new Set<string>();
    const pairs = lefts.map((left, i) => [left, rights[i]]);
    const fits = (left: Term, right: Term): boolean => {
      if (left.variable < 0 && right.variable >= 0) return fits(right, left);
      if (left.variable >= 0) {
        if (this.occurs(left, right, new Set())) return false;
        this.values.set(left.variable, right);
        return bound.push(left.variable) > 0;
      }
      if (left.symbol !== right.symbol || left.symbol.kind === "xor") return false;
      if (seen.size < seen.add(`${left.id} ${right.id}`).size)
        left.args.forEach((arg, i) => pairs.push([arg, right.args[i]]));
      return true;
    };
    for (const pair of pairs) {
      checkpoint();
      const [left, right] = pair.map((term) => this.follow(term));
      if (left === right || fits(left, right)) continue;
      for (const variable of bound) this.values.delete(variable);
      return false;
    }
    if (bound.length > 0) this.resolved = new Map();
    return true;
  }

  resolve(term: Term): Term {
    if (term.ground) return term;
    let result = this.resolved.get(term);
    if (!result) {
      const next = this.follow(term);
      result =
        next.variable >= 0
          ? next
          : apply(
              next.symbol,
              next.args.map((arg) => this.resolve(arg)),
            );
      this.resolved.set(term, result);
    }
    return result;
  }

  instance({ visits, learns, constraints }: Outline): Outline {
    const all = (terms: readonly Term[]): Term[] => terms.map((term) => this.resolve(term));
    const distinct = new Map<string, Visit>();
    for (const { point, sessions, values } of visits) {
      const visit = { point, sessions: all(sessions), values: values && all(values) };
      distinct.set(`${placeOfVisit(visit)} ${visit.values?.map(({ id }) => id)}`, visit);
    }
    return { visits: [...distinct.values()], learns: [...new Set(all(learns))], constraints: all(constraints) };
  }

  private follow(term: Term): Term {
    let current = term;
    while (this.values.has(current.variable)) current = this.values.get(current.variable)!;
    return current;
  }

  private occurs(variable: Term, term: Term, seen: Set<Term>): boolean {
    const current = this.follow(term);
    if (current.ground || seen.has(current)) return false;
    seen.add(current);
    return current === variable || current.args.some((arg) => this.occurs(variable, arg, seen));
  }
}

/** Gives the values that one session takes at one point a common instance where they have one. */
export function reconciled(start: Outline): { outline: Outline; conflicts: number } {
  for (let outline = start; ;) {
    const unifier = new Unifier();
    const first = new Map<string, readonly Term[]>();
    let conflicts = 0;
    for (const visit of outline.visits) {
      const [place, { values }] = [placeOfVisit(visit), visit];
      if (values && !first.has(place)) first.set(place, values);
      else if (values && !unifier.unify(values, first.get(place)!)) conflicts++;
    }
    if (unifier.isEmpty) return { outline, conflicts };
    outline = unifier.instance(outline);
  }
}

export function placeOfVisit({ point, sessions }: Visit): string {
  return `${point} ${sessions.map(({ id }) => id)}`;
}
