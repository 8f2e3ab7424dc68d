/* The intruder of a protocol, for the solver. */
import { unifyMessages } from "../../../algebra/message-unification.js";
import { is, isSum, lastExponents, make, OPERATORS, towerOf, tuple } from "../../../algebra/messages.js";
import { normalise, openings, theoryRules } from "../../../algebra/protocol-theories.js";
import type { Effect } from "../../../attacker/solver/program.js";
import { type AttackerRule, Rules, type Symbols } from "../../../attacker/solver/rules.js";
import {
  type AttackerTheory,
  mayUnify,
  type Numbers,
  type Opening,
  type Oracle,
} from "../../../attacker/solver/theory.js";
import { withXor } from "../../../attacker/solver/xor.js";
import type { Bindings, TermPair } from "../../../attacker/symbolic/bindings.js";
import { fieldsOf } from "../../../logic/print.js";
import { variablesFrom } from "../../../logic/substitution.js";
import { subterms, variablesOf } from "../../../logic/subterms.js";
import { apply, Signature, type Sym, type Term, variable } from "../../../logic/term.js";
import { match } from "../../../logic/unification.js";
import { cbcCuts, narratedTerms, needsEcbEquation } from "../../../model/protocol-algebra.js";
import { INTRUDER, type Protocol } from "../../../model/protocol.js";
import type { Sorts } from "./sorts.js";

export function theoryOf(protocol: Protocol, sorts: Sorts): AttackerTheory {
  const narrated = narratedTerms(protocol);
  const theory = intruder(
    protocol,
    sorts,
    narrated.some((term) => is(term, "exp")),
  );
  return narrated.some(isSum) ? withXor(theory) : theory;
}

function intruder(protocol: Protocol, sorts: Sorts, hasPowers: boolean): AttackerTheory {
  const { signature } = sorts;
  const { theories } = protocol;
  const [isEcb, isCbc] = [theories.includes("ecb"), theories.includes("cbc")];
  const [pair, exp] = ["pair", "exp"].map((name) => signature.function(name, 2));
  const normalForms = new Map<Term, Term>();
  const normal = (term: Term): Term => {
    if (!normalForms.has(term)) normalForms.set(term, normalise(term, theories));
    return normalForms.get(term)!;
  };
  const symbols: Symbols = {
    isPublic: ({ name }) => name !== "inv",
    isData: (symbol) => symbol === pair,
    isFlexible: (symbol) => symbol === exp || symbol.kind === "xor",
  };
  const rules = new Rules(rulesOf(protocol, sorts), symbols);
  const initial = initialKnowledge(protocol, sorts).map((oracle) => ({ ...oracle, gives: normal(oracle.gives) }));
  /** The constants that the intruder can ever have: a function's name is one only if it is public, given or sent. */
  const named = subterms([
    protocol.signature.constant(INTRUDER),
    ...protocol.fixedAgents,
    ...protocol.intruderKnowledge,
    ...protocol.actions.map(({ message }) => message),
  ]);

  const theory: AttackerTheory = {
    ...symbols,
    gap: gapOf(protocol),
    normal: hasPowers || isEcb ? normal : undefined,
    unify: (lefts, rights, bindings) => unify(lefts, rights, bindings, symbols.isFlexible, signature),
    mayEqual: (left, right) => mayGrowInto(left, right) || mayGrowInto(right, left),
    isChoice: (term) =>
      term.symbol === sorts.atom && term.args.at(-1)!.variable >= 0 && sorts.typesOf(term).length === 1,
    compositions(wanted) {
      const { symbol, args } = wanted;
      const isOwn = (symbol === sorts.atom ? args.at(-1)! : wanted).symbol === sorts.own;
      if (isOwn || symbol === sorts.agent || symbol === sorts.time) return [{}];
      if (initial.some(({ gives }) => match(gives, wanted, []))) return [{}];
      if (symbol === exp) return lastExponents(wanted).map((needs) => ({ needs }));
      if (args.length === 0 || sorts.isWrapper(symbol) || is(wanted, "inv")) return [];
      if (OPERATORS.includes(symbol.name)) return [{ needs: args }];
      return named.has(protocol.signature.constant(symbol.name))
        ? [{ needs: [sorts.constant(symbol.name), ...args] }]
        : [];
    },
    openings: (message, fresh) => [
      // No private key has an inverse but its public key.
      ...rules.openings(message, fresh).filter(({ effect }) => !effect.needs?.some(isInvertedTwice)),
      ...openings(message, theories).flatMap(({ rule, key, part }): Opening | [] => {
        if (rule === "root") return { result: part, effect: { needs: [key!] } };
        return rule === "cut" ? { result: part, effect: {}, isFinal: true } : [];
      }),
    ],
    openPositions: (symbol) => (symbol === exp ? [0] : rules.openPositions(symbol)),
    oracles: initial.filter(
      ({ gives }) => !gives.ground || !(gives.args.length === 0 || sorts.isWrapper(gives.symbol)),
    ),
    offers: isCbc ? (wanted, part, fresh) => longerCiphertexts(wanted, part, fresh, theory) : undefined,
    pliability: hasPowers
      ? (message) => (message.symbol === exp && towerOf(message).base.variable >= 0 ? POWERS : undefined)
      : undefined,
    numbers: times(sorts),
  };
  return theory;
}

const POWERS = "an agent raises a base of the intruder's choice, whose own exponents are not all tried";

function gapOf(protocol: Protocol): string | undefined {
  if (needsEcbEquation(protocol)) return "under ECB, an untyped field could be a tuple of any shape";
  if (protocol.theories.includes("cbc") && cbcCuts(protocol).isBounded)
    return "under CBC, an untyped last field could be a tuple of any length";
  return undefined;
}

function rulesOf({ theories }: Protocol, { signature }: Sorts): AttackerRule[] {
  const [message, key, factor] = variablesFrom(0, 3);
  const term = (name: string, ...args: Term[]): Term => make(signature, name, ...args);
  const rules: AttackerRule[] = [
    { args: [term("enc", message, key), key], result: message },
    { args: [term("aenc", message, key), term("inv", key)], result: message },
    { args: [term("aenc", message, term("inv", key)), key], result: message },
    ...theoryRules(signature, theories),
  ];
  for (const half of theories.includes("ecb") ? [message, factor] : [])
    rules.push({ args: [term("enc", term("pair", message, factor), key)], result: term("enc", half, key) });
  return rules;
}

/** What the protocol gives the intruder, for all agents, and the inverses of its own values. */
function initialKnowledge(protocol: Protocol, sorts: Sorts): Oracle[] {
  const given = protocol.intruderKnowledge.map((known) => {
    const agents: Term[] = [];
    const indices = variablesOf([known]);
    indices.forEach((index, i) => (agents[index] = apply(sorts.agent, [variable(i)])));
    return { gives: sorts.encode(known, agents), effect: { fresh: indices.length } };
  });
  const own = apply(sorts.own, [variable(0)]);
  const keys = [undefined, ...sorts.types].map((type) => make(sorts.signature, "inv", sorts.value(type, own)));
  return [...given, ...keys.map((gives) => ({ gives, effect: { fresh: 1 } }))];
}

/** Whether the first power can get as many exponents as the second has. */
function mayGrowInto(power: Term, other: Term): boolean {
  const [{ base, exponents }, { length }] = [towerOf(power), towerOf(other).exponents];
  return exponents.length === length || (exponents.length < length && (base.variable >= 0 || isSum(base)));
}

function isInvertedTwice(term: Term): boolean {
  return is(term, "inv") && is(term.args[0], "inv");
}

/** What a role encrypts unseen may turn out to be a longer tuple, which CBC can cut. */
function longerCiphertexts(wanted: Term, part: Term, fresh: number, theory: AttackerTheory): Effect[] {
  if (!is(wanted, "enc") || !is(part, "enc") || fieldsOf(part.args[0]).at(-1)!.variable < 0) return [];
  const [body, key] = wanted.args;
  const longer = apply(wanted.symbol, [tuple(wanted.symbol.signature, [...fieldsOf(body), variable(fresh)]), key]);
  return mayUnify(longer, part, theory) ? [{ fresh: fresh + 1, equal: [[longer, part]], isUnbounded: true }] : [];
}

function unify(
  lefts: readonly Term[],
  rights: readonly Term[],
  bindings: Bindings,
  isDefined: (symbol: Sym) => boolean,
  signature: Signature,
): Bindings[] {
  const pairs: TermPair[] = [];
  const partial = bindings.unify(lefts, rights, { postponed: { pairs, isDefined } });
  if (!partial || pairs.length === 0) return partial ? [partial] : [];
  const rest = pairs.map(([left, right]): TermPair => [partial.resolve(left), partial.resolve(right)]);
  return [...unifyMessages(signature, rest, { values: [], unused: partial.limit })].map(({ values, unused }) =>
    values.reduce(
      (sofar, value, index) => (value && value.variable !== index ? sofar.with(index, value) : sofar),
      partial.extended(unused - partial.limit),
    ),
  );
}

function times({ signature }: Sorts): Numbers {
  return {
    areWhole: false,
    read: (term) => (term.variable >= 0 ? { offset: 0n, unknown: term } : undefined),
    termOf: (value) => signature.constant(`@${value}`),
  };
}
