import fc from "fast-check";
import { expect, test } from "vitest";
import { convert, InputError, parse, UsageError } from "../../../src/index.js";
import { showMessage } from "../../../src/model/protocol.js";
import { anb, NO_KEYS, NSPK, PUBLIC_KEYS, read, SHARED_KEY } from "./models.js";

const M = "M secret between A";

function script(text, name) {
  const { model: protocol } = read(text);
  const { steps, variables } = protocol.roles.find((role) => role.name === name);
  const show = (term) => showMessage(term, { ...protocol, variables: variables.map((variable) => variable.name) });
  return steps.map(({ kind, message, checks }) =>
    [`${kind} ${show(message)}`, ...checks.map((check) => check.map(show).join(" = "))].join("; "),
  );
}

test("a role forwards what it cannot open, and checks it once it can", () => {
  const text = anb(NO_KEYS, "A->B: {|M|}K,h(NA); B->A: {|M|}K; A->B: K,NA", M);
  expect(script(text, "B")).toEqual(["receive X2, X3", "send X2", "receive K, NA; X2 = {|M|}K; X3 = h(NA)"]);
});

test("a role raises a power that it cannot see into", () => {
  const text = anb(NO_KEYS, "A->B: exp(g,X); B->A: exp(g,Y),{|M|}exp(exp(g,Y),X)", M);
  expect(script(text, "B")).toEqual(["receive X2", "send exp(g, Y), {|M|}exp(X2, Y)"]);
});

test("a role cancels sums that it cannot open", () => {
  const text = anb(NO_KEYS, "A->B: xor(M,X),xor(X,Y); B->A: xor(Y,M)", M);
  expect(script(text, "B")[1]).toMatch(/^send xor\(X[23], X[23]\)$/);
});

test.each([
  [anb(PUBLIC_KEYS, "A->B: {M}pk(A); B->A: h(M)", M), "6:1: B cannot build message 2: it does not know M"],
  [anb(NO_KEYS, "A->B: {|M|}sk(A,B)", M), "A cannot build message 1: it does not know sk(A, B), nor the function sk"],
  [anb(PUBLIC_KEYS, "A->B: {M}inv(pk(B))", M), "it does not know inv(pk(B))"],
  [anb(NO_KEYS, "B ->* [A]: M", M), "has not seen the pseudonym of A"],
  [anb("A: A,K", "A->B: M", M), "3:17: K is no Agent"],
  [anb(NO_KEYS, "A->B: M", "M secret between A,C"), "not declared as an Agent"],
  [anb(NO_KEYS, "A->B: M", "NA secret between A,B"), "none of these roles ever has NA"],
  [anb(NO_KEYS, "A->i: M", M), "i is the intruder"],
  [anb(NO_KEYS, "A->M: B", M), "M cannot be both Number and Agent"],
  [anb(NO_KEYS, "A->B: exp(g)", M), "exp takes 2 arguments, not 1"],
  [anb(NO_KEYS, "A->B: M % X", M), "annotations with % and ! are not supported"],
  [anb(NO_KEYS, "A->B: {M", M), "6:1: expected '(', ',' or '}', but found 'Goals'; an action is written `A -> B:"],
  [anb(NO_KEYS, "A->B: M", "M secret A"), "a goal is written `M secret between A, B`"],
  [anb(NO_KEYS, `A->B: ${"exp(".repeat(8)}g${",X)".repeat(8)}`, M), "more than 7 exponents"],
  [anb(NO_KEYS, `A->B: ${"h(".repeat(500)}M${")".repeat(500)}`, M), "more than 400 parts"],
])("bad input %# is refused with its place and cause", (text, message) => {
  expect(() => read(text)).toThrow(message);
});

test.each([
  [anb(`${NO_KEYS} where A!=A`, "A->B: M", M), "the honest run cannot finish"],
  [anb(SHARED_KEY, "A->B: h(M)", "M secret between A,B"), "B never has M"],
  [NSPK.replace("Number", "Numbr"), "did you mean Number?"],
  [NSPK.replace("{NA,NB}", "{Na,NB}"), "Na is not declared, so it is a value of its own; did you mean NA?"],
  [anb(SHARED_KEY, "A->B: {M}sk(A,B)", M), "without inv(sk(A, B)), and so accepts anything there; for symmetric"],
  [anb("A: A,B,sk(A,B); B: A,B,sk(B,A)", "A->B: {|M|}sk(A,B)", M), "it has sk(B, A), which is another key"],
  [anb("a: h; b: h", "a->b: X", "h(X) secret between a,b"), "the intruder cannot apply h"],
  [anb(PUBLIC_KEYS, "A->B: {{M}inv(pk(A))}pk(B)", M), "one key pair both signs and encrypts"],
  [anb(NO_KEYS, "A->B: M", "A -> B: M"), "an insecure channel asks nothing"],
  [anb(SHARED_KEY, "A->B: M", "sk(A,B) secret between A,B"), "no message uses sk(A, B)"],
  [anb(NO_KEYS, "A->B: M", "A authenticates A on M"), "A never authenticates itself"],
  [anb(NO_KEYS, "A->B: h(M)", "B authenticates A on M"), "B never has both M and the name A"],
  [anb("A: A,B; B: B", "A *-> B: P; B->A: {M}P", "B ->* A: M"), "B learns the name A only from a channel"],
])("doubtful input %# gets a warning", (text, message) => {
  expect(read(text).warnings.map((warning) => warning.message)).toEqual([expect.stringContaining(message)]);
});

test.each([
  [
    "a ticket that is passed on",
    anb("A: A,B; B: B,sk(B); s: A,B,sk(B)", "s->A: {|M|}sk(B); A->B: {|M|}sk(B)", "B ->* A: M"),
  ],
  ["an undeclared name of a family", NSPK.replace("NA,NB,M", "NA,M")],
  ["a table of keys", anb("A: A,sk(A); s: sk; t: sk", "A->s: A,{|M|}sk(A)", M)],
  ["keys that `where` keeps apart", anb(`${PUBLIC_KEYS} where A!=B`, "A->B: {{M}inv(pk(A))}pk(B)", M)],
])("%s gets no warning", (_, text) => {
  expect(read(text).warnings).toEqual([]);
});

test("labels that are declared as agents add no copies of the roles", () => {
  const clauses = (labels) => {
    const text = anb(PUBLIC_KEYS, `A->B: {${labels},A,M}pk(B)`, M).replace("Agent A,", `Agent ${labels},A,`);
    return read(text).problem.clauses.length;
  };
  expect(clauses(Array.from({ length: 20 }, (_, i) => `t${i}`))).toBeLessThan(clauses("t1"));
});

test("protocol options are refused for clauses, as are unknown theories", () => {
  expect(() => parse("I(a).", { untyped: true })).toThrow(UsageError);
  expect(() => read(NSPK, { theories: ["rot13"] })).toThrow("choose cbc, cbc-blocks, blind or ecb");
});

test("users' names stay apart from the translation's", () => {
  const text = convert(
    read(anb("A: A,pair,enc,honest", "A->B: pair(M,honest),enc(M,A),0", "M secret between A")),
    "clauses",
  );
  expect(text).toContain("I(<pair_(m(honest2), honest), enc_(m(honest2), honest2), n0_>)");
});

test.each(["clauses", "tptp", "horn"])("the translation can be read back as %s", (format) => {
  const input = read(`${NSPK}A *->* B: NA\nB authenticates A on NA`);
  expect(parse(convert(input, format), { format }).problem.queries).toHaveLength(2);
});

test("damaged files are read or refused, and nothing else", () => {
  const edit = fc.tuple(
    fc.nat(NSPK.length),
    fc.nat(6),
    fc.constantFrom("", "{", "|}", "[A]", "*", ",", "xor(A,A)", "inv", "i", "s", ";"),
  );
  const property = fc.property(edit, ([at, length, text]) => {
    try {
      expect(read(NSPK.slice(0, at) + text + NSPK.slice(at + length)).model.roles.length).toBeGreaterThan(0);
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
