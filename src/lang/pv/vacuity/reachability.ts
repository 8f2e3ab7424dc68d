/* Which markers no run arrives at. One that the clauses do not derive is certainly unreachable; any other may be. */
import type { Marked, Marker } from "./markers.js";
import type { Finding, Network } from "./network.js";

export class Reachability {
  readonly reached = new Set<Marker>();
  readonly unreachable = new Set<Marker>();

  constructor(readonly marked: Marked) {}

  /** Asks for the last markers of each thread first: if they are reached, so are all before them. */
  explore(network: Network): void {
    const { reached, unreachable } = this;
    const parents = new Set(this.marked.markers.map(({ parent }) => parent));
    const searches = new Map<Marker, Generator<undefined, Finding>>();
    const start = (marker: Marker): void => void searches.set(marker, network.search(network.goalFor(marker.event)));
    for (const marker of this.marked.markers) if (!parents.has(marker)) start(marker);
    while (searches.size > 0) {
      for (const [marker, search] of searches) {
        const { done, value } = reached.has(marker) ? search.return([]) : search.next();
        if (!done) continue;
        searches.delete(marker);
        if (value === "never") unreachable.add(marker);
        else if (value !== "unknown")
          for (let known: Marker | undefined = marker; known; known = known.parent) reached.add(known);
        const { parent } = marker;
        if (parent && !searches.has(parent) && !reached.has(parent) && !unreachable.has(parent)) start(parent);
      }
    }
  }

  /** The first unreachable markers: one for each place in the text that no copy of a macro gets past. */
  frontier(): Marker[] {
    const { marked, unreachable } = this;
    const passed = new Set(marked.markers.filter((marker) => !unreachable.has(marker)).map(placeOfMarker));
    const first = new Map<string, Marker>();
    for (const marker of marked.markers) {
      const place = placeOfMarker(marker);
      if (!passed.has(place) && !first.has(place) && !(marker.parent && unreachable.has(marker.parent)))
        first.set(place, marker);
    }
    return [...first.values()];
  }
}

export function placeOfMarker({ step: { span }, branch }: Marker): string {
  return `${span.source.name} ${span.start} ${span.end} ${branch}`;
}
