/*
 * The rules for "outer is inner under any number of layers", after Bursuc, Comon-Lundh and Delaune. It stands for all
 * the ways to unblind a signature, or to split an ECB ciphertext, whose body is not known yet.
 */
import { listAt } from "../../base/lists.js";
import { variablesFrom } from "../../logic/substitution.js";
import { apply, type Term } from "../../logic/term.js";
import type { Bindings } from "../symbolic/bindings.js";
import type { Effect, Layer } from "./program.js";
import type { Move, OpenNesting, System } from "./system.js";

/** Takes off the outermost layer; nothing while `outer` is a variable. */
export function peel(system: System, nesting: OpenNesting): Move[] | undefined {
  const { layers, inner, owner } = nesting;
  const outer = system.value(nesting.outer);
  if (outer.variable >= 0) return undefined;
  return layers
    .filter(({ symbol }) => symbol === outer.symbol)
    .flatMap(({ position, keys }): Effect[] => {
      const [rest, needs] = [outer.args[position], keys.map((key) => outer.args[key])];
      return [
        { needs, equal: [[rest, inner]] },
        { needs, nestings: [{ layers, outer: rest, inner }] },
      ];
    })
    .map((effect) => ({ nesting, owner, effect }));
}

/**
 * For when all else is solved, so that each `outer` is a variable that the attacker chooses. Nothing once the attacker
 * is known to have put on all layers itself, and each variable has one `inner` or layers that branch.
 */
export function attribute(system: System): Move[] | undefined {
  const unbuilt = system.nestings.find(({ isBuilt }) => !isBuilt);
  if (unbuilt) return whoBuilt(system, unbuilt);
  for (const [outer, [first, ...others]] of byVariable(system)) {
    if (others.some(({ layers }) => layers !== first.layers)) return unfold(outer, first.layers);
    const second = others.find(({ inner }) => system.value(inner) !== system.value(first.inner));
    if (second && !branching(first.layers))
      return [{ effect: { equal: [[first.inner, second.inner]] } }, inside(first, second), inside(second, first)];
  }
  return undefined;
}

/** Going inwards, either the attacker has composed every layer, or there is a first that it has not. */
function whoBuilt(system: System, nesting: OpenNesting): Move[] {
  const { layers, inner, owner } = nesting;
  const outer = system.value(nesting.outer);
  const before = system.constraints.find(({ message }) => message === outer)?.node;
  if (before === undefined) return unfold(outer, layers);
  const built = (part: Term): OpenNesting => ({ ...nesting, inner: part, isBuilt: true });
  const moves: Move[] = [{ nesting, effect: { nestings: [built(inner)] }, earlier: { message: inner, before } }];
  for (const message of shapes(layers).filter((shape) => !system.attacker.isData(shape))) {
    const effect = { fresh: message.args.length, isUnbounded: true };
    moves.push(
      { effect: { ...effect, equal: [[outer, message]] }, overheard: { message } },
      {
        nesting,
        owner,
        effect: { ...effect, nestings: [built(message), { layers, outer: message, inner }] },
        overheard: { message, before },
      },
    );
  }
  return moves;
}

/** On a single path of layers, of two different messages one lies inside the other. */
function inside(upper: OpenNesting, lower: OpenNesting): Move {
  const nestings = [
    { ...lower, inner: upper.inner },
    { ...lower, outer: upper.inner, isBuilt: false },
  ];
  return { nesting: lower, effect: { nestings, isUnbounded: true } };
}

/** Gives the variable one layer, in every way. */
export function unfold(outer: Term, layers: readonly Layer[]): Move[] {
  return shapes(layers).map((shape) => ({
    effect: { fresh: shape.args.length, equal: [[outer, shape]], isUnbounded: true },
  }));
}

/**
 * Gives each variable a value with its inner messages and a fresh one. No other term has that value, so it meets every
 * disequation without universal variables that any value meets. Nothing if a variable would lie strictly inside itself.
 */
export function mostGeneralLayers(system: System): Bindings | undefined {
  let bindings: Bindings | undefined = system.bindings;
  for (const [outer, nestings] of byVariable(system)) {
    const { layers } = nestings[0];
    const fork = branching(layers);
    const { symbol, position } = fork?.[0] ?? layers[0];
    let value: Term | undefined;
    for (const inner of new Set(nestings.map((nesting) => system.value(nesting.inner)))) {
      const args = variablesFrom(bindings.limit, symbol.arity).with(position, inner);
      bindings = bindings.extended(symbol.arity);
      value = apply(symbol, value ? args.with(fork![1].position, value) : args);
    }
    bindings = bindings.unify([outer], [value!]);
    if (!bindings) return undefined;
  }
  return bindings;
}

function byVariable(system: System): Map<Term, OpenNesting[]> {
  const groups = new Map<Term, OpenNesting[]>();
  for (const nesting of system.nestings) listAt(groups, system.value(nesting.outer)).push(nesting);
  return groups;
}

/** Two layers with the same symbol, as the two sides of a pair are. */
function branching(layers: readonly Layer[]): [Layer, Layer] | undefined {
  for (const first of layers) {
    const second = layers.find((other) => other.symbol === first.symbol && other.position !== first.position);
    if (second) return [first, second];
  }
  return undefined;
}

/** Each of the layers' symbols, applied to an effect's own variables. */
function shapes(layers: readonly Layer[]): Term[] {
  return [...new Set(layers.map(({ symbol }) => symbol))].map((symbol) =>
    apply(symbol, variablesFrom(0, symbol.arity)),
  );
}
