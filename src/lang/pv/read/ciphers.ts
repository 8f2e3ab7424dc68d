/*
 * `--theory cbc=NAME` and `ecb=NAME`: what the mode of a block cipher lets the attacker do without the key. Each field
 * of a tuple is taken to fill whole blocks. The abilities become public destructors, so every analysis knows them.
 */
import { UsageError } from "../../../base/diagnostic.js";
import { theorySource } from "../../../base/source.js";
import { listed, suggestion } from "../../../base/wording.js";
import { variablesFrom } from "../../../logic/substitution.js";
import { variablesOf } from "../../../logic/subterms.js";
import { apply, type Term } from "../../../logic/term.js";
import type { Constructor, Destructor, ProcessModel, WeakCipher } from "../../../model/process.js";

interface Cipher {
  readonly constructor: Constructor;
  /** The position of the plaintext among its arguments. */
  readonly plaintext: number;
}

export function withWeakCiphers(model: ProcessModel, theories: readonly string[]): ProcessModel {
  if (theories.length === 0) return model;
  const ciphers = ciphersOf(model);
  const names = [...ciphers.keys()];
  const weakCiphers = [...new Set(theories)].map((theory): WeakCipher => {
    const [mode, name = names.length === 1 ? names[0] : undefined] = theory.split("=");
    if (mode !== "cbc" && mode !== "ecb")
      throw new UsageError(`--theory ${theory}: for a process, the theories are cbc=CIPHER and ecb=CIPHER`);
    if (name !== undefined && ciphers.has(name)) return { mode, name };
    const hint = suggestion(name ?? "", names) || (names.length > 0 ? `; this model has ${listed(names)}` : "");
    throw new UsageError(
      `--theory ${theory}: write ${mode}=CIPHER, with a function that a rule or an equation decrypts${hint}`,
    );
  });
  const abilities = weakCiphers.flatMap(({ mode, name }) => abilitiesOf(model, mode, ciphers.get(name)!));
  return { ...model, destructors: [...model.destructors, ...abilities], weakCiphers };
}

/** The functions with a key, of which a rule or an equation gives one argument back. */
function ciphersOf({ constructors, destructors, equations }: ProcessModel): Map<string, Cipher> {
  const rules = [
    ...destructors.flatMap((destructor) => destructor.rules),
    ...equations.map(({ left, right }) => ({ args: left.args, result: right })),
  ];
  const ciphers = new Map<string, Cipher>();
  for (const { args, result } of rules) {
    for (const arg of args) {
      if (arg === "fail" || result === "fail" || result.variable < 0 || args.length < 2) continue;
      const [constructor, plaintext] = [constructors.get(arg.symbol), arg.args.indexOf(result)];
      if (constructor && !constructor.isData && arg.symbol.arity > 1 && plaintext >= 0 && !ciphers.has(arg.symbol.name))
        ciphers.set(arg.symbol.name, { constructor, plaintext });
    }
  }
  return ciphers;
}

function abilitiesOf(model: ProcessModel, mode: WeakCipher["mode"], { constructor, plaintext }: Cipher): Destructor[] {
  const { symbol, type } = constructor;
  const span = constructor.span ?? { source: theorySource(mode, ""), start: 0, end: 0 };
  const tuples = [...model.constructors.values()].filter((other) => other.kind === "tuple" && other.symbol.arity > 1);
  const others = variablesFrom(0, symbol.arity);
  const sealed = (message: Term): Term => apply(symbol, others.with(plaintext, message));
  const fits = (field: string): boolean => model.ignoresTypes || field === constructor.argumentTypes[plaintext];
  const found: Destructor[] = [];
  const add = (name: string, args: readonly Term[], result: Term): void => {
    const variables = Array.from({ length: Math.max(...variablesOf(args)) + 1 }, (_, index) => `x${index + 1}`);
    const rules = [{ args, result, variables, mayFail: [], isOtherwise: false, span }];
    // No identifier has a dot.
    found.push({
      name: `${symbol.name}.${name}`,
      isPublic: true,
      argumentTypes: args.map(() => type),
      type,
      rules,
      span,
    });
  };
  for (const { symbol: tuple, argumentTypes } of fits("bitstring") ? tuples : []) {
    const fields = variablesFrom(symbol.arity, tuple.arity);
    const whole = sealed(apply(tuple, fields));
    const shape = model.ignoresTypes ? tuple.arity : argumentTypes.join("_");
    for (const [i, field] of fields.entries())
      if (fits(argumentTypes[i]) && (i === 0 || mode === "ecb"))
        add(`${mode}_field_${i + 1}_of_${shape}`, [whole], sealed(field));
    if (mode === "ecb" && argumentTypes.every(fits)) add(`ecb_join_${shape}`, fields.map(sealed), whole);
    for (const { symbol: shorter, argumentTypes: kept } of tuples) {
      if (shorter.arity < tuple.arity && kept.every((field, i) => field === argumentTypes[i]))
        add(
          `${mode}_first_${shorter.arity}_of_${shape}`,
          [whole],
          sealed(apply(shorter, fields.slice(0, shorter.arity))),
        );
    }
  }
  return found;
}
