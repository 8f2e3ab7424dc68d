import { checkpoint } from "../../base/limits.js";
import type { Node } from "../terms.js";

interface Row<Source> {
  readonly summands: Set<Node>;
  readonly sources: Set<Source>;
}

/** The sums that some given sums add up to, by Gaussian elimination. A row lacks the pivots of all earlier rows. */
export class Span<Source> {
  private readonly rows = new Map<Node, Row<Source>>();

  add(summands: readonly Node[], source: Source): void {
    const row = this.reduced(summands);
    const [pivot] = row.summands;
    if (pivot) this.rows.set(pivot, { summands: row.summands, sources: row.sources.add(source) });
  }

  /** The sources that add up to the sum, if some do. */
  express(summands: readonly Node[]): Source[] | undefined {
    const row = this.reduced(summands);
    return row.summands.size === 0 ? [...row.sources] : undefined;
  }

  private reduced(summands: readonly Node[]): Row<Source> {
    const total = { summands: new Set(summands), sources: new Set<Source>() };
    for (const [pivot, row] of this.rows) {
      checkpoint();
      if (!total.summands.has(pivot)) continue;
      toggle(total.summands, row.summands);
      toggle(total.sources, row.sources);
    }
    return total;
  }
}

function toggle<Item>(set: Set<Item>, items: Iterable<Item>): void {
  for (const item of items) if (!set.delete(item)) set.add(item);
}
