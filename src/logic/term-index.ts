import type { Term } from "./term.js";

export type Retrieval = "unifiable" | "generalisations" | "instances";

/** A bucket this small is cheaper to scan than to divide. */
const SMALL_BUCKET = 6;
/** Dividing stops once the index holds this many references for each entry. */
const REFERENCES_PER_ENTRY = 60;
/** Symbols below this many positions are left to the caller's own test. */
const MAX_POSITIONS = 48;

const NO_KEY = -1;

/** A path from the root of a term, shared so that it can be compared by identity. */
class Position {
  private firstChild: Position | undefined = undefined;
  private nextSibling: Position | undefined = undefined;

  constructor(
    private readonly parent: Position | undefined,
    private readonly argument: number,
  ) {}

  /** The position of the first argument of the term at this one. */
  get child(): Position {
    return (this.firstChild ??= new Position(this, 0));
  }

  get sibling(): Position {
    return (this.nextSibling ??= new Position(this.parent, this.argument + 1));
  }

  partOf(term: Term): Term {
    return this.parent ? this.parent.partOf(term).args[this.argument] : term;
  }
}

interface Entry<Value> {
  readonly term: Term;
  readonly value: Value;
}

class Bucket<Value> {
  entries: Entry<Value>[] = [];
  divisions: Division<Value>[] | undefined = undefined;
}

/** A bucket's entries by what they have at one position. */
interface Division<Value> {
  readonly position: Position;
  readonly byKey: Map<number, Bucket<Value>>;
  /** Entries with a variable, or a sum that may collapse, at or above the position. */
  readonly open: Bucket<Value>;
}

/**
 * A discrimination tree that grows on demand. A bucket is divided by a position when a query first has a symbol there,
 * so a variable in the query costs nothing, where a fixed tree would walk every branch below it.
 * Retrieval is a filter, complete modulo xor: the caller unifies or matches what it returns.
 */
export class TermIndex<Value> {
  private readonly root = new Bucket<Value>();
  private references = 0;

  // The query at hand in preorder: each position, its key, and where its subterm ends.
  private readonly origin = new Position(undefined, 0);
  private readonly positions: Position[] = [];
  private readonly keys: number[] = [];
  private readonly ends: number[] = [];
  private length = 0;

  /** Entries are never removed; retrieval passes over those that `isLive` rejects. */
  constructor(private readonly isLive: (value: Value) => boolean = () => true) {}

  insert(term: Term, value: Value): void {
    this.store(this.root, { term, value });
  }

  /** The values whose terms may be unifiable with, more general than, or instances of the query. */
  retrieve(query: Term, retrieval: Retrieval): Value[] {
    const found: Value[] = [];
    this.length = 0;
    if (this.root.entries.length > SMALL_BUCKET) this.flatten(query, this.origin, retrieval === "generalisations");
    this.collect(this.root, 0, query, retrieval, found);
    return found;
  }

  /** A variable in the query tells nothing, except that a generalisation must have one there too. */
  private flatten(term: Term, position: Position, withVariables: boolean): void {
    if ((isOpen(term) && !withVariables) || this.length === MAX_POSITIONS) return;
    const at = this.length++;
    this.positions[at] = position;
    this.keys[at] = isOpen(term) ? NO_KEY : keyOf(term);
    const arity = term.symbol.kind === "xor" ? 0 : term.args.length;
    for (let i = 0, below = position; i < arity && this.length < MAX_POSITIONS; i++)
      this.flatten(term.args[i], (below = i === 0 ? position.child : below.sibling), withVariables);
    this.ends[at] = this.length;
  }

  private collect(bucket: Bucket<Value>, at: number, query: Term, retrieval: Retrieval, found: Value[]): void {
    const { entries } = bucket;
    const division = entries.length > SMALL_BUCKET && at < this.length && this.divide(bucket, this.positions[at]);
    if (!division) {
      for (let i = 0; i < entries.length; i++) {
        const { term, value } = entries[i];
        if (fits(term, query, retrieval) && isCompatible(term, query, retrieval) && this.isLive(value))
          found.push(value);
      }
      return;
    }
    const same = division.byKey.get(this.keys[at]);
    if (same) this.collect(same, at + 1, query, retrieval, found);
    if (retrieval !== "instances") this.collect(division.open, this.ends[at], query, retrieval, found);
  }

  private divide(bucket: Bucket<Value>, position: Position): Division<Value> | undefined {
    const divisions = (bucket.divisions ??= []);
    for (let i = 0; i < divisions.length; i++) if (divisions[i].position === position) return divisions[i];
    if (divisions.length > 0 && this.references > REFERENCES_PER_ENTRY * this.root.entries.length) return undefined;
    const division: Division<Value> = { position, byKey: new Map(), open: new Bucket() };
    divisions.push(division);
    for (let i = 0; i < bucket.entries.length; i++) this.sort(division, bucket.entries[i]);
    return division;
  }

  private store(bucket: Bucket<Value>, entry: Entry<Value>): void {
    this.references++;
    // Most buckets keep one entry, and `push` would make room for many.
    if (bucket.entries.length === 0) bucket.entries = [entry];
    else bucket.entries.push(entry);
    const { divisions } = bucket;
    if (divisions) for (let i = 0; i < divisions.length; i++) this.sort(divisions[i], entry);
  }

  /** The bucket's entries agree with the query on every symbol above the position, so the path exists in each. */
  private sort(division: Division<Value>, entry: Entry<Value>): void {
    const part = division.position.partOf(entry.term);
    if (isOpen(part)) return this.store(division.open, entry);
    const key = keyOf(part);
    let bucket = division.byKey.get(key);
    if (!bucket) division.byKey.set(key, (bucket = new Bucket()));
    this.store(bucket, entry);
  }
}

function isOpen(term: Term): boolean {
  return term.variable >= 0 || (term.symbol.kind === "xor" && !term.ground);
}

/** A ground sum is indexed as if it were a constant. */
function keyOf(term: Term): number {
  return term.symbol.kind === "xor" ? -2 - term.id : term.symbol.id;
}

/** Without sums, an instance is never the smaller term. */
function fits(stored: Term, query: Term, retrieval: Retrieval): boolean {
  if (retrieval === "generalisations") return stored.size <= query.size || stored.hasSum;
  return retrieval === "unifiable" || query.size <= stored.size || query.hasSum;
}

function isCompatible(stored: Term, query: Term, retrieval: Retrieval): boolean {
  if (stored === query) return true;
  if (stored.ground && query.ground) return false;
  if (isOpen(stored)) return retrieval !== "instances" || isOpen(query);
  if (isOpen(query)) return retrieval !== "generalisations";
  if (stored.symbol !== query.symbol) return false;
  for (let i = 0; i < stored.args.length; i++)
    if (!isCompatible(stored.args[i], query.args[i], retrieval)) return false;
  return true;
}
