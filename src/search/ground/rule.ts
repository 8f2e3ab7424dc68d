/** One use of a rule. In a split, `refuters` has for each head the rule that excludes it, but for at most one. */
export interface Move<Payload> {
  readonly rule: Rule<Payload>;
  readonly refuters?: readonly (Rule<Payload> | undefined)[];
}

/** If all atoms of the body are true, one of the heads is. Used without a split, a rule is its own move. */
export class Rule<Payload> implements Move<Payload> {
  nextWaiting: Rule<Payload> | undefined = undefined;
  /** Whether the tableau holds the rule among its disjunctions. */
  listed = false;

  constructor(
    readonly body: readonly number[],
    readonly heads: readonly number[],
    /** Absent in a lemma. */
    readonly payload: Payload | undefined,
  ) {}

  get rule(): Rule<Payload> {
    return this;
  }
}

/** The moves lead from the body to a contradiction. */
export class Lemma<Payload> extends Rule<Payload> {
  constructor(
    body: readonly number[],
    readonly moves: readonly Move<Payload>[],
  ) {
    super(body, [], undefined);
  }
}

/** The atoms that must be true before the move. */
export function premisesOf<Payload>({ rule, refuters }: Move<Payload>): readonly number[] {
  if (!refuters) return rule.body;
  return rule.body.concat(
    refuters.flatMap((refuter, i) => refuter?.body.filter((atom) => atom !== rule.heads[i]) ?? []),
  );
}

/** The rule of the move and those that close its other cases. */
export function rulesOf<Payload>({ rule, refuters }: Move<Payload>): Rule<Payload>[] {
  return refuters ? [rule, ...refuters.filter((refuter) => refuter !== undefined)] : [rule];
}
