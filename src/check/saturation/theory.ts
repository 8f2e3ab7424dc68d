/* Evaluation and unification by a table of variants. The table is trusted to be complete for its equations. */
import { checkpoint } from "../../base/limits.js";
import type { CompiledTheory } from "../../logic/problem.js";
import type { Term } from "../../logic/term.js";
import { headOf, type Node, type Nodes } from "../terms.js";
import { freshVariable, haveSameHead, Match, mayUnify, type Pair, renaming, rewriter, unify } from "./unification.js";

/** Unification gives up when it has this many cases. */
const MAX_CASES = 5000;

/** Reads the problem's terms with their variables as they are. */
export function termReader(nodes: Nodes): (term: Term) => Node {
  const known = new Map<Term, Node>();
  const read = (term: Term): Node => {
    if (term.variable >= 0) return nodes.variable(term.variable);
    if (!known.has(term)) known.set(term, nodes.apply(headOf(term.symbol), term.args.map(read)));
    return known.get(term)!;
  };
  return read;
}

export class Theory {
  private readonly rules: readonly Pair[];
  private readonly reducible: readonly Node[];
  private readonly reduces = new Map<Node, boolean>();

  constructor(
    private readonly nodes: Nodes,
    table: CompiledTheory | undefined,
  ) {
    const read = termReader(nodes);
    this.rules = (table?.variants ?? []).map(({ left, right }) => [read(left), read(right)]);
    this.reducible = (table?.reducible ?? []).map(read);
  }

  isDefined(term: Node): boolean {
    return this.rules.some(([left]) => haveSameHead(left, term));
  }

  isReducible(term: Node): boolean {
    if (this.reducible.length === 0) return false;
    if (!this.reduces.has(term)) {
      const isRedex = this.reducible.some((pattern) => mayUnify(pattern, term) && new Match().extend(pattern, term));
      this.reduces.set(term, isRedex || term.args.some((arg) => this.isReducible(arg)));
    }
    return this.reduces.get(term)!;
  }

  /**
   * For each way to evaluate the terms, with one rule for each subterm that has some: the results, followed by the
   * `carried` terms under the same values. Nothing if there are more than `most`.
   */
  variants(terms: readonly Node[], carried: readonly Node[], most = Infinity): Node[][] | undefined {
    const { nodes } = this;
    // Each such subterm gives way to a variable. The innermost come first.
    const calls: Node[] = [];
    const name = rewriter(nodes, (term): Node | undefined => {
      if (!this.isDefined(term)) return undefined;
      calls.push(nodes.apply(term.head, term.args.map(name)), freshVariable(nodes));
      return calls.at(-1);
    });
    const named = terms.map(name);
    let cases = [[...calls, ...named, ...carried]];
    for (let done = 0; done < calls.length; done += 2) {
      cases = cases.flatMap(([call, result, ...rest]) =>
        this.rules.flatMap((rule) => {
          checkpoint();
          if (!mayUnify(rule[0], call)) return [];
          const [left, right] = rule.map(renaming(nodes));
          const instance = unify(nodes, [
            [left, call],
            [result, right],
          ]);
          return instance ? [rest.map(instance)] : [];
        }),
      );
      if (cases.length > most) return undefined;
    }
    return cases;
  }

  /** The `carried` terms under each of a complete set of unifiers of the pairs. Nothing if there are too many. */
  unifiers(pairs: readonly Pair[], carried: readonly Node[]): Node[][] | undefined {
    const deferred: Pair[] = [];
    const mayDefer = (left: Node, right: Node): boolean => this.isDefined(left) || this.isDefined(right);
    const instance = unify(this.nodes, pairs, mayDefer, deferred);
    if (!instance) return [];
    const cases = this.variants(deferred.flat().map(instance), carried.map(instance), MAX_CASES);
    return cases && this.solved(cases, deferred.length);
  }

  /** Unifies the first `count` pairs of terms in each case, and keeps the terms after them. */
  solved(cases: readonly (readonly Node[])[], count: number): Node[][] {
    return cases.flatMap((terms) => {
      const pairs = Array.from({ length: count }, (_, i): Pair => [terms[2 * i], terms[2 * i + 1]]);
      const instance = unify(this.nodes, pairs);
      return instance ? [terms.slice(2 * count).map(instance)] : [];
    });
  }
}
