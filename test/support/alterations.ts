import fc from "fast-check";

/** Every place in a JSON value, as its container and key. */
function placesIn(value) {
  if (typeof value !== "object" || value === null) return [];
  return Object.keys(value).flatMap((key) => [[value, key], ...placesIn(value[key])]);
}

const replacement = fc.oneof(
  { weight: 4, arbitrary: fc.integer({ min: -1, max: 8 }) },
  { weight: 1, arbitrary: fc.constantFrom(null, undefined, 0.5, 1e300, "", "query", "length", "__proto__") },
  { weight: 1, arbitrary: fc.jsonValue({ maxDepth: 2 }) },
);

/** Copies of the JSON value with a few places overwritten, often plausibly and sometimes by junk. */
export function alterations(json) {
  return fc.array(fc.tuple(fc.nat(), replacement), { minLength: 1, maxLength: 3 }).map((edits) => {
    const copy = structuredClone(json);
    for (const [position, value] of edits) {
      const places = placesIn(copy);
      const [container, key] = places[position % places.length];
      container[key] = structuredClone(value);
    }
    return copy;
  });
}
