/** By keyword: the untyped form, and the typed one. */
const FORMS: Readonly<Record<string, readonly [string, string]>> = {
  fun: ["fun enc/2.", "fun enc(bitstring, key): bitstring."],
  pred: ["pred c/1 elimVar, decompData.", "pred c(bitstring) [decompData]."],
  equation: ["equation f(g(x)) = x.", "equation forall x: t; f(g(x)) = x."],
  query: ["query c:s[].", "query c(s[])."],
};

export function formOf(statement: string, isTyped: boolean): string {
  const keyword = /^\w*/.exec(statement)![0];
  if (Object.hasOwn(FORMS, keyword)) return `this declaration has the form \`${FORMS[keyword][+isTyped]}\``;
  const clauses = isTyped ? "clauses c(a[]); forall x: t; c(x) -> c(f(x))." : "reduc c:a[]; c:x & c:y -> c:f(x, y).";
  return `after the declarations, the clauses have the form \`${clauses}\``;
}
