import { forAllAgents, inverse, is, isSum, make, normalise, OPERATORS, raise, tuple } from "../algebra/messages.js";
import { atomsOf } from "../logic/problem.js";
import { variablesFrom } from "../logic/substitution.js";
import { subterms } from "../logic/subterms.js";
import { apply, sum, type Term } from "../logic/term.js";
import { cbcCuts, commutingBases, needsEcbEquation } from "../model/protocol-algebra.js";
import type { Protocol } from "../model/protocol.js";
import type { ClauseHeading, ClauseWriter } from "./clause-writer.js";
import type { Encoding } from "./encoding.js";

/** Adds what the intruder knows and can do, for the operators in the roles' clauses that the writer has already. */
export function addIntruder(
  protocol: Protocol,
  encoding: Encoding,
  agents: readonly Term[],
  writer: ClauseWriter,
): void {
  const { signature } = encoding;
  const { theories, span } = protocol;
  const [x, y, k] = variablesFrom(0, 3);
  const origin = (label: string): ClauseHeading => ({ label, span, names: ["X", "Y", "K"] });
  const rule = (label: string, from: readonly Term[], result: Term): void =>
    writer.add(from, writer.knows(result), origin(label));
  const term = (name: string, ...args: Term[]): Term => make(signature, name, ...args);

  const placeholders = variablesFrom(0, protocol.variables.length);
  const knowledge = protocol.intruderKnowledge.flatMap((known) =>
    forAllAgents(encoding.encode(known, placeholders), agents),
  );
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
    if (!isMereFunction) rule("initial", [], normalise(known, theories.includes("ecb")));
  }
  const addOwn = (stem: string): Term => {
    const own = signature.constant(encoding.newName(stem));
    rule("own", [], own);
    if (uses("inv") || uses("aenc")) rule("own", [], inverse(signature, own));
    return own;
  };
  if (encoding.valueTypes.length === 0) addOwn("own");
  for (const type of encoding.valueTypes) {
    const constants = [...occurring].filter(
      ({ symbol }) => symbol.arity === 0 && protocol.types.get(symbol.name) === type,
    );
    for (const value of [addOwn(`own_${type}`), ...constants])
      writer.add([], writer.hasType(type, value), origin("type"));
  }

  for (const symbol of functions) {
    const args = variablesFrom(0, symbol.arity);
    const name = encoding.encode(protocol.signature.constant(symbol.name));
    if (OPERATORS.includes(symbol.name) || knowledge.includes(name) || agents.includes(name))
      rule(`build_${symbol.name}`, args, apply(symbol, args));
    else if (occurring.has(name)) rule(`build_${symbol.name}`, [name, ...args], apply(symbol, args));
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
  if (theories.includes("blind") && uses("blind")) {
    rule("unblind", [term("blind", x, y), y], x);
    if (uses("aenc"))
      rule(
        "unblind_signature",
        [term("aenc", term("blind", x, y), term("inv", k)), y],
        term("aenc", x, term("inv", k)),
      );
    if (uses("sign")) rule("unblind_signature", [term("sign", term("blind", x, y), k), y], term("sign", x, k));
  }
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
}
