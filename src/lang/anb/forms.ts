/* What a syntax error says was expected: the form of the section that it stands in. */

const FORMS: Readonly<Record<string, string>> = {
  Protocol: "a file starts with `Protocol: Name`, and then has the sections Types:, Knowledge:, Actions: and Goals:",
  Types: "types are declared as in `Agent A, B; Number NA`, and `Knowledge:` comes next",
  Knowledge: "knowledge is written `A: A, B, sk(A, B);`, then perhaps `where A != B`, and `Actions:` comes next",
  Actions:
    "an action is written `A -> B: NA, {|M|}K, {M}pk(B), h(M)`, perhaps with `where now - T <= 30`, and `Goals:` comes next",
  Goals:
    "a goal is written `M secret between A, B`, `B authenticates A on M`, `A *->* B: M`, `K fresh for B within 30`, `no key cycles` or `key order K1 < K2`",
};

export function formAfter(text: string): string {
  const headings = text.replace(/#.*/g, "").match(/\b(?:Types|Knowledge|Actions|Goals)(?=\s*:)/g);
  return FORMS[headings?.at(-1) ?? "Protocol"];
}
