/*
 * A decision tree on atoms. An inner node looks at one position, and has a child for each symbol found there. A leaf
 * that grows too long is split at the position that best tells its atoms apart, however deep that is, so the common
 * parts of large terms cost nothing. Retrieval gives candidates, which the caller must still match or unify.
 */
import type { Terms } from "./terms.js";

/** A variable stands at the position or above it. */
const VARIABLE = -1;
/** Another symbol stands on the way to the position. */
const ABSENT = -2;
const LEAF_LENGTH = 8;
const MAX_PATH_LENGTH = 60;
const SAMPLED_PAIRS = 6;

export const enum Wanted {
  Generalisations,
  Instances,
  Unifiable,
}

export class Leaf<Item> {
  atoms: number[] = [];
  items: Item[] = [];
  /** The symbol and the argument taken at each step from the root of an atom. Set once the leaf is split. */
  path: readonly number[] | undefined = undefined;
  children: Map<number, Leaf<Item>> | undefined = undefined;
  /** The child for VARIABLE, which every retrieval visits. */
  general: Leaf<Item> | undefined = undefined;
  splitsAt = LEAF_LENGTH;
}

export class AtomIndex<Item> {
  private readonly root = new Leaf<Item>();

  constructor(private readonly terms: Terms) {
    this.root.path = [];
    this.root.children = new Map();
  }

  /** Whether nothing was ever inserted. */
  get isEmpty(): boolean {
    return this.root.children!.size === 0;
  }

  insert(atom: number, item: Item): void {
    const leaf = this.leafOf(this.root, atom);
    leaf.atoms.push(atom);
    if (leaf.items.push(item) > leaf.splitsAt) this.split(leaf);
  }

  remove(atom: number, item: Item): void {
    const { atoms, items } = this.leafOf(this.root, atom);
    const position = items.indexOf(item);
    if (position < 0) return;
    atoms.splice(position, 1);
    items.splice(position, 1);
  }

  /** The leaves that hold all the wanted atoms. They are good until the index changes. */
  leaves(atom: number, wanted: Wanted): Leaf<Item>[] {
    const found: Leaf<Item>[] = [];
    this.collect(this.root, atom, wanted, found);
    return found;
  }

  candidates(atom: number, wanted: Wanted): Item[] {
    const found: Item[] = [];
    const leaves = this.leaves(atom, wanted);
    for (let i = 0; i < leaves.length; i++) {
      const { items } = leaves[i];
      for (let j = 0; j < items.length; j++) found.push(items[j]);
    }
    return found;
  }

  private collect(start: Leaf<Item>, atom: number, wanted: Wanted, found: Leaf<Item>[]): void {
    let node: Leaf<Item> | undefined = start;
    while (node !== undefined && node.path !== undefined) {
      const key = this.keyAt(atom, node.path);
      if (key === VARIABLE) {
        if (wanted !== Wanted.Generalisations)
          for (const child of node.children!.values()) this.collect(child, atom, wanted, found);
        node = node.general;
      } else {
        if (wanted !== Wanted.Instances && node.general !== undefined) this.collect(node.general, atom, wanted, found);
        node = node.children!.get(key);
      }
    }
    if (node !== undefined && node.items.length > 0) found.push(node);
  }

  private keyAt(atom: number, path: readonly number[]): number {
    const { terms } = this;
    let term = atom;
    for (let i = 0; i < path.length; i += 2) {
      if (terms.head(term) !== path[i]) return ABSENT;
      term = terms.arg(term, path[i + 1]);
      if (term < 0) return VARIABLE;
    }
    return terms.head(term);
  }

  private leafOf(start: Leaf<Item>, atom: number): Leaf<Item> {
    let node = start;
    while (node.path !== undefined) {
      const key = this.keyAt(atom, node.path);
      let child = key === VARIABLE ? node.general : node.children!.get(key);
      if (child === undefined) {
        child = new Leaf();
        if (key === VARIABLE) node.general = child;
        else node.children!.set(key, child);
      }
      node = child;
    }
    return node;
  }

  private split(leaf: Leaf<Item>): void {
    const { atoms, items } = leaf;
    const path = this.bestPath(atoms);
    if (path === undefined) {
      leaf.splitsAt *= 2;
      return;
    }
    leaf.path = path;
    leaf.children = new Map();
    leaf.atoms = [];
    leaf.items = [];
    for (let i = 0; i < atoms.length; i++) {
      const child = this.leafOf(leaf, atoms[i]);
      child.atoms.push(atoms[i]);
      child.items.push(items[i]);
    }
  }

  /** Of the positions where some pairs of atoms first differ, the one that leaves a retrieval the fewest candidates. */
  private bestPath(atoms: readonly number[]): number[] | undefined {
    let best: number[] | undefined;
    let least = Infinity;
    for (let i = atoms.length - 1, tried = 0; i > 0 && tried < SAMPLED_PAIRS; i--) {
      const path: number[] = [];
      if (!this.findDifference(atoms[i], atoms[i - 1], path)) continue;
      tried++;
      const counts = new Map<number, number>();
      for (let j = 0; j < atoms.length; j++) {
        const key = this.keyAt(atoms[j], path);
        counts.set(key, (counts.get(key) ?? 0) + 1);
      }
      let cost = 0;
      counts.forEach((count, key) => {
        cost += count * (key === VARIABLE ? atoms.length : count);
      });
      if (cost < least) {
        least = cost;
        best = path;
      }
    }
    return best;
  }

  /** Extends the path to a position with two different symbols, or failing that with a symbol and a variable. */
  private findDifference(one: number, other: number, path: number[]): boolean {
    const { terms } = this;
    if (terms.shape(one) === terms.shape(other)) return false;
    while (one > 0 && other > 0 && terms.head(one) === terms.head(other)) {
      let best = -1;
      let bestRank = 0;
      for (let i = 0; i < terms.arity(one); i++) {
        const left = terms.arg(one, i);
        const right = terms.arg(other, i);
        if (terms.shape(left) === terms.shape(right)) continue;
        const rank = left < 0 || right < 0 ? 1 : terms.head(left) === terms.head(right) ? 2 : 3;
        if (rank > bestRank) {
          best = i;
          bestRank = rank;
        }
      }
      if (best < 0 || path.push(terms.head(one), best) > MAX_PATH_LENGTH) return false;
      one = terms.arg(one, best);
      other = terms.arg(other, best);
    }
    return true;
  }
}
