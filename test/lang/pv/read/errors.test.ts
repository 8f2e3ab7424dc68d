import { expect, test } from "vitest";
import { errorsOf } from "./support.js";

test.each([
  ["process new nonce: key; out(c, nonse)", "2:32 nonse is not declared; did you mean nonce?"],
  ["free k: kye. process 0", "2:9 the type kye is not declared; did you mean key?"],
  ["let P = out(c, k).\nfree k: key. process P", "2:16 k is used before it is declared, at line 3"],
  ["free a: key. process 0", "2:6 a is already declared, at line 1"],
  ["process event t(a)", "2:15 t is a table, but an event must stand here"],
  ["process event e(a, b)", "2:15 e takes 1 argument (bitstring), but is given 2"],
  ["process insert t(a)", "2:18 argument 1 of t must be of type key, but this is of type bitstring"],
  ["process out(s, a)", "2:13 the first argument of out must be of type channel"],
  ["process in(c, x)", "2:15 the type of x cannot be inferred here"],
  ["process let x = a in 0 else out(c, x)", "2:36 x is not declared"],
  ["fun h(key): key. process in(c, h(x))", "2:32 a pattern cannot open h"],
  ["process phase 2; phase 1", "2:18 phases must increase"],
  ["let P = sync 1. process !P", "2:9 sync cannot stand under a replication"],
  ["reduc forall x, y: key; g(x) = y. process 0", "2:32 y is in the result of this rule, but not in its arguments"],
  ["reduc forall x, y: key; g(x, y) = x; forall x, y: key; g(x, y) = y. process 0", "2:38 this rule and the one at"],
  ["reduc forall x: key; g(x) = x. query k: key; attacker(g(k)). process 0", "2:55 the destructor g cannot stand in"],
  ["query secret s. process 0", "2:14 no new, let, input or get of the process binds s; for a free name, ask"],
  ["query attacker(new nb). process new na: key", "2:20 the process has no new nb; did you mean na?"],
  ["process get t(x) suchthat (event e(a); false) in 0", "2:28 event cannot stand in the condition of a get"],
  ["process get t(x) suchthat (insert t(x); false) in 0", "2:28 insert cannot stand in the condition of a get"],
  ["equation forall x: nat; x + 2 = x. process 0", "2:25 an equation cannot make two natural numbers equal"],
  ["query s. process 0", "2:7 expected a fact"],
  ["query attacker(s) ==> inj-event(e(s)). process 0", "2:7 an inj-event after ==> needs an inj-event before it"],
  ["set atacker = passive. process 0", "2:1 there is no setting atacker; did you mean attacker?"],
  ["free k: key [privat]. process 0", "2:14 this declaration has no option privat; did you mean private?"],
  ["(* a (* b *) process 0", "2:1 this comment is never closed"],
  ["free k: key\nprocess 0", "3:1 expected '.', but found 'process'; the form is: free NAME"],
  ["process new k; 0", "2:14 expected ':', but found ';'; the form is: new NAME: TYPE; PROCESS"],
  ["process out(c, )", "2:16 expected a term, but found ')'; the form is: out(CHANNEL, TERM)"],
  ["let P = out(c, a); . process 0", "2:20 expected a process, but found '.'; no ';' follows the last step"],
  ["// a note\nprocess 0", "2:1 expected 'process' or a declaration, but found '/'; a comment is written"],
])("%s", (text, expected) => {
  expect(errorsOf(text).map((error) => error.slice(0, expected.length))).toEqual([expected]);
});

test("one run reports several errors, each once", () => {
  const lines = (text) => errorsOf(text).map((error) => Number.parseInt(error));
  expect(lines("fun f(kye): key.\nlet P = out(c, f(z)).\nprocess P | P |\nin(c, x); out(c, f(x))")).toEqual([2, 3, 5]);
  expect(lines("fun f(key: key.\nfree k: key\ntype u.\nprocess out(c)")).toEqual([2, 4, 5]);
});

test("expansion, depth and numbers have limits", () => {
  const doubling = Array.from({ length: 40 }, (_, i) => `let P${i + 1} = P${i} | P${i}.`).join("");
  expect(errorsOf(`let P0 = 0. ${doubling} process P40`)[0]).toMatch(/limit of 1,000,000 steps/);
  expect(errorsOf(`process ${"out(c, a); ".repeat(1300)} 0`)[0]).toMatch(/limit of 1200/);
  expect(errorsOf("process out(c, 99999999999)")[0]).toMatch(/limit of 1000/);
});

test("an error under deep nesting is found without trying each level twice", () => {
  for (const open of ["(", "f(", "if a then ", "let x = ", "x <- ", "let (=", "new k: key; "])
    expect(errorsOf(`process out(c, ${open.repeat(60)} $`)).toHaveLength(1);
  for (const open of ["(", "!", "x <- a; ", "if a then ", "0 | (", "get t(x) in "])
    expect(errorsOf(`process ${open.repeat(60)} $`)).toHaveLength(1);
});
