import { Scalar } from "../algebra/scalar.ts";
import { groupBy, range } from "../arrays.ts";
import { Cutter, type Half } from "./cut.ts";
import { factor } from "./factor.ts";
import { TIE } from "./goal.ts";
import { detach, rescale } from "./moves.ts";
import type { Network, Vertex } from "./network.ts";

type Edge = readonly [sum: Vertex, term: Vertex];

/** In a network of more vertices, there is time only for the constants at its inputs and outputs. */
const LARGE = 6000;

/**
 * Multiplies a whole region by a constant, so that the constant vanishes from the region's border
 * and is absorbed by multiplications that are there anyway. This is how a normalisation comes
 * almost free. Each plain edge across the border costs one, so the best region is a minimum cut.
 */
export function absorb(network: Network): void {
  const [[side], cutter] = [network.sides, new Cutter(network)];
  for (let before = Infinity; before - network.price > 1 / 2 + network.size / 1000;) {
    before = network.price;
    const edges = range(0, network.size).flatMap((sum) =>
      [...side.terms(sum)].filter(([, by]) => !by.isUnit).map(([term]): Edge => [sum, term]),
    );
    const sizeOf = ([sum, term]: Edge): Scalar | undefined => side.terms(sum).get(term)?.abs();
    const bySize = groupBy(edges, (edge) => sizeOf(edge)!);
    const still = (size: Scalar): Edge[] =>
      (bySize.get(size) ?? []).filter((e) => sizeOf(e) === size);

    for (const by of new Set([...bySize.keys()].flatMap((size) => [size, size.inverse()]))) {
      // Scaling by `by` frees an edge of 1/by that enters the region, or one of `by` that leaves it.
      const [entering, leaving] = [still(by.inverse()), still(by)];
      const atAnEnd = (edge: Edge): boolean => edge.some((vertex) => network.isPinned(vertex));
      if (network.size > LARGE && ![...entering, ...leaving].some(atAnEnd)) continue;
      const inside = [
        ...entering.map(([sum]) => 2 * sum),
        ...leaving.map(([, term]) => 2 * term + 1),
      ];
      const outside = [
        ...entering.map(([, term]) => 2 * term + 1),
        ...leaving.map(([sum]) => 2 * sum),
      ];
      const region = cutter.region(inside, outside);
      if (region.size > 0) network.attempt(TIE, () => scale(network, region, by));
      cutter.forget(network.touched(0));
      network.commit();
    }
  }
}

function scale(network: Network, region: Set<Half>, by: Scalar): void {
  const mark = network.mark();
  const vertices = [...new Set([...region].map((half) => half >> 1))].map((vertex) => {
    const [first, second] = [region.has(2 * vertex), region.has(2 * vertex + 1)];
    return first && second ? vertex : detach(network.sides[first ? 0 : 1], vertex);
  });
  for (const vertex of vertices) rescale(network.sides[0], vertex, by);
  factor(network, network.touched(mark));
}
