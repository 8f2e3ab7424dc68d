/* Quick matching modulo xor. Every match that it finds is one, but it may miss some, which only keeps more clauses. */
import { substitute } from "../../../logic/substitution.js";
import { sum, summands, type Term } from "../../../logic/term.js";
import type { Clause } from "./clause.js";

const MAX_STEPS = 3000;

/** The targets' variables are left alone, even if the patterns have the same. */
export class Matcher {
  readonly values: (Term | undefined)[] = [];
  private readonly trail: number[] = [];
  /** Patterns that are sums, with their targets. They wait until other matches have bound more of their variables. */
  private readonly sums: (readonly [Term, Term])[] = [];
  private steps = 0;

  /** Whether the pattern matches in a way for which `next` holds. If not, all is as it was before. */
  attempt(pattern: Term, target: Term, next: () => boolean): boolean {
    if (++this.steps > MAX_STEPS) return false;
    const [bound, waiting] = [this.trail.length, this.sums.length];
    if (this.match(pattern, target) && next()) return true;
    while (this.trail.length > bound) this.values[this.trail.pop()!] = undefined;
    this.sums.length = waiting;
    return false;
  }

  /** Matches the sums that wait, from that position on, and then asks `next`. */
  settle(next: () => boolean, position = 0): boolean {
    if (position === this.sums.length) return next();
    const [pattern, target] = this.sums[position];
    const { signature } = pattern.symbol;
    const open = pattern.args.filter((part) => !this.isBound(part));
    const known = pattern.args.flatMap((part) => (open.includes(part) ? [] : substitute(part, this.values)));
    const rest = sum(signature, [target, ...known]);
    if (open.length === 0) return rest === signature.zero && this.settle(next, position + 1);
    const first = open.find(({ variable }) => variable < 0) ?? open[0];
    const others = sum(
      signature,
      open.filter((part) => part !== first),
    );
    const whole = first.variable < 0 ? [] : [rest, signature.zero];
    return (open.length === 1 ? [rest] : [...summands(rest), ...whole]).some((part) =>
      this.attempt(first, part, () =>
        this.attempt(others, sum(signature, [rest, part]), () => this.settle(next, position + 1)),
      ),
    );
  }

  /** Each pattern matches one of the targets, and they need not differ. */
  each(patterns: readonly Term[], targets: readonly Term[], next: () => boolean, position = 0): boolean {
    if (position === patterns.length) return this.settle(next);
    const more = (): boolean => this.each(patterns, targets, next, position + 1);
    return targets.some((target) => this.attempt(patterns[position], target, more));
  }

  isBound(term: Term): boolean {
    if (term.ground) return true;
    return term.variable >= 0 ? this.values[term.variable] !== undefined : term.args.every((arg) => this.isBound(arg));
  }

  private match(pattern: Term, target: Term): boolean {
    if (pattern.ground) return pattern === target;
    if (pattern.variable >= 0) {
      if (this.values[pattern.variable]) return this.values[pattern.variable] === target;
      this.values[pattern.variable] = target;
      this.trail.push(pattern.variable);
      return true;
    }
    if (pattern.symbol.kind === "xor") return this.sums.push([pattern, target]) > 0;
    if (pattern.symbol !== target.symbol) return false;
    for (let i = 0; i < pattern.args.length; i++) if (!this.match(pattern.args[i], target.args[i])) return false;
    return true;
  }
}

/** The values with which the pattern is the target. */
export function matchOf(pattern: Term, target: Term): (Term | undefined)[] | undefined {
  if (!mayUnify(pattern, target)) return undefined;
  const matcher = new Matcher();
  return matcher.attempt(pattern, target, () => matcher.settle(() => true)) ? matcher.values : undefined;
}

/** A necessary condition for a common instance. */
export function mayUnify(left: Term, right: Term): boolean {
  if (left === right || left.variable >= 0 || right.variable >= 0) return true;
  if (left.ground && right.ground) return false;
  if (isOpenSum(left) || isOpenSum(right)) return true;
  if (left.symbol !== right.symbol) return false;
  for (let i = 0; i < left.args.length; i++) if (!mayUnify(left.args[i], right.args[i])) return false;
  return true;
}

function isOpenSum({ symbol, ground }: Term): boolean {
  return symbol.kind === "xor" && !ground;
}

/**
 * A solved clause is true of what is finally derived, so it subsumes freely. Any other subsumes only where its own
 * inferences make progress for the clause that it replaces.
 */
export function subsumes(general: Clause, specific: Clause): boolean {
  const { head, hypotheses, constraints, isSolved } = general;
  if (hypotheses.length > specific.hypotheses.length || head.length !== specific.head.length) return false;
  if (!isSolved && specific.isNarrowed) return false;
  for (let i = 0; i < head.length; i++) if (!mayUnify(head[i], specific.head[i])) return false;
  const matcher = new Matcher();
  const taken: boolean[] = [];
  const from = (position: number): boolean => {
    if (position < head.length)
      return matcher.attempt(head[position], specific.head[position], () => from(position + 1));
    if (position === head.length + hypotheses.length)
      return matcher.each(constraints, specific.constraints, () => true);
    const { atom, epoch } = hypotheses[position - head.length];
    return specific.hypotheses.some((target, i) => {
      if (taken[i] || target.atom.symbol !== atom.symbol || (!isSolved && target.epoch > epoch)) return false;
      taken[i] = true;
      taken[i] = matcher.attempt(atom, target.atom, () => from(position + 1));
      return taken[i];
    });
  };
  return from(0);
}
