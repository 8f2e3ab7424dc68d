/* Ways to find a clause sooner. Only `ByAtom` must miss none: whatever is found is still tested. */
import type { Node } from "../terms.js";
import type { HornClause } from "./logic.js";

const ANY = "";

/** Items by an atom. A look-up leaves out only those whose atom cannot unify with the given one. */
export class ByAtom<Item> {
  private readonly groups = new Map<string, Map<string, Item[]>>();

  add(atom: Node, item: Item): void {
    if (!this.groups.has(atom.head)) this.groups.set(atom.head, new Map());
    append(this.groups.get(atom.head)!, keyOf(atom), item);
  }

  some(atom: Node, test: (item: Item) => boolean): boolean {
    const group = this.groups.get(atom.head);
    if (!group) return false;
    const keys = keyOf(atom) === ANY ? [...group.keys()] : [keyOf(atom), ANY];
    return keys.some((key) => group.get(key)?.some(test));
  }
}

/** A clause is most often subsumed by one with the same conclusion and some of its hypotheses, but for the variables. */
export class Lookalikes {
  private readonly clauses = new Map<number, HornClause[]>();
  private readonly hashes = new Map<Node | string, number>();

  add(clause: HornClause): void {
    const keys = this.keysOf(clause);
    const crowd = (key: number): number => this.clauses.get(key)?.length ?? 0;
    append(
      this.clauses,
      keys.reduce((best, key) => (crowd(key) < crowd(best) ? key : best)),
      clause,
    );
  }

  some(clause: HornClause, test: (other: HornClause) => boolean): boolean {
    return this.keysOf(clause).some((key) => this.clauses.get(key)?.some(test));
  }

  private keysOf({ conclusion, hypotheses }: HornClause): number[] {
    return [...new Set([conclusion, ...hypotheses].map((atom) => mix(this.hashOf(conclusion), this.hashOf(atom))))];
  }

  private hashOf(term: Node): number {
    if (term.variable >= 0) return 0;
    const { hashes } = this;
    if (!hashes.has(term.head)) hashes.set(term.head, hashes.size + 1);
    if (!hashes.has(term))
      hashes.set(
        term,
        term.args.reduce((hash, arg) => mix(hash, this.hashOf(arg)), hashes.get(term.head)!),
      );
    return hashes.get(term)!;
  }
}

function mix(hash: number, value: number): number {
  return (Math.imul(hash ^ (hash >>> 13), 0x5bd1e995) + value) | 0;
}

function keyOf({ args }: Node): string {
  const last = args.at(-1);
  return last && last.variable < 0 ? last.head : ANY;
}

function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  if (!lists.has(key)) lists.set(key, []);
  lists.get(key)!.push(item);
}
