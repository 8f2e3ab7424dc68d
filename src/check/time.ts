/* The times of a run, as exact fractions. They never go back, a role answers at once, and stamps and guards fit them. */
import type { Term } from "../logic/term.js";
import type { Freshness, Guard, Protocol, Role } from "../model/protocol.js";
import type { Node } from "./terms.js";
import { list, refuse } from "./untrusted.js";

type Fraction = readonly [numerator: bigint, denominator: bigint];

/** A session, as far as it has got. */
export interface Timed {
  readonly role: Role;
  readonly values: readonly Node[];
  readonly taken: number;
}

export class Clock {
  private readonly times: readonly string[];
  private ticks = 0;
  /** For each session, the times of its steps so far. */
  private readonly history = new Map<Timed, string[]>();

  constructor(
    private readonly protocol: Protocol,
    times: unknown,
  ) {
    this.times = list(times, "the times").map((time) =>
      typeof time === "string" && fractionOf(time)
        ? time
        : refuse("a time must be a fraction in lowest terms, like 61/2"),
    );
  }

  /** Checks the step that the session has just taken. */
  tick(session: Timed): void {
    const { role, values, taken } = session;
    const now = this.times[this.ticks++] ?? refuse("the step has no time");
    if (
      this.ticks > 1 &&
      signOf(
        [
          [1n, now],
          [-1n, this.times[this.ticks - 2]],
        ],
        0n,
      ) < 0n
    )
      refuse("time goes back");
    const earlier = this.history.get(session) ?? [];
    this.history.set(session, [...earlier, now]);
    const { kind, action } = role.steps[taken - 1];
    if (kind === "receive") {
      const stamp = (name: string): string => timeIn(valueOf(session, name)) ?? refuse(`${name} is no time`);
      for (const guard of this.protocol.actions[action].guards)
        if (!holds(guard, (name) => (name === "now" ? now : stamp(name)))) refuse("the guard does not hold");
      return;
    }
    if (role.steps[taken - 2]?.kind === "receive" && earlier.at(-1) !== now) refuse("a role answers when it receives");
    role.variables.forEach(({ name, origin }, index) => {
      const isSet = origin === "fresh" && this.protocol.times.has(name) && stepWith(role, index) === taken - 1;
      if (isSet && timeIn(values[index]) !== now) refuse(`${name} is not the time of the step that first sends it`);
    });
  }

  /** Refuses unless the victim has finished with a value that no session made within the limit. */
  checkStale({ role: receiver, name, limit }: Freshness, victim: Timed, intruder: Node): void {
    const { role, values, taken } = victim;
    if (role.name !== receiver || taken < role.steps.length) refuse(`the victim has not finished role ${receiver}`);
    if (role.variables.some(({ type }, index) => type === "Agent" && values[index] === intruder))
      refuse("the victim takes an agent to be the intruder");
    const end = this.history.get(victim)!.at(-1)!;
    for (const [maker, times] of this.history) {
      maker.role.variables.forEach(({ origin }, index) => {
        const made =
          origin === "fresh" && maker.values[index] === valueOf(victim, name) && times[stepWith(maker.role, index)];
        if (
          made &&
          signOf(
            [
              [1n, end],
              [-1n, made],
            ],
            -limit,
          ) <= 0n
        )
          refuse(`${name} is fresh enough`);
      });
    }
  }
}

/** The position of the step at which the role makes or gets the variable's value. */
export function stepWith({ steps }: Role, index: number): number {
  const mentions = ({ variable, args }: Term): boolean => variable === index || args.some(mentions);
  const position = steps.findIndex(({ message, checks }) => [message, ...checks.flat()].some(mentions));
  return position < 0 ? Infinity : position;
}

/** The time that the message stands for, if it is a stamp. */
export function timeIn({ head, args }: Node): string | undefined {
  const time = args.length === 0 ? /^function @(.*)$/.exec(head)?.[1] : undefined;
  return time && fractionOf(time) && time;
}

function valueOf({ role, values }: Timed, name: string): Node {
  return values[role.variables.findIndex((variable) => variable.name === name)];
}

function holds({ terms, constant, relation }: Guard, timeOf: (name: string) => string): boolean {
  const sign = signOf(
    terms.map(([coefficient, name]) => [coefficient, timeOf(name)]),
    constant,
  );
  return relation === ">" ? sign > 0n : relation === "=" ? sign === 0n : sign >= 0n;
}

/** A number with the sign of the sum. */
function signOf(terms: readonly (readonly [bigint, string])[], constant: bigint): bigint {
  let [total, common] = [constant, 1n];
  for (const [coefficient, time] of terms) {
    const [numerator, denominator] = fractionOf(time)!;
    [total, common] = [total * denominator + coefficient * numerator * common, common * denominator];
  }
  return total;
}

/** Each time has one spelling, so equal stamps are equal messages. */
function fractionOf(time: string): Fraction | undefined {
  const [, numerator, denominator] = /^(0|[1-9]\d{0,999})(?:\/([2-9]|[1-9]\d{1,999}))?$/.exec(time) ?? [];
  if (numerator === undefined) return undefined;
  const fraction: Fraction = [BigInt(numerator), BigInt(denominator ?? 1)];
  let [divisor, rest] = fraction;
  while (rest > 0n) [divisor, rest] = [rest, divisor % rest];
  return divisor === 1n ? fraction : undefined;
}
