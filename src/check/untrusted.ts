/** Thrown inside the checker to say what is wrong with the evidence. It never leaves `checkEvidence`. */
export class Refusal extends Error {}

export function refuse(reason: string): never {
  throw new Refusal(reason);
}

/** Runs a part of a check, and says in a refusal which part that was. */
export function within<Result>(place: () => string, check: () => Result): Result {
  try {
    return check();
  } catch (error) {
    if (error instanceof Refusal) error.message = `${place()}: ${error.message}`;
    throw error;
  }
}

/** An object from untrusted JSON: it may have the fields of `Shape`, holding anything. */
export type Untrusted<Shape> = { readonly [Field in keyof Shape]?: unknown };

export function record<Shape>(value: unknown, what: string): Untrusted<Shape> {
  return typeof value === "object" && value !== null ? value : refuse(`${what} must be an object`);
}

export function list(value: unknown, what: string): readonly unknown[] {
  return Array.isArray(value) ? value : refuse(`${what} must be a list`);
}

export function below(value: unknown, bound: number, what: string): number {
  if (typeof value === "number" && Number.isInteger(value) && value >= 0 && value < bound) return value;
  return refuse(`${what} must be a whole number below ${bound}`);
}

export function pick<Item>(items: readonly Item[], position: unknown, what: string): Item {
  return items[below(position, items.length, what)];
}
