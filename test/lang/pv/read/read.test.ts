import { describe, expect, test } from "vitest";
import { showClause, showTerm } from "../../../../src/logic/print.js";
import { errorsOf, read, shown } from "./support.js";

describe("processes", () => {
  test.each([
    ["!out(c, a) | out(c, b)", "(!{out(a); 0} | out(b); 0)"],
    ["!new k: key; 0 | out(c, k)", "!{new k; (0 | out(k); 0)}"],
    ["if a = b then 0 | 0 else 0 | 0", "if =(a,b) {(0 | 0)} else {(0 | 0)}"],
    ["if a = b then let x = a in 0 else out(c, s)", "if =(a,b) {let x = a in {0} else {out(s); 0}} else {0}"],
    ["out(c, true || false && a = b)", "out(||(true,&&(false,=(a,b)))); 0"],
    ["out(c, true = a <> b)", "out(=(true,<>(a,b))); 0"],
    ["in(c, x + 1); out(c, 1 + x - 2 < 0)", "in(+1(x)); out(>(0,(+1(x)-2))); 0"],
    ["let x = a in in(c, (x: key, =x)); out(c, x)", "let x = a in {in((x',=x)); out(x'); 0} else {0}"],
    ["out(c, if a = b then a)", "out(if =(a,b) {a} else {fail}); 0"],
    ["k <-R key; x <- k; yield", "new k; let x = k in {0} else {0}"],
    ["foreach i <= N do get t(k) in 0 (* a (* b *) *)", "!{get t(k) {0} else {0}}"],
    ["let x: bitstring suchthat x <> a in 0", "find x: different(x,a) {0} else {0}"],
  ])("%s", (process, expected) => expect(shown(`process ${process}`)).toBe(expected));

  test("a macro sees the declarations, and not its caller's variables", () => {
    expect(shown("let P(x: key) = out(c, (x, a)). process new a: key; P(a)")).toBe(
      "new a; let x = a in {P{out((x,a)); 0}} else {0}",
    );
    const { next } = read("let P = out(c, a). process new a: key; P").model.process;
    expect(next.next.message.kind).toBe("construct");
  });

  test("each call of a letfun makes its own names, and a failing argument fails it unless declared so", () => {
    expect(shown("letfun f(x: key or fail, y: key) = new n: key; n. process new k: key; out(c, f(k, f(k, k)))")).toBe(
      "new k; out(bind x = k; let y = bind x' = k; let y' = k in {new n; n} else {fail} in {new n'; n'} else {fail}); 0",
    );
  });

  test("type converters and the types of tuples count only if types do", () => {
    const text = "fun tc(key): bitstring [typeConverter]. process in(c, tc(k)); out(c, (k, tc(k)))";
    expect(shown(text)).toBe("in(k); out((k,k)); 0");
    expect(shown(`set ignoreTypes = false. ${text}`)).toBe("in(tc(k)); out((key,bitstring)(k,tc(k))); 0");
  });

  test("each expansion of a def has its own copy of what it declares", () => {
    const libraries = [{ name: "l.pvl", text: "def D(T, f) { type T. fun h(T): T. letfun f(x: T) = h(x). }" }];
    const text = "fun h(key): key. expand D(u, f). expand D(v, g). process in(c, (x: u, y: v)); out(c, (f(x), g(y)))";
    expect(shown(text, { libraries })).toMatch(/h_1\(x'\).*h_2\(x''\)/);
    expect(errorsOf(text.replace("g(y)", "g(x)"), { libraries })[0]).toMatch(/type v, but this is of type u/);
  });

  test("the tags of sync in a macro get the call's prefix", () => {
    expect(shown("let P = sync 1 [x]. process P [sync: tag prefix p] | P [sync: no tag prefix] | P")).toBe(
      "(P{sync 1 p_x; 0} | P{sync 1 x; 0} | P{sync 1 P_x; 0})",
    );
  });
});

describe("queries", () => {
  const queriesOf = (text) => read(text).model.queries;

  test("come in the order of reporting, may name what follows, and lose their comments", () => {
    const queries = queriesOf(`weaksecret s. lemma event(e(a)). noninterf s.
      query attacker(late); putbegin event: e; (* one *) event(e(a)) (* two *) ==> false. free late: key. process 0`);
    expect(queries.map(({ text, kind }) => `${text} ${kind}`)).toEqual([
      "attacker(late) correspondence",
      "event(e(a)) ==> false correspondence",
      "event(e(a)) correspondence",
      "noninterf s unchecked",
      "weaksecret s unchecked",
    ]);
  });

  test("speak of the last phase, and make a lone premise injective", () => {
    const [secrecy, agreement] = queriesOf(
      "query attacker(s). query x: bitstring; event(e(x)) ==> inj-event(e(x)). process phase 2",
    );
    expect(secrecy.premises[0].phase).toBe(2);
    expect(agreement.premises[0].isInjective).toBe(true);
  });

  test("tell times from numbers", () => {
    const [{ conclusion, variables }] = queriesOf(
      "query i, j: time, n: nat; event(e(a))@i ==> event(e(b))@j && i > j && n < 1. process 0",
    );
    const [, times, numbers] = conclusion.parts;
    expect([variables[times.left], times.relation, variables[times.right]]).toEqual(["j", "<", "i"]);
    expect([showTerm(numbers.left), numbers.kind, showTerm(numbers.right, variables)]).toEqual(["+1(0)", ">", "n"]);
  });

  test("secret names every binder, and a letfun's parameter unless it is given a variable", () => {
    const count = (argument) =>
      queriesOf(`query secret k. letfun f(k: bitstring) = a. process in(c, k: bitstring); out(c, f(${argument}))`)[0]
        .binders.length;
    expect([count("k"), count("b")]).toEqual([1, 2]);
  });

  test.each(["secret n", "attacker(s) public_vars n"])("%s is unchecked if a term also binds n", (query) => {
    const [asked] = queriesOf(`query ${query}. letfun f() = new n: key; n. process (new n: key; 0) | out(c, f())`);
    expect(asked).toMatchObject({ kind: "unchecked", reason: expect.stringContaining("inside a term") });
  });

  test.each([
    ["set keyCompromise = approx. process 0", /keyCompromise/],
    ["set somethingNew = true. process 0", /somethingNew/],
    ["process out(c, choice[a, b])", /equivalence/],
    ["equivalence 0 0", /equivalence/],
    ["restriction x: bitstring; event(e(x)) && subterm(a, x) ==> false. process 0", /subterm/],
  ])("are unchecked with %s", (text, reason) => {
    expect(queriesOf(`query attacker(s). ${text}`)[0]).toMatchObject({ kind: "unchecked", reason });
  });
});

test("equality and destructors in clauses become predicates", () => {
  const { clauses } = read(`reduc forall x: key; g((x, x)) = x. pred p(bitstring, key).
    clauses forall m: bitstring, k: key; g(m) = k -> p(m, k). process 0`).model;
  expect(clauses.map((clause) => showClause(clause, clause.variables))).toEqual([
    "equal(x, x)",
    "g_gives((x, x), x)",
    "g_gives(m, result), equal(result, k) -> p(m, k)",
  ]);
});

describe("real xor", () => {
  const declared = "fun plus(bitstring, bitstring): bitstring. const nil: bitstring.";
  const law = (text) => `equation forall x, y, z: bitstring; ${text}.`;
  const laws = ["plus(x, plus(y, z)) = plus(plus(x, y), z)", "plus(x, y) = plus(y, x)", "plus(nil, x) = x"].map(law);

  test("is there if it is used undeclared, or if all four laws are stated", () => {
    expect(shown("process out(c, xor(a, zero))")).toBe("out(+(a,+)); 0");
    const { model } = read(`${declared} ${laws.join("")} ${law("plus(x, x) = nil")} process 0`);
    expect([model.xor, model.equations]).toEqual([{ name: "plus", zero: "nil" }, []]);
    expect(read(`${declared} ${laws.join("")} process 0`).model.xor).toBeUndefined();
    expect(errorsOf("process out(c, zero)")).toEqual(["2:16 zero is not declared"]);
  });

  test("replaces the laws of the chosen function, and what only undoes it", () => {
    const text = `${declared} ${law("plus(x, nil) = x")} ${law("plus(x, plus(x, y)) = x")}
      reduc forall x, y: bitstring; undo(plus(x, y), y) = x. reduc forall x, y: bitstring; left(plus(x, y), nil) = x.
      process out(c, (undo(a, nil), left(a, b)))`;
    expect(shown(text, { xor: "plus" })).toBe("out((+(a,+),left(a,b))); 0");
    expect(read(text, { xor: "plus" }).warnings[0].message).toMatch(/does not hold of real xor/);
    expect(() => read(text, { xor: "pluss" })).toThrow(/did you mean plus/);
  });
});
