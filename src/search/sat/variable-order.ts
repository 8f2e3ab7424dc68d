const DECAY = 0.95;
const RESCALE_ABOVE = 1e100;

/** The variables by how often they took part in recent conflicts: a heap whose keys can grow in place. */
export class VariableOrder {
  private readonly activity: Float64Array;
  private readonly heap: Int32Array;
  /** Each variable's place in the heap, or -1. */
  private readonly places: Int32Array;
  private length: number;
  private increment = 1;

  /** Until there are conflicts, lower variables come first. */
  constructor(count: number) {
    this.activity = new Float64Array(count);
    this.heap = new Int32Array(count);
    for (let variable = 0; variable < count; variable++) {
      this.activity[variable] = 1 / (2 + variable);
      this.heap[variable] = variable;
    }
    this.places = this.heap.slice();
    this.length = count;
  }

  bump(variable: number): void {
    this.activity[variable] += this.increment;
    if (this.places[variable] >= 0) this.raise(variable, this.places[variable]);
  }

  /** Gives the variable more activity than a bump in every conflict would have. */
  promote(variable: number): void {
    this.activity[variable] = Math.max(this.activity[variable], this.increment / (1 - DECAY));
    this.bump(variable);
  }

  decay(): void {
    if ((this.increment /= DECAY) < RESCALE_ABOVE) return;
    for (let i = 0; i < this.activity.length; i++) this.activity[i] /= RESCALE_ABOVE;
    this.increment /= RESCALE_ABOVE;
  }

  restore(variable: number): void {
    if (this.places[variable] < 0) this.raise(variable, this.length++);
  }

  /** Removes the most active variable, or gives -1 if none is left. */
  pop(): number {
    if (this.length === 0) return -1;
    const { activity, heap, places } = this;
    const top = heap[0];
    const length = --this.length;
    const last = heap[length];
    let place = 0;
    for (let child = 1; child < length; child = 2 * place + 1) {
      if (child + 1 < length && activity[heap[child + 1]] > activity[heap[child]]) child++;
      if (activity[heap[child]] <= activity[last]) break;
      places[(heap[place] = heap[child])] = place;
      place = child;
    }
    places[(heap[place] = last)] = place;
    places[top] = -1;
    return top;
  }

  private raise(variable: number, place: number): void {
    const { activity, heap, places } = this;
    while (place > 0) {
      const parent = (place - 1) >> 1;
      if (activity[heap[parent]] >= activity[variable]) break;
      places[(heap[place] = heap[parent])] = place;
      place = parent;
    }
    places[(heap[place] = variable)] = place;
  }
}
