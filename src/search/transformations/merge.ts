import { type ClauseTable, tableOf } from "../../logic/flat/clause-table.js";
import { mix } from "../../logic/flat/term-store.js";
import { mapSymbols } from "../../logic/homomorphism.js";
import { atomsOf, type InputClause } from "../../logic/problem.js";
import { subterms } from "../../logic/subterms.js";
import { apply, isConstant, type Term } from "../../logic/term.js";
import type { Transformer } from "./transformation.js";

/** Smaller problems are decided faster than they are merged. */
const LEAST_CLAUSES = 300;
/** Merging is worth a search of its own if it leaves at most this share of the clauses. */
const MAX_LEFT = 0.25;

/**
 * Identifies constants that occur equally often in the same argument positions, such as the honest agents of a large
 * model. Those in the queries stay apart. Any such identification is an over-approximation, so the choice needs no
 * proof.
 */
export const mergeAlikeConstants: Transformer = function* (problem) {
  const { signature, equations, queries } = problem;
  const table = tableOf(problem);
  if (table.length < LEAST_CLAUSES) return undefined;
  const profiles = profilesOf(table);
  yield;

  const images = new Int32Array(profiles.length).fill(-1);
  for (const { id, symbol } of subterms(queries.flatMap(({ atoms }) => atoms ?? [])))
    if (isConstant(symbol)) images[id] = id;
  const representatives = new Map<number, number>();
  const imageOf = (constant: number): number => {
    if (images[constant] >= 0) return images[constant];
    if (!representatives.has(profiles[constant])) representatives.set(profiles[constant], constant);
    return (images[constant] = representatives.get(profiles[constant])!);
  };
  const clauses = withoutAlikeCopies(table, imageOf);
  const merged = mapSymbols({ signature, clauses, equations, queries }, (symbol, args) =>
    isConstant(symbol) ? signature.termAt(imageOf(symbol.intern(args).id)) : apply(symbol, args),
  );
  if (merged.clauses.length > MAX_LEFT * table.length) return undefined;
  return { problem: merged, note: "proved with constants that play the same part merged" };
};

/** By a constant's number as a term: the sum of a hash of each place where it occurs. */
function profilesOf(table: ClauseTable): Int32Array {
  const { signature, forms, formOf, starts, cells } = table;
  const profiles = new Int32Array(signature.store.count);
  const visit = (term: Term, times: number, variables: number[]): void => {
    for (let i = 0; i < term.args.length; i++) {
      const arg = term.args[i];
      const place = mix(mix(0, term.symbol.id), term.symbol.kind === "xor" ? 0 : i);
      if (arg.args.length > 0) visit(arg, times, variables);
      else if (arg.variable < 0) profiles[arg.id] += Math.imul(place, times);
      else variables[arg.variable] = ((variables[arg.variable] ?? 0) + place) | 0;
    }
  };
  for (const form of forms) for (const atom of atomsOf(form)) visit(atom, 1, []);
  const placesOfHoles = new Map<number, Int32Array>();
  for (const { form, atoms, copies } of table.templates.values()) {
    const variables: number[] = [];
    for (const atom of atoms) visit(atom, copies, variables);
    placesOfHoles.set(form, Int32Array.from(variables.slice(forms[form].variables.length)));
  }
  for (let position = 0; position < table.length; position++) {
    if (!table.isCopy(position)) continue;
    const places = placesOfHoles.get(formOf.items[position])!;
    for (let i = 0; i < places.length; i++) profiles[cells.items[starts.items[position] + i]] += places[i];
  }
  return profiles;
}

/** Leaves out each copy whose constants have the same images as those of an earlier copy of its form. */
function withoutAlikeCopies(table: ClauseTable, imageOf: (constant: number) => number): InputClause[] {
  const { templates, formOf, starts, cells } = table;
  // A tree of the rows seen: by form, and then by the image of each constant in turn.
  type Seen = Map<number, Seen>;
  const seen: Seen = new Map();
  const isNew = (position: number): boolean => {
    const form = formOf.items[position];
    const start = starts.items[position];
    let added = false;
    for (let node = seen, i = -1, { holes } = templates.get(form)!; i < holes; i++) {
      const key = i < 0 ? form : imageOf(cells.items[start + i]);
      let next = node.get(key);
      added = !next;
      if (!next) node.set(key, (next = new Map()));
      node = next;
    }
    return added;
  };
  const clauses: InputClause[] = [];
  for (let position = 0; position < table.length; position++)
    if (!table.isCopy(position) || isNew(position)) clauses.push(table.at(position));
  return clauses;
}
