/* Slips that read as a valid protocol, and would make a proof say less than it seems to. */
import { inverse, is, OPERATORS } from "../../algebra/messages.js";
import { type Diagnostic, diagnostic } from "../../base/diagnostic.js";
import { checkpoint } from "../../base/limits.js";
import type { Span } from "../../base/source.js";
import { listed, suggestion } from "../../base/wording.js";
import { fieldsOf } from "../../logic/print.js";
import { substitute } from "../../logic/substitution.js";
import { occursIn, subterms, variablesOf } from "../../logic/subterms.js";
import type { Term } from "../../logic/term.js";
import { unify } from "../../logic/unification.js";
import { narratedTerms } from "../../model/protocol-algebra.js";
import { AGENT, type Protocol, showMessage } from "../../model/protocol.js";
import type { Names } from "./names.js";
import type { Unopened } from "./roles.js";
import type { File } from "./syntax.js";

export function slipsIn(protocol: Protocol, file: File, names: Names, unopened: readonly Unopened[]): Diagnostic[] {
  const impossible = protocol.differences.flatMap(([left, right], i) => {
    const message =
      "the honest run cannot finish, as no agent differs from itself; roles that know this agent never start";
    return left === right ? diagnostic("warning", names.span(file.differences[i][0]), message, "blocked-run") : [];
  });
  return [
    ...impossible,
    ...misspeltNames(file, names),
    ...missingKeys(protocol, unopened),
    ...privateHashes(protocol, names),
    ...cancellingKeys(protocol),
  ];
}

function warning(span: Span, message: string): Diagnostic {
  return diagnostic("warning", span, message, "slip");
}

/** Names of one family, such as NA and NB, are a letter apart on purpose. So one of the two must be all but unused. */
function misspeltNames(file: File, names: Names): Diagnostic[] {
  const declared = new Set(file.types.flatMap((declaration) => declaration.names.map(({ text }) => text)));
  const uses = (name: string): number => names.written.get(name)?.length ?? 0;
  return [...names.written].flatMap(([name, [first]]) => {
    if (declared.has(name) || names.types.get(name) === AGENT || !names.all.has(name) || name.length < 2) return [];
    checkpoint(declared.size);
    const stem = (text: string): string => text.replace(/\d/g, "");
    const isLikely = (other: string): boolean =>
      other.toLowerCase() === name.toLowerCase()
        ? other[0] === name[0] || uses(name) === 1 || uses(other) === 0
        : other.length > 1 && stem(other) !== stem(name) && (uses(name) === 1 || uses(other) === 0);
    const hint = suggestion(name, [...declared].filter(isLikely));
    return hint ? warning(names.span(first), `${name} is not declared, so it is a value of its own${hint}`) : [];
  });
}

/** A ticket is no slip: the role passes it on, or gets it beside a ciphertext that it opens. */
function missingKeys(protocol: Protocol, unopened: readonly Unopened[]): Diagnostic[] {
  const { actions, signature } = protocol;
  const show = (term: Term): string => showMessage(term, protocol);
  return unopened.flatMap(({ agent, ciphertext, action }) => {
    const key = ciphertext.args[1];
    const isPassedOn = actions.some(({ from, message }) => from.agent === agent && occursIn(ciphertext, message));
    if (isPassedOn || takesData(protocol, key)) return [];
    const cure = likelyCure(protocol, agent, ciphertext);
    const isOpened = (field: Term): boolean =>
      (is(field, "enc") || is(field, "aenc")) &&
      !unopened.some((other) => other.agent === agent && other.ciphertext === field);
    if (!cure && fieldsOf(actions[action].message).some(isOpened)) return [];
    const needed = is(ciphertext, "enc") ? key : inverse(signature, key);
    const fault = `${show(agent)} cannot open ${show(ciphertext)} without ${show(needed)}, and so accepts anything there`;
    return warning(
      actions[action].span,
      `${fault}; ${cure ?? "add that to its knowledge if it should read the message"}`,
    );
  });
}

function likelyCure(protocol: Protocol, agent: Term, ciphertext: Term): string | undefined {
  const show = (term: Term): string => showMessage(term, protocol);
  const [body, key] = ciphertext.args;
  const known = protocol.knowledge.get(agent) ?? [];
  const hasPrivateKeys = narratedTerms(protocol).some((term) => is(term, "inv") && term.args[0].symbol === key.symbol);
  if (is(ciphertext, "aenc") && known.includes(key) && !hasPrivateKeys && key.args.length !== 1)
    return `for symmetric encryption write {|${show(body)}|}${show(key)}`;
  const swapped = known.find(
    (other) => other !== key && other.symbol === key.symbol && other.args.every((arg) => key.args.includes(arg)),
  );
  return swapped && `it has ${show(swapped)}, which is another key, since the order of arguments counts`;
}

/** Whether the term has a variable that is no agent. */
function takesData({ types, variables }: Protocol, term: Term): boolean {
  return variablesOf([term]).some((index) => types.get(variables[index]) !== AGENT);
}

/** A function that several roles apply to data, as they would a hash. A table of keys takes only names. */
function privateHashes(protocol: Protocol, names: Names): Diagnostic[] {
  const { actions, goals, knowledge, intruderKnowledge, signature } = protocol;
  const messages = [...actions, ...goals.flatMap(({ secrecy }) => secrecy ?? [])].map(({ message }) => message);
  const parts = [...subterms(messages)];
  const applied = parts
    .filter((part) => part.args.length > 0 && takesData(protocol, part))
    .map(({ symbol }) => symbol.name);
  return [...new Set(applied)].flatMap((name) => {
    const [written] = names.written.get(name) ?? [];
    if (!written || OPERATORS.includes(name) || protocol.types.get(name) === AGENT) return [];
    const constant = signature.constant(name);
    const knowers = [...knowledge].flatMap(([role, known]) => (known.includes(constant) ? role.symbol.name : []));
    if (knowers.length < 2 || intruderKnowledge.includes(constant) || parts.includes(constant)) return [];
    const message = `the intruder cannot apply ${name}, since only the fixed agents ${listed(knowers)} know it; if it is a public hash, give it to a role that is a variable, as in "X: ${name}"`;
    return warning(names.span(written), message);
  });
}

/** In OFMC, as in textbook RSA, `{{M}inv(K)}K` is `M`. That matters where M holds a secret and nothing else covers it. */
function cancellingKeys(protocol: Protocol): Diagnostic[] {
  const { actions, goals, differences, signature } = protocol;
  const show = (term: Term): string => showMessage(term, protocol);
  const secrets = goals.flatMap(({ secrecy }) => (secrecy ? fieldsOf(secrecy.message) : []));
  return actions.flatMap(({ message, isConfidential, span }) =>
    (isConfidential ? [] : fieldsOf(message)).flatMap((field) => {
      const [inner, outerKey] = field.args;
      if (!is(field, "aenc") || !is(inner, "aenc")) return [];
      const [body, innerKey] = inner.args;
      const isExposed = fieldsOf(body).some((part) => secrets.includes(part));
      if (!isExposed || takesData(protocol, innerKey) || takesData(protocol, outerKey)) return [];
      const values = !field.hasSum && unify(inverse(signature, innerKey), outerKey);
      if (!values || differences.some(([left, right]) => substitute(left, values) === substitute(right, values)))
        return [];
      const message = `one key pair both signs and encrypts here when ${show(innerKey)} and ${show(outerKey)} are one agent's; with textbook RSA, and in OFMC, they cancel and expose ${show(body)}, but hornbeam takes it that they do not. Use two key pairs, or keep the agents apart with "where"`;
      return warning(span, message);
    }),
  );
}
