import { parse, prove } from "../../../src/index.js";

const TYPES = "Agent A,B,s; Number NA,NB,M,X,Y,Z,R,g; Symmetric_key K; PublicKey P; Function pk,sk,h; Format f1,f2";

export const PUBLIC_KEYS = "A: A,B,pk,h,g,inv(pk(A)); B: A,B,pk,h,g,inv(pk(B))";
export const SHARED_KEY = "A: A,B,h,g,sk(A,B); B: A,B,h,g,sk(A,B)";
export const NO_KEYS = "A: A,B,h,g; B: A,B,h,g";

export function anb(knowledge, actions, goals) {
  return `Protocol: Test\nTypes: ${TYPES}\nKnowledge: ${knowledge}\nActions:\n${actions.replaceAll("; ", "\n")}\nGoals:\n${goals}\n`;
}

export function read(text, options = {}) {
  return parse(text, { name: "test.AnB", ...options });
}

export async function verdicts(text, { untyped, theories, ...options } = {}) {
  const { queries } = await prove(read(text, { untyped, theories }), { timeout: 20, ...options });
  return queries.map(({ verdict }) => verdict).join();
}

export const NSPK = anb(PUBLIC_KEYS, "A->B: {NA,A}pk(B); B->A: {NA,NB}pk(A); A->B: {NB}pk(B)", "NB secret between A,B");
export const NSL = NSPK.replace("{NA,NB}", "{NA,NB,B}");

/** A opens one of two halves of the key, but its clause can be used for both. */
export const ONE_HALF = anb(
  SHARED_KEY,
  "A->B: {|X|}K,{|Y|}K,{|M|}h(X,Y),{|K|}sk(A,B); B->A: {|Z|}K; A->B: Z",
  "A ->* B: M",
);
