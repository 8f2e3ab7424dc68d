import { describe, expect, test } from "vitest";
import { convert, parse, prove, toJson, toText } from "../../../src/index.js";
import { anb, NO_KEYS, NSL, NSPK, ONE_HALF, PUBLIC_KEYS, read, SHARED_KEY, verdicts } from "./models.js";

const M = "M secret between A,B";
const UNTYPED = { untyped: true };
const SERVER = "A: A,B,s,sk(A,s); B: A,B,s,sk(B,s); s: A,B,s,sk(A,s),sk(B,s)";
const FIXED = "a: h,g,sk(a,b); b: h,g,sk(a,b); A: h,g";

test("Lowe's attack comes out as its textbook messages", async () => {
  const input = read(NSPK);
  const text = toText(input, await prove(input));
  expect([...text.matchAll(/^ +\d\. (.*?)   \[/gm)].map((found) => found[1])).toEqual([
    "a -> I: {NA#1, a}pk(i)",
    "I(a) -> b: {NA#1, a}pk(b)",
    "b -> I(a): {NA#1, NB#2}pk(a)",
    "I -> a: {NA#1, NB#2}pk(a)",
    "a -> I: {NB#2}pk(i)",
    "I(a) -> b: {NB#2}pk(b)",
  ]);
  expect(text).toContain("session 2: b plays B and believes A = a");
  expect(text).toContain("I opens {NB#2}pk(i) with inv(pk(i))");
});

test("Lowe's fix is secure, in a decidable class", async () => {
  const report = await prove(read(NSL));
  expect([report.class, report.queries[0].verdict]).toEqual(["one-copy", "secure"]);
});

test("a derivation that no run matches is only a possible attack", async () => {
  const input = read(ONE_HALF);
  expect((await prove(parse(convert(input, "clauses")))).queries[0].verdict).toBe("attack");
  const [result] = toJson(input, await prove(input, { strategy: "selection" })).queries;
  expect(result).toMatchObject({
    verdict: "possible-attack",
    checked: false,
    reason: expect.stringContaining("no attack within 2 sessions"),
  });
  expect(result.story.join("\n")).toContain("role_A_sends_3");
});

test("the solver alone proves nothing", async () => {
  const { queries } = await prove(read(NSL), { strategy: "bounded", sessions: 3 });
  expect(queries[0]).toMatchObject({ verdict: "unknown", reason: "no attack within 3 sessions" });
});

test("a derivation leads to a run with more sessions than were asked for", async () => {
  const text = anb(
    `${SHARED_KEY} where A!=B`,
    "A->B: {|{|{|M|}sk(A,B)|}sk(A,B)|}sk(A,B),{|U|}sk(A,B); B->A: U",
    "A ->* B: M",
  );
  expect(await verdicts(text, { strategy: "bounded" })).toBe("unknown");
  expect(await verdicts(text)).toBe("attack");
});

test("the abstraction is refined when its attack does not replay", async () => {
  const input = read(anb(PUBLIC_KEYS, "A->B: {X,A}pk(B); B->A: {|M|}X; A->B: {h(X,B)}inv(pk(A))", M));
  expect((await prove(parse(convert(input, "clauses")))).queries[0].verdict).toBe("attack");
  const [result] = (await prove(input)).queries;
  expect([result.verdict, result.notes[0]]).toEqual(["secure", expect.stringContaining('"inputs"')]);
});

test("--goals secrecy lists other goals as unchecked, and a secure channel's goal says which half was checked", async () => {
  const goals =
    "B authenticates A on M\nB weakly authenticates A on M\nA *-> B: M\nsk(A,B) guessable secret between A,B\nA *->* B: M";
  const { queries } = await prove(read(anb(SHARED_KEY, "A->B: {|M|}sk(A,B)", goals), { goals: "secrecy" }));
  expect(queries.map(({ query }) => query)).toEqual(goals.split("\n"));
  expect(queries.map(({ verdict }) => verdict)).toEqual(["unchecked", "unchecked", "unchecked", "unchecked", "secure"]);
  expect(queries[4].notes[0]).toContain("this is about secrecy only");
});

describe.each([
  [
    "agents",
    [
      ["the intruder knows what its roles know", "attack", anb("A: A,B,g; B: A,B,g", "A->B: {|M|}g", M)],
      ["but not what fixed agents know", "secure", anb("a: g; b: g", "a->b: {|M|}g", "M secret between a,b")],
      [
        "a fixed agent may play other roles",
        "attack",
        anb("A: A,sk(A); s: h,sk(s)", "A->s: sk(A); s->A: {|M|}sk(s)", "M secret between s"),
      ],
      [
        "unless `where` forbids it",
        "secure",
        anb("A: A,sk(A); s: h,sk(s) where A!=s", "A->s: sk(A); s->A: {|M|}sk(s)", "M secret between s"),
      ],
      [
        "a server that names nobody",
        "attack",
        anb(SERVER, "A->s: A,B; s->A: {|K|}sk(A,s),{|K|}sk(B,s); A->B: {|K|}sk(B,s)", "K secret between A,B,s"),
      ],
      ["a goal is claimed by the receiver too", "attack", anb(PUBLIC_KEYS, "A->B: {M}pk(B)", M)],
      ["a channel goal only by the sender", "secure", anb(PUBLIC_KEYS, "A->B: {M}pk(B)", "A ->* B: M")],
    ],
  ],
  [
    "types",
    [
      ["a key is no number", "secure", anb(SHARED_KEY, "A->B: K,{|K|}sk(A,B); B->A: {|M|}sk(A,B)", M)],
      ["unless untyped", "attack", anb(SHARED_KEY, "A->B: K,{|K|}sk(A,B); B->A: {|M|}sk(A,B)", M), UNTYPED],
      [
        "an undeclared value passes for a number",
        "attack",
        anb(SHARED_KEY, "A->B: U,{|U|}sk(A,B); B->A: {|M|}sk(A,B)", M),
      ],
      [
        "formats keep messages apart",
        "secure",
        anb(SHARED_KEY, "A->B: X,{|f1(X)|}sk(A,B); B->A: {|f2(M)|}sk(A,B)", M),
        UNTYPED,
      ],
      ["a fresh key pair", "secure", anb(SHARED_KEY, "A->B: {|P|}sk(A,B); B->A: {M}P", "B ->* A: M")],
      ["the intruder's own key pair", "attack", anb(NO_KEYS, "A->B: P; B->A: {M}P", "B ->* A: M")],
    ],
  ],
  [
    "checks",
    [
      [
        "a commitment that is opened later binds",
        "secure",
        anb(SHARED_KEY, "A->B: {|h(K)|}sk(A,B); A->B: {K}g; B->A: X; A->B: {|K,X|}sk(A,B); B->A: {|M|}K", "B ->* A: M"),
      ],
      [
        "a check comes too late for what was sent before it",
        "attack",
        anb(SHARED_KEY, "A->B: {|X|}K,{|M|}sk(A,B); B->A: {|{|X|}K|}sk(A,B); A->B: K", "M secret between B"),
        UNTYPED,
      ],
      [
        "a function that is sent can be applied",
        "attack",
        anb("a: h,g; b: g", "a->b: h,X,{|M|}h(X)", "M secret between a"),
      ],
      ["one that is not cannot", "secure", anb("a: h,g; b: g", "a->b: X,{|M|}h(X)", "M secret between a")],
    ],
  ],
  [
    "channels",
    [
      ["secure, with the receiver named", "secure", anb(NO_KEYS, "A *->* B: B,M", M)],
      ["secure, but passed on", "attack", anb(NO_KEYS, "A *->* B: M", M)],
      ["authentic", "attack", anb(NO_KEYS, "A *-> B: M", M)],
      ["confidential, for the sender", "secure", anb(NO_KEYS, "A ->* B: M", "A ->* B: M")],
      ["confidential, for the receiver", "attack", anb(NO_KEYS, "A ->* B: M", M)],
      [
        "a pseudonym keeps its owner's secrets",
        "secure",
        anb(NO_KEYS, "[A] *->* B: X; B *->* [A]: X,M", "M secret between [A],B"),
      ],
      ["but does not prove a name", "attack", anb(NO_KEYS, "[A] *->* B: A,X; B *->* [A]: M", M)],
    ],
  ],
  [
    "xor",
    [
      ["a pad used once", "secure", anb(FIXED, "a->b: X,xor(M,h(X,sk(a,b)))", "M secret between a")],
      ["a pad used twice", "attack", anb(FIXED, "a->b: xor(M,sk(a,b)),xor(X,sk(a,b)),X", "M secret between a")],
      ["a role opens a sum", "attack", anb(FIXED, "a->b: xor(M,sk(a,b)); b->a: M", "M secret between a")],
      ["a key under a sum", "attack", anb(FIXED, "a->b: xor({|M|}K,X),xor(K,X),X", "M secret between a")],
      [
        "Lowe's fix by xor",
        "attack",
        anb(
          `${PUBLIC_KEYS} where A!=B`,
          "A->B: {NA,A}pk(B); B->A: {NB,xor(NA,B)}pk(A); A->B: {NB}pk(B)",
          "NB secret between A,B",
        ),
        UNTYPED,
      ],
    ],
  ],
  [
    "exp",
    [
      ["plain Diffie-Hellman", "attack", anb(NO_KEYS, "A->B: exp(g,X); B->A: exp(g,Y); A->B: {|M|}exp(exp(g,X),Y)", M)],
      [
        "over authentic channels",
        "secure",
        anb(NO_KEYS, "A *-> B: f1(exp(g,X)); B *-> A: f2(exp(g,Y)); A->B: {|M|}exp(exp(g,Y),X)", M),
      ],
      [
        "one exponent leaks",
        "attack",
        anb(NO_KEYS, "A *-> B: f1(exp(g,X)); B *-> A: f2(exp(g,Y)); A->B: X,{|M|}exp(exp(g,Y),X)", "A ->* B: M"),
      ],
      ["a known exponent comes off", "attack", anb(NO_KEYS, "A->B: exp(M,g)", "M secret between A")],
      [
        "three exponents",
        "attack",
        anb(FIXED, "a->b: exp(exp(g,X),Z),Y,{|M|}exp(exp(exp(g,X),Y),Z)", "M secret between a"),
      ],
    ],
  ],
])("%s", (_, cases) => {
  test.each(cases)("%s: %s", async (_name, expected, text, options) => {
    expect(await verdicts(text, options ?? {})).toBe(expected);
  });
});

test("an agent talks to itself unless `where` forbids it", async () => {
  const text = (where) => anb(`${SHARED_KEY} ${where}`, "A->B: X,{|A,X|}sk(A,B); B->A: {|B,M|}sk(A,B)", M);
  expect([await verdicts(text("")), await verdicts(text("where A!=B"))]).toEqual(["attack", "secure"]);
});

test.each([
  ["cbc", anb(FIXED, "a->b: X,{|X,Y,Z|}sk(a,b); b->a: {|M|}sk(a,b)", "M secret between a,b")],
  ["ecb", anb(FIXED, "a->b: X,{|K,X|}sk(a,b); b->a: {|M|}sk(a,b)", "M secret between a,b")],
  [
    "blind",
    anb(
      "a: h,blind,pk,inv(pk(a)); A: pk,h",
      "a->b: R,{|M|}h({X}inv(pk(a))),{blind(X,R)}inv(pk(a))",
      "M secret between a",
    ),
  ],
])("the theory %s finds an attack that is not there without it", async (theory, text) => {
  expect([await verdicts(text), await verdicts(text, { theories: [theory] })]).toEqual(["secure", "attack"]);
});

test("a role unblinds a signature", async () => {
  const text = anb(
    `${PUBLIC_KEYS} where A!=B`,
    "A->B: blind(M,R); B->A: {blind(M,R)}inv(pk(B)); A ->* B: {M}inv(pk(B))",
    "A ->* B: M",
  );
  expect(await verdicts(text, { theories: ["blind"] })).toBe("secure");
});

test("the intruder's number does not pass for a key", async () => {
  const text = anb(SHARED_KEY, "B->A: X; A->B: {|X|}sk(A,B); B->A: {|K|}sk(A,B); A->B: {|h(M),M|}K", "A ->* B: M");
  expect([await verdicts(text), await verdicts(text, UNTYPED)]).toEqual(["secure", "attack"]);
});

test.each([
  [
    "a key that the receiver has never known",
    "Symmetric_key k; Function pk Knowledge: a: a,b,pk(b),k; b: a,b,pk(b),inv(pk(b)) Actions: a->b: pk(b),{k}pk(b); b->a: {|N|}k",
  ],
  [
    "a base that the receiver cannot check",
    `Number x,Y; Symmetric_key K; Function pk,w Knowledge: a: a,b,x,pk(b),w(a); b: a,b,x,pk(b),inv(pk(b))
     Actions: a->b: x,pk(b),{w(a),K}pk(b); b->a: {|exp(w(a),Y),{|N|}exp(exp(w(a),x),Y)|}K`,
  ],
])("the clauses have the attack through %s", async (_, body) => {
  const input = parse(`Protocol: P Types: Agent a,b; Number N; ${body}\nGoals: N secret between a,b`, {
    format: "anb",
  });
  const { queries } = await prove(parse(convert(input, "clauses")));
  expect(queries[0].verdict).toBe("attack");
});

test.each([false, true])("the intruder knows every time (untyped: %s)", async (untyped) => {
  const text = anb(SHARED_KEY, "A->B: {|T|}sk(A,B),{|M|}h(T)", M);
  const typed = (type) => verdicts(text.replace("Types:", `Types: ${type} T;`), { untyped });
  expect([await typed("Number"), await typed("Timestamp")]).toEqual(["secure", "attack"]);
});

test("a type flaw says which message was taken for which variable", async () => {
  const input = read(anb(SHARED_KEY, "A->B: K,{|K|}sk(A,B); B->A: {|M|}sk(A,B)", M), UNTYPED);
  expect(toText(input, await prove(input))).toContain("a: takes K#1 for the Number M");
});

test.each([
  ["xor(NA,B)", ["typed-xor"]],
  ["xor(h(NA),B)", []],
])("a typed proof with %s has the warnings %j", async (sum, codes) => {
  const actions = `A->B: {NA,A}pk(B); B->A: {NB,${sum}}pk(A); A->B: {NB}pk(B)`;
  const { queries, warnings } = await prove(read(anb(`${PUBLIC_KEYS} where A!=B`, actions, "NB secret between A,B")));
  expect([queries[0].verdict, warnings.map(({ code }) => code)]).toEqual(["secure", codes]);
});

test("blocks of CBC can be spliced, which cutting alone cannot", async () => {
  const text = anb(PUBLIC_KEYS, "A->B: {A,M}pk(B); B->A: {B,M}pk(A)", "A ->* B: M");
  const under = (theory) => verdicts(text, { untyped: true, theories: [theory] });
  expect([await under("cbc"), await under("cbc-blocks")]).toEqual(["secure", "attack"]);
});
