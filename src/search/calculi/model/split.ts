/*
 * A clause with k variables has size^k instances, so it is cut into narrow ones by naming a part:
 *
 *        C(x, y) | D(y, z)
 *   ---------------------------    S is new, or already names the same part of another clause
 *   C(x, y) | S(y)    -S(y) | D(y, z)
 *
 * The part is always all the literals of the variable that has fewest neighbours.
 */
import { type FlatClause, type FlatLiteral, type FlatProblem, type Relation, variablesIn } from "./flat.js";

export class FlatSplitter {
  private readonly names = new Map<string, Relation>();

  constructor(private readonly flat: FlatProblem) {}

  *add(clause: FlatClause): Generator<undefined> {
    const rest = new Set(clause);
    const occurrences = new Map<number, Set<FlatLiteral>>();
    const enter = (literal: FlatLiteral): void => {
      for (const arg of literal.args)
        occurrences.set(arg, (occurrences.get(arg) ?? new Set<FlatLiteral>()).add(literal));
    };
    const costs = new Map<number, number>();
    const assess = (variable: number): void => {
      const part = occurrences.get(variable)!;
      const around = [...variablesIn(part)];
      const shared = around.filter((other) => [...occurrences.get(other)!].some((literal) => !part.has(literal)));
      costs.set(variable, around.length + shared.length / (around.length + 1));
    };
    clause.forEach(enter);
    for (const variable of occurrences.keys()) assess(variable);

    while (costs.size > 1) {
      const part = [...occurrences.get(cheapest(costs))!];
      const around = [...variablesIn(part)];
      if (around.length === costs.size) break;
      for (const literal of part) {
        rest.delete(literal);
        for (const arg of literal.args) occurrences.get(arg)!.delete(literal);
      }
      const shared = around.filter((variable) => occurrences.get(variable)!.size > 0);
      const name: FlatLiteral = { relation: this.name(part, around, shared), positive: false, args: shared };
      rest.add(name);
      enter(name);
      for (const variable of around) {
        if (shared.includes(variable)) assess(variable);
        else costs.delete(variable);
      }
      if (costs.size > 100) yield;
    }
    this.flat.clauses.push([...rest]);
  }

  private name(part: readonly FlatLiteral[], around: readonly number[], shared: readonly number[]): Relation {
    const show = (args: readonly number[]): string => args.map((variable) => around.indexOf(variable)).join();
    const key = part.map(({ relation, positive, args }) => `${+positive} ${relation.id} ${show(args)};`) + show(shared);
    let relation = this.names.get(key);
    if (!relation) {
      this.names.set(key, (relation = this.flat.addRelation(shared.length, false)));
      this.flat.clauses.push([...part, { relation, positive: true, args: shared }]);
    }
    return relation;
  }
}

function cheapest(costs: ReadonlyMap<number, number>): number {
  let best = -1;
  let least = Infinity;
  for (const [variable, cost] of costs) if (cost < least) [best, least] = [variable, cost];
  return best;
}
