/*
 * Checks that the messages of a run break a goal about keys. That a key is hidden cannot be shown by a deduction, so
 * the checker works out all that the intruder might have. Where it is unsure, the intruder has it.
 */
import { checkpoint } from "../base/limits.js";
import type { KeyGoal, Protocol } from "../model/protocol.js";
import { AENC, BLIND, ENC, EXP, type Intruder, PAIR, SIGN } from "./intruder.js";
import { type Node, SUM } from "./terms.js";
import { stepWith, type Timed } from "./time.js";
import { refuse } from "./untrusted.js";

/** The end of a run. */
export interface Ending {
  readonly protocol: Protocol;
  readonly sessions: readonly Timed[];
  readonly sent: readonly Node[];
  readonly intruder: Intruder;
  readonly isGuessable: (value: Node) => boolean;
}

/** `keys` form a circle, or cannot be lined up, or the first encrypts the last against the order. */
export function checkKeys(goal: KeyGoal, keys: readonly Node[], ending: Ending): void {
  const { protocol, sessions, sent, intruder } = ending;
  if (keys.length === 0) refuse("the run names no key");
  if (keys.some(possibleKnowledge(ending))) refuse("the intruder may have one of the keys");
  const encrypts = (key: Node, other: Node): boolean =>
    [...reached(sent, plaintexts)].some(
      (part) => keyOf(part) === key && reached([part.args[0]], plaintexts).has(other),
    );
  const met = sessions.flatMap(({ role, values, taken }) =>
    role.variables.flatMap((variable, index) =>
      stepWith(role, index) < taken ? { ...variable, value: values[index] } : [],
    ),
  );

  if (goal.kind === "strict cycles") {
    if (!keys.every((key, i) => encrypts(key, keys[(i + 1) % keys.length]))) refuse("the keys do not form a circle");
  } else if (goal.kind === "order") {
    const [outer, inner] = [keys[0], keys.at(-1)!];
    const rank = (key: Node): number =>
      goal.names.indexOf(met.find(({ origin, value }) => origin === "fresh" && value === key)?.name ?? "");
    if (rank(inner) < 0 || rank(inner) > rank(outer) || !encrypts(outer, inner)) refuse("the keys respect the order");
  } else {
    const declared = met.filter(({ name }) => protocol.types.get(name) === "Symmetric_key").map(({ value }) => value);
    const used = [...reached(sent, ({ args }) => args)].map(keyOf);
    if (!keys.every((key) => declared.includes(key) || used.includes(key))) refuse("one of the values is no key");
    const isOpen = (key?: Node): boolean => !key || keys.includes(key) || intruder.known.has(key);
    const exposed = reached(sent, (part) => (isOpen(keyOf(part)) ? plaintexts(part) : []));
    if (!keys.every((key) => exposed.has(key))) refuse("another key may come before one of the keys");
  }
}

function keyOf({ head, args }: Node): Node | undefined {
  return head === ENC ? args[1] : undefined;
}

/** The arguments that are not keys. */
function plaintexts(message: Node): readonly Node[] {
  const { head, args } = message;
  return head === EXP ? tower(message) : head === ENC || head === AENC ? args.slice(0, 1) : args;
}

/** The base, and then the exponents. */
function tower(power: Node): Node[] {
  return power.head === EXP && power.args.length === 2 ? [...tower(power.args[0]), power.args[1]] : [power];
}

function reached(start: readonly Node[], next: (node: Node) => readonly Node[]): Set<Node> {
  const found = new Set(start);
  for (const node of found) for (const other of next(node)) found.add(other);
  checkpoint(found.size);
  return found;
}

/** Holds of every message that the intruder can deduce. Sums and blinding are taken to hide nothing. */
function possibleKnowledge({ protocol, sent, intruder, isGuessable }: Ending): (message: Node) => boolean {
  const held = new Set([...intruder.initial, ...sent]);
  const isReshaped = ({ head }: Node): boolean => protocol.theories.length > 0 && [ENC, AENC, SIGN].includes(head);
  const has = (message: Node): boolean => {
    checkpoint();
    if (held.has(message) || intruder.startsWith(message) || isGuessable(message) || isReshaped(message)) return true;
    if (message.head === EXP && [...held].some((other) => other.head === EXP && differInKnown(message, other)))
      return true;
    const { head, args } = message;
    return (head === SUM || (args.length > 0 && intruder.canApply(head, held))) && args.every(has);
  };
  const differInKnown = (one: Node, other: Node): boolean => {
    const [[base, ...exponents], [otherBase, ...others]] = [tower(one), tower(other)];
    const isShared = (exponent: Node): boolean => exponents.includes(exponent) && others.includes(exponent);
    return (
      base === otherBase &&
      [...exponents, ...others].every(
        (exponent) => isShared(exponent) || held.has(exponent) || exponent.args.length > 0 || has(exponent),
      )
    );
  };
  const opened = (message: Node): readonly Node[] => {
    const { head, args } = message;
    if (head === PAIR || head === SUM || head === BLIND) return args;
    const opener = intruder.openerOf(message);
    if (opener) return has(opener) ? [args[0]] : [];
    const [base, ...exponents] = tower(message);
    return exponents.every(has) ? [base] : [];
  };
  for (let size = 0; size < held.size;) {
    size = held.size;
    for (const message of held) for (const part of opened(message)) held.add(part);
  }
  return has;
}
