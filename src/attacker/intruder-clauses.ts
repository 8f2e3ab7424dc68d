import { inverse, is, isSum, make, OPERATORS, raise, tuple } from "../algebra/messages.js";
import { normalise, theoryRules } from "../algebra/protocol-theories.js";
import { atomsOf } from "../logic/problem.js";
import { variablesFrom } from "../logic/substitution.js";
import { subterms } from "../logic/subterms.js";
import { apply, sum, type Term } from "../logic/term.js";
import { cbcCuts, commutingBases, needsEcbEquation } from "../model/protocol-algebra.js";
import { AGENT, type Protocol } from "../model/protocol.js";
import type { ClauseHeading, ClauseWriter } from "./clause-writer.js";
import type { Encoding } from "./encoding.js";
import { addGuessing, type Construction } from "./guessing-clauses.js";

/** How a translation writes agents and the intruder's own values. All terms are encoded. */
export interface Vocabulary {
  readonly encoding: Encoding;
  /** Terms whose instances are all the agents' names. */
  readonly agents: readonly Term[];
  /** Terms whose instances are those of a term of the narration, with any agents for its variables. */
  forAllAgents(term: Term): Term[];
  /** Adds the values that the intruder makes up, and whatever gives values their types. */
  addValues(addOwn: (value: Term) => void, occurring: ReadonlySet<Term>): void;
}

/** Adds what the intruder knows and can do, for the operators in the roles' clauses that the writer has already. */
export function addIntruder(protocol: Protocol, vocabulary: Vocabulary, writer: ClauseWriter): void {
  const { encoding, agents } = vocabulary;
  const { signature } = encoding;
  const { theories, span } = protocol;
  const [x, y, k] = variablesFrom(0, 3);
  const origin = (label: string): ClauseHeading => ({ label, span, names: ["X", "Y", "K"] });
  const rule = (label: string, from: readonly Term[], result: Term): void =>
    writer.add(from, writer.knows(result), origin(label));
  const term = (name: string, ...args: Term[]): Term => make(signature, name, ...args);

  const knowledge = protocol.intruderKnowledge.flatMap((known) => vocabulary.forAllAgents(known));
  const atoms = writer.clauses.flatMap(atomsOf);
  const occurring = subterms([...atoms.flatMap(({ args }) => args), ...knowledge.flatMap(({ args }) => args)]);
  const functions = new Set(
    [...occurring, ...knowledge]
      .map(({ symbol }) => symbol)
      .filter(({ kind, arity }) => kind === "function" && arity > 0),
  );
  const uses = (name: string): boolean => [...functions].some((symbol) => symbol.name === name);

  for (const agent of agents) rule("agent", [], agent);
  for (const known of knowledge) {
    const isMereFunction = known.args.length === 0 && !occurring.has(known) && !isSum(known);
    if (!isMereFunction) rule("initial", [], normalise(known, theories));
  }
  vocabulary.addValues((own) => {
    rule("own", [], own);
    if (uses("inv") || uses("aenc")) rule("own", [], inverse(signature, own));
  }, occurring);
  for (const name of protocol.times)
    if (!protocol.variables.includes(name)) rule("time", [], encoding.encode(protocol.signature.constant(name)));

  const constructions: Construction[] = [];
  for (const symbol of functions) {
    const args = variablesFrom(0, symbol.arity);
    const whole = apply(symbol, args);
    const name = encoding.encode(protocol.signature.constant(symbol.name));
    const isTag = (encoding.typeOf(whole) ?? AGENT) !== AGENT;
    const isPublic =
      isTag || OPERATORS.includes(symbol.name) || knowledge.includes(name) || protocol.types.get(symbol.name) === AGENT;
    if (!isPublic && !occurring.has(name)) continue;
    const parts = isPublic ? args : [name, ...args];
    rule(`build_${symbol.name}`, parts, whole);
    if (isTag) rule(`strip_${symbol.name}`, [whole], x);
    constructions.push({ parts, whole });
  }
  if (uses("pair")) for (const part of [x, y]) rule("split", [term("pair", x, y)], part);
  if (uses("enc")) rule("decrypt", [term("enc", x, k), k], x);
  // One clause for each key keeps the problem in a decidable class, but needs all keys to be known in advance.
  const keys = [...occurring, ...knowledge].filter((part) => is(part, "aenc")).map(({ args }) => args[1]);
  for (const key of keys.every(({ ground }) => ground) ? keys : [k, term("inv", k)]) {
    rule(is(key, "inv") ? "read_signed" : "decrypt", [term("aenc", x, key), inverse(signature, key)], x);
  }
  if ([...occurring, ...knowledge].some(isSum)) rule("xor", [x, y], sum(signature, [x, y]));

  if (uses("exp")) {
    rule("root", [term("exp", x, y), y], x);
    const bases = commutingBases(protocol);
    for (const base of bases === "any" ? [k] : bases.map((written) => encoding.encode(written))) {
      writer.equate([raise(signature, base, [x, y]), raise(signature, base, [y, x])], origin("commute"));
    }
  }
  for (const { label, operators, args, result } of theoryRules(signature, theories))
    if (operators.every((name) => uses(name))) rule(label, args, result);
  for (let kept = 1; theories.includes("cbc") && kept <= cbcCuts(protocol).most; kept++) {
    const fields = variablesFrom(3, kept);
    const names = ["", "Rest", "K", ...fields.map((_, i) => `X${i + 1}`)];
    const prefix = term("enc", tuple(signature, fields), k);
    writer.add([term("enc", tuple(signature, [...fields, y]), k)], writer.knows(prefix), {
      label: "prefix",
      span,
      names,
    });
  }
  if (needsEcbEquation(protocol)) {
    writer.equate(
      [term("enc", term("pair", x, y), k), term("pair", term("enc", x, k), term("enc", y, k))],
      origin("ecb"),
    );
  }
  if (protocol.goals.some(({ secrecy }) => secrecy?.isGuessable)) addGuessing(protocol, writer, constructions);
}
