import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../../../src/index.js";
import { BoundedSearch } from "../../../../src/lang/anb/bounded-search.js";
import { propertiesOf } from "../../../../src/model/protocol.js";
import { brokenGoals } from "../../../support/naive-runs.js";
import { protocols } from "../../../support/random-protocols.js";
import { read } from "../models.js";

/** Two fixed agents exchange keys under each other, under their shared key, and under what only one of them can open. */
function keyProtocols() {
  const key = fc.constantFrom("K1", "K2", "K3");
  const { field } = fc.letrec((tie) => ({
    field: fc.oneof(
      { maxDepth: 2, depthSize: "max" },
      { weight: 1, arbitrary: key },
      { weight: 6, arbitrary: tie("ciphertext") },
    ),
    ciphertext: fc
      .tuple(
        fc.array(fc.oneof(key, key, tie("field")), { minLength: 1, maxLength: 2 }),
        fc.oneof(key, fc.constantFrom("sk(a,b)", "sk(a,b)", "h(K1)")),
      )
      .map(([body, lock]) => `{|${body}|}${lock}`),
  }));
  const message = fc.array(field, { minLength: 1, maxLength: 2 });
  return fc.tuple(message, message, fc.shuffledSubarray(["K1", "K2", "K3"], { minLength: 2 })).map(
    ([first, second, order]) => `Protocol: Keys Types: Agent a,b; Symmetric_key K1,K2,K3; Function sk,h
      Knowledge: a: a,b,h,sk(a,b); b: a,b,h,sk(a,b)
      Actions: a->b: ${first} b->a: ${second}
      Goals: no key cycles; no strict key cycles; key order ${order.join(" < ")}`,
  );
}

/** A value travels with stamps through a server, which may take its own message for a request. */
function timedProtocols() {
  const guard = (stamp) =>
    fc
      .tuple(fc.constantFrom("<=", "<=", "<=", "=", ">=", ""), fc.nat(1))
      .map(([relation, age]) => relation && `where now - ${stamp} ${relation} ${age}`);
  const field = fc.constantFrom("TA", "TS", "TS");
  return fc
    .tuple(
      guard("TA"),
      field.chain((stamp) => fc.tuple(fc.constant(stamp), guard(stamp))),
      fc.constantFrom("", ",tag"),
      fc.nat(2),
      fc.boolean(),
    )
    .map(
      ([
        first,
        [stamp, second],
        tag,
        limit,
        isSealed,
      ]) => `Protocol: Timed Types: Agent a,b,s; Timestamp TA,TS; Number N,tag; Function sk
      Knowledge: a: a,b,s,tag,sk(s); b: a,b,s,tag,sk(s); s: a,b,s,tag,sk(s)
      Actions: a->s: ${isSealed ? "{|TA,N|}sk(s)" : "TA,{|N|}sk(s)"} ${first} s->b: {|${stamp},N${tag}|}sk(s) ${second}
      Goals: N fresh for b within ${limit}; N fresh for s within ${limit}; b weakly authenticates s on ${stamp},N`,
    );
}

function isBroken(protocol, goal, bound) {
  return propertiesOf(protocol, goal).some((property) => {
    const search = new BoundedSearch(protocol, property, bound);
    const steps = search.resume();
    let step = steps.next();
    while (!step.done) step = steps.next();
    expect(search.gap, protocol.span.source.text).toBeUndefined();
    return !!step.value;
  });
}

const twice = (name) => (role) => (role.name === name ? 2 : 1);
const withAgreement = (text) =>
  text.replace(/(\w+) secret between A,B.*/, "$&\nB authenticates A on $1\nA weakly authenticates B on $1");

test.each([
  ["secrecy and agreement", protocols().map(withAgreement), {}, () => 1, 0, 14],
  ["key cycles", keyProtocols(), {}, twice("b"), 0, 80],
  ["key cycles, untyped", keyProtocols(), { untyped: true }, () => 1, 0, 50],
  ["guards", timedProtocols(), {}, twice("s"), 3, 14],
])(
  "on %s, the solver and an enumeration of all runs agree",
  { timeout: 120_000 },
  (_, texts, options, bound, horizon, numRuns) => {
    const counts = { true: 0, false: 0 };
    for (const text of fc.sample(texts, { seed: 19, numRuns })) {
      let protocol;
      try {
        protocol = read(text, options).model;
      } catch (error) {
        if (error instanceof InputError) continue;
        throw error;
      }
      const broken = brokenGoals(protocol, bound, { horizon });
      for (const goal of broken ? protocol.goals.keys() : []) {
        expect(isBroken(protocol, goal, bound), `goal ${goal + 1} of ${text}`).toBe(broken.has(goal));
        counts[broken.has(goal)]++;
      }
    }
    expect(Math.min(counts.true, counts.false)).toBeGreaterThan(3);
  },
);
