/* How much of the algebra of exp, CBC and ECB a protocol's clauses need, and where they stop short of all of it. */
import { is, isSum, towerOf } from "../algebra/messages.js";
import { fieldsOf } from "../logic/print.js";
import { subterms } from "../logic/subterms.js";
import type { Term } from "../logic/term.js";
import { goalTermsOf, type Protocol, termsOf } from "./protocol.js";

export function narratedTerms({ actions, goals, knowledge }: Protocol): Term[] {
  const aims = goals.flatMap(({ secrecy, agreement }) => (secrecy ?? agreement)?.message ?? []);
  return [...subterms([...actions.map(({ message }) => message), ...aims, ...[...knowledge.values()].flat()])];
}

/**
 * The bases over which two exponents commute. If the protocol raises anything but a ground term,
 * or builds a longer tower, the answer is `any`: all exponents commute over every base.
 */
export function commutingBases(protocol: Protocol): Term[] | "any" {
  const towers = narratedTerms(protocol)
    .filter((term) => is(term, "exp"))
    .map(towerOf);
  // A base that is ground in the narration may be a blank to the role that raises it twice.
  const raisesBlankTwice = [...subterms(protocol.roles.flatMap(({ steps }) => steps.flatMap(termsOf)))]
    .filter((term) => is(term, "exp"))
    .map(towerOf)
    .some(({ base, exponents }) => !base.ground && exponents.length > 1);
  return !raisesBlankTwice &&
    towers.every(({ base, exponents }) => base.ground && !isSum(base) && exponents.length <= 2)
    ? [...new Set(towers.map(({ base }) => base))]
    : "any";
}

/**
 * The fields of each symmetric encryption that a role or the intruder starts from, and which of them could be tuples.
 */
function plaintexts(protocol: Protocol): { isOpenEnded: boolean }[][] {
  const sources = protocol.roles.map(({ steps, variables, ...signals }) => ({
    terms: [...steps.flatMap(termsOf), ...goalTermsOf(signals)],
    isUntyped: ({ variable }: Term): boolean =>
      variable >= 0 && !variables[variable].type && variables[variable].origin === "received",
  }));
  return [...sources, { terms: protocol.intruderKnowledge, isUntyped: () => false }].flatMap(({ terms, isUntyped }) => {
    const isOpenEnded = (field: Term): boolean =>
      isUntyped(field) || isSum(field) || (is(field, "pair") && field.args.some(isOpenEnded));
    const ciphertexts = [...subterms(terms)].filter((term) => is(term, "enc"));
    return ciphertexts.map(({ args }) => fieldsOf(args[0]).map((field) => ({ isOpenEnded: isOpenEnded(field) })));
  });
}

/** After how many fields CBC may cut, and whether ciphertexts can grow longer than that covers. */
export function cbcCuts(protocol: Protocol): { most: number; isBounded: boolean } {
  const all = plaintexts(protocol);
  const longest = Math.max(1, ...all.map((fields) => fields.length));
  const isBounded = all.some((fields) => fields.at(-1)!.isOpenEnded);
  return { most: isBounded ? longest + 1 : longest - 1, isBounded };
}

/**
 * Without a field that could turn out to be a tuple, encrypting the roles' terms field by field is all there is to ECB.
 */
export function needsEcbEquation(protocol: Protocol): boolean {
  return (
    protocol.theories.includes("ecb") &&
    plaintexts(protocol).some((fields) => fields.some(({ isOpenEnded }) => isOpenEnded))
  );
}
