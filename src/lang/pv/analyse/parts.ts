/*
 * A model as a flat list of plain data, which can be hashed or sent to another thread. Each object is written once and
 * named by its position from then on, so sharing is kept, and a long process needs no deep recursion.
 */
import { checkpoint } from "../../../base/limits.js";
import { apply, Signature, Sym, type SymbolKind, Term, variable } from "../../../logic/term.js";
import type { ProcessModel } from "../../../model/process.js";

/** A number in brackets is the position of a part. */
type Field = string | number | boolean | null | readonly [number];
type Kind = "signature" | "symbol" | "variable" | "term" | "map" | "list" | "record";
export type Part = readonly [Kind, ...Field[]];

/** The model is the first. Records lose the `ignored` fields, and list the others in alphabetical order. */
export function partsOfModel(model: ProcessModel, ignored: ReadonlySet<string> = new Set()): Part[] {
  const positions = new Map<object, number>([[model, 0]]);
  const fieldOf = (value: unknown): Field => {
    if (typeof value !== "object" || value === null) return (value ?? null) as Field;
    if (!positions.has(value)) positions.set(value, positions.size);
    return [positions.get(value)!];
  };
  const parts: Part[] = [];
  for (const object of positions.keys()) {
    checkpoint(10);
    const [kind, fields] = describe(object, ignored);
    parts.push([kind, ...fields.map(fieldOf)]);
  }
  return parts;
}

function describe(object: object, ignored: ReadonlySet<string>): [Kind, unknown[]] {
  if (object instanceof Signature) return ["signature", []];
  if (object instanceof Sym) return ["symbol", [object.signature, object.kind, object.name, object.arity]];
  if (object instanceof Term)
    return object.variable >= 0 ? ["variable", [object.variable]] : ["term", [object.symbol, ...object.args]];
  if (object instanceof Map) return ["map", [...object].flat()];
  if (Array.isArray(object)) return ["list", object];
  const entries = Object.entries(object).filter(([key, value]) => !ignored.has(key) && value !== undefined);
  return ["record", entries.sort(([left], [right]) => (left < right ? -1 : 1)).flat()];
}

export function modelOfParts(parts: readonly Part[]): ProcessModel {
  const objects: unknown[] = parts.map(([kind]) =>
    kind === "map" ? new Map() : kind === "list" ? [] : kind === "record" ? {} : undefined,
  );
  const valueOf = (field: Field): unknown => {
    if (!Array.isArray(field)) return field ?? undefined;
    const [position] = field;
    objects[position] ??= build(parts[position][0], parts[position].slice(1).map(valueOf));
    return objects[position];
  };
  for (const [position, [kind, ...fields]] of parts.entries()) {
    const object = objects[position];
    if (kind === "list") for (const field of fields) (object as unknown[]).push(valueOf(field));
    if (kind !== "map" && kind !== "record") continue;
    for (let i = 0; i < fields.length; i += 2) {
      if (object instanceof Map) object.set(valueOf(fields[i]), valueOf(fields[i + 1]));
      else (object as Record<string, unknown>)[fields[i] as string] = valueOf(fields[i + 1]);
    }
  }
  return objects[0] as ProcessModel;
}

function build(kind: Kind, values: unknown[]): Signature | Sym | Term {
  if (kind === "signature") return new Signature();
  if (kind === "variable") return variable(values[0] as number);
  if (kind === "term") return apply(values[0] as Sym, values.slice(1) as Term[]);
  const [signature, sort, name, arity] = values as [Signature, SymbolKind, string, number];
  const builtIn = [signature.xor, signature.equals, signature.differs].find(
    (symbol) => symbol.kind === sort && symbol.name === name,
  );
  return builtIn ?? (sort === "predicate" ? signature.predicate(name, arity) : signature.function(name, arity));
}
