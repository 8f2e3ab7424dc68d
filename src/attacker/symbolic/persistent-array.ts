/*
 * An array whose slots are written once, and whose old versions stay valid (Baker's rerooting). All versions share one
 * plain array, which shows the version read last. Reading another costs the distance between the two.
 */

interface View<Value> {
  readonly values: (Value | undefined)[];
  shown?: PersistentArray<Value>;
}

export class PersistentArray<Value> {
  private constructor(
    private readonly view: View<Value>,
    private readonly parent: PersistentArray<Value> | undefined,
    private readonly index: number,
    readonly value: Value | undefined,
    private readonly depth: number,
  ) {}

  static empty<Value>(): PersistentArray<Value> {
    const view: View<Value> = { values: [] };
    view.shown = new PersistentArray(view, undefined, -1, undefined, 0);
    return view.shown;
  }

  get(index: number): Value | undefined {
    const { view } = this;
    if (view.shown !== this) PersistentArray.show(this);
    return index < view.values.length ? view.values[index] : undefined;
  }

  /** The slot must be empty. */
  with(index: number, value: Value): PersistentArray<Value> {
    const { values } = this.view;
    while (values.length <= index) values.push(undefined);
    return new PersistentArray(this.view, this, index, value, this.depth + 1);
  }

  /** The slots written since `earlier`, which this version comes from. */
  writtenSince(earlier: PersistentArray<Value>): number[] {
    const slots: number[] = [];
    for (let node = this as PersistentArray<Value>; node !== earlier; node = node.parent!) slots.push(node.index);
    return slots.reverse();
  }

  private static show<Value>(wanted: PersistentArray<Value>): void {
    const { view } = wanted;
    let [common, node] = [view.shown!, wanted];
    while (common !== node) {
      if (common.depth < node.depth) node = node.parent!;
      else {
        view.values[common.index] = undefined;
        common = common.parent!;
      }
    }
    for (node = wanted; node !== common; node = node.parent!) view.values[node.index] = node.value;
    view.shown = wanted;
  }
}
