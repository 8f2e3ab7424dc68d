import { UsageError } from "../../../base/diagnostic.js";
import { listed, suggestion } from "../../../base/wording.js";
import { apply } from "../../../logic/term.js";
import type { ProcessModel } from "../../../model/process.js";

/** The model with the channel that `--clock` names. */
export function withClock(model: ProcessModel, name: string | undefined): ProcessModel {
  if (name === undefined) return model;
  const channels = [...model.constructors.values()]
    .filter(({ symbol, type, isPublic }) => symbol.arity === 0 && type === "channel" && isPublic)
    .map(({ symbol }) => symbol)
    .filter((symbol) => symbol !== model.compromiseChannel);
  const clock = channels.find((symbol) => symbol.name === name);
  if (clock) return { ...model, clock: apply(clock, []) };
  const names = channels.map((symbol) => symbol.name);
  const hint = suggestion(name, names) || (names.length > 0 ? `; this model has ${listed(names)}` : "");
  throw new UsageError(`--clock ${name}: the clock must be a free channel that is not private${hint}`);
}
