import { InputError } from "../../../../src/base/diagnostic.js";
import { makeSource } from "../../../../src/base/source.js";
import { parseProcess } from "../../../../src/lang/pv/read/parse.js";
import { validateProcess } from "../../../../src/lang/pv/read/read.js";

/** One line, so that what follows is on line 2. */
export const PRELUDE =
  "free c: channel. type key. free a, b: bitstring. free s: bitstring [private]. event e(bitstring). table t(key).\n";

export function read(text, options = {}) {
  const source = makeSource("m.pv", PRELUDE + text);
  return validateProcess(parseProcess(source, options), source, options);
}

export function errorsOf(text, options = {}) {
  try {
    read(text, options);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return error.diagnostics.map(({ line, column, message }) => `${line}:${column} ${message}`);
  }
  return [];
}

/** The expanded process with every bracket shown. A variable that hides another gets a prime. */
export function shown(text, options = {}) {
  const names = new Map();
  const named = (binder) => {
    let { name } = binder;
    while ([...names.values()].includes(name)) name += "'";
    return names.get(binder) ?? names.set(binder, name).get(binder);
  };
  const call = (name, args) => (args.length > 0 ? `${name.replace("()", "")}(${args.map(show).join(",")})` : name);
  const branches = ({ next, otherwise }) => `{${show(next)}} else {${show(otherwise)}}`;
  const forms = {
    nil: () => "0",
    fail: () => "fail",
    parallel: (node) => `(${node.branches.map(show).join(" | ")})`,
    replicate: (node) => `!{${show(node.next)}}`,
    macro: (node) => `${node.name}{${show(node.next)}}`,
    in: (node) => `in(${show(node.pattern)}); ${show(node.next)}`,
    out: (node) => `out(${show(node.message)}); ${show(node.next)}`,
    phase: (node) => `phase ${node.phase}; ${show(node.next)}`,
    sync: (node) => `sync ${node.barrier} ${node.tag.replace(/@\d+/, "")}; ${show(node.next)}`,
    new: (node) => `new ${named(node.restriction.binder)}; ${show(node.next)}`,
    let: (node) => `let ${show(node.pattern)} = ${show(node.value)} in ${branches(node)}`,
    bind: (node) => `bind ${named(node.binder)} = ${show(node.value)}; ${show(node.next)}`,
    if: (node) => `if ${show(node.condition)} ${branches(node)}`,
    suchthat: (node) => `find ${node.binders.map(named)}: ${call(node.predicate.name, node.args)} ${branches(node)}`,
    get: (node) => `get ${call(node.table.name, node.patterns)} ${branches(node)}`,
    event: (node) => `event ${call(node.event.name, node.args)}; ${show(node.next)}`,
    variable: (node) => named(node.binder),
    construct: (node) => call(node.symbol.name, node.args),
    data: (node) => call(node.symbol.name, node.args),
    destruct: (node) => call(node.destructor.name, node.args),
    operator: (node) => call(node.operator, node.args),
    minus: (node) => `(${show(node.value)}-${node.amount})`,
    equal: (node) => `=${show(node.value)}`,
  };
  const show = (node) => forms[node.kind](node);
  return show(read(text, options).model.process);
}
