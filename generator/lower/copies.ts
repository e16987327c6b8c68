import { substitution, type Index } from "../program/affine.ts";
import { sweep, type Codelet, type Sweep } from "../program/stages.ts";

/** A small core spends as long on a loop as on the one value that it copies. */
const VALUES_PER_TRIP = 8;

/** A loop that only copies, several values to a trip. Any other sweep stays as it is. */
export function withLongerTrips(original: Sweep): Sweep[] {
  const { name, loops, graph, loads, stores } = original;
  const count = loops.length === 1 ? loops[0]!.count.constant : undefined;
  const isCopy = graph.nodes.length === 1 && loads.length === 1 && stores.length === 1;
  if (!isCopy || count === undefined || count < VALUES_PER_TRIP) return [original];

  const copy = (g: Codelet, first: Index, values: number): void => {
    for (let i = 0; i < values; i++) {
      const at = substitution((variable) =>
        variable === loops[0]!.counter ? first.plus(i) : undefined,
      );
      const [value] = g.inline(graph, [g.load(loads[0]!.buffer, at(loads[0]!.at))]);
      g.store(stores[0]!.buffer, at(stores[0]!.at), value!);
    }
  };
  const [trips, rest] = [Math.floor(count / VALUES_PER_TRIP), count % VALUES_PER_TRIP];
  return [
    ...sweep(name, [trips], (g, trip) => copy(g, trip.times(VALUES_PER_TRIP), VALUES_PER_TRIP)),
    ...sweep(name, [1], (g, none) => copy(g, none.plus(count - rest), rest)),
  ];
}
