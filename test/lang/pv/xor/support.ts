import { placeOf } from "../../../../src/base/source.js";

/** Gives the line of each point of the process. */
export function linesOf({ process }) {
  const lines = new Map();
  const visit = (point) => {
    lines.set(point.id, placeOf(point.span).line);
    for (const next of [point.next ?? [], point.branches ?? []].flat()) visit(next);
  };
  visit(process);
  return (id) => lines.get(id);
}
