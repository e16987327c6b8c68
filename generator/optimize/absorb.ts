import { Scalar } from "../algebra/scalar.ts";
import { groupBy, range, remember } from "../arrays.ts";
import { factor } from "./factor.ts";
import { TIE } from "./goal.ts";
import { detach, rescale } from "./moves.ts";
import type { Network, Vertex } from "./network.ts";

type Edge = readonly [sum: Vertex, term: Vertex];

/** Vertex v has two halves, 2v where its terms arrive and 2v + 1 where its uses leave. */
type Half = number;

/** A search gives up after visiting this many halves for each multiplication that it might save. */
const PATIENCE = 250;

/** In a network of more vertices, there is time only for the constants at its inputs and outputs. */
const LARGE = 6000;

/**
 * Multiplies a whole region by a constant, so that the constant vanishes from the region's border
 * and is absorbed by multiplications that are there anyway. This is how a normalisation comes
 * almost free. Each plain edge across the border costs one, so the best region is a minimum cut.
 */
export function absorb(network: Network): void {
  const [side] = network.sides;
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
      const region = minimumCut(network, inside, outside);
      if (region.size > 0) network.attempt(TIE, () => scale(network, region, by));
      network.commit();
    }
  }
}

/** Routes a unit of flow from each `inside` half; the region is all that a stuck one can reach. */
function minimumCut(network: Network, inside: Half[], outside: Half[]): Set<Half> {
  const flows = new Map<Half, Map<Half, number>>();
  const flow = (from: Half): Map<Half, number> => remember(flows, from, () => new Map());
  const drains = groupBy(outside, (half) => half);
  const region = new Set<Half>();
  let patience = PATIENCE * inside.length;

  for (const start of inside) {
    const cameFrom = new Map<Half, Half>([[start, start]]);
    let end: Half | undefined;
    for (const half of cameFrom.keys()) {
      if (patience-- === 0) return region;
      if (isFixed(network, half) || drains.get(half)?.pop() !== undefined) {
        end = half;
        break;
      }
      for (const next of plainNeighbours(network, half)) {
        const full = flows.get(half)?.get(next) === 1;
        if (!full && !cameFrom.has(next) && !region.has(next)) cameFrom.set(next, half);
      }
    }
    if (end === undefined) for (const half of cameFrom.keys()) region.add(half);
    for (let to = end ?? start; to !== start; to = cameFrom.get(to)!) {
      const from = cameFrom.get(to)!;
      flow(from).set(to, (flow(from).get(to) ?? 0) + 1);
      flow(to).set(from, -flow(from).get(to)!);
    }
  }
  return region;
}

/** The outer half of a pinned vertex, which has no edges. */
function isFixed(network: Network, half: Half): boolean {
  return network.isPinned(half >> 1) && network.sides[half & 1]!.terms(half >> 1).size === 0;
}

function plainNeighbours(network: Network, half: Half): Half[] {
  const halves = [half ^ 1];
  for (const [vertex, by] of network.sides[half & 1]!.terms(half >> 1)) {
    if (by.isUnit) halves.push(2 * vertex + 1 - (half & 1));
  }
  return halves;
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
