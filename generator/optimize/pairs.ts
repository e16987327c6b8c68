import type { Random } from "../algebra/random.ts";
import { Scalar } from "../algebra/scalar.ts";
import { remember } from "../arrays.ts";
import { normalise } from "./factor.ts";
import { TIE } from "./goal.ts";
import { extract } from "./moves.ts";
import type { Network, Side, Vertex } from "./network.ts";

interface Pair {
  /** A sum that holds the pair, to read its ratio from. */
  readonly sum: Vertex;
  readonly partner: Vertex;
  readonly count: number;
}

/**
 * Computes a + r·b once for all the sums that hold it, the most frequent pair first (Paar's
 * heuristic, with ratios). On the backward side, the same shares terms between two sums.
 */
export function sharePairs(network: Network, vertices: Iterable<Vertex>, random: Random): void {
  // A vertex is filed under a count that its best pair cannot exceed, and recounted when it is due.
  const due = new Map<number, [Side, Vertex][]>();
  let level = 0;
  const file = (side: Side, vertex: Vertex, count = side.uses(vertex).size): void => {
    if (count < 2) return;
    remember(due, count, () => []).push([side, vertex]);
    level = Math.max(level, count);
  };
  for (const vertex of vertices) for (const side of network.sides) file(side, vertex);

  while (level >= 2) {
    const waiting = due.get(level);
    if (!waiting?.length) {
      level--;
      continue;
    }
    const [side, vertex] = random.take(waiting);
    const pair = commonestPair(side, vertex, random);
    if (!pair) continue;
    if (pair.count < level) file(side, vertex, pair.count);
    else {
      const shared = share(side, vertex, pair);
      if (shared === undefined) continue;
      file(side, vertex, pair.count);
      for (const either of network.sides) file(either, shared);
    }
  }
}

function commonestPair(side: Side, vertex: Vertex, random: Random): Pair | undefined {
  const counts = new Map<number, number>();
  let best: Pair | undefined;
  let ties = 0;
  for (const [sum, own] of side.uses(vertex)) {
    for (const [partner, by] of side.terms(sum)) {
      if (partner === vertex) continue;
      // A hash is enough to count by, because `share` compares the ratios exactly.
      const ratio = Math.round((by.value / own.value) * 1048573.1) | 0;
      const key = (Math.imul(partner, 0x9e3779b1) ^ Math.imul(ratio, 0x85ebca6b)) >> 2;
      const count = (counts.get(key) ?? 0) + 1;
      counts.set(key, count);
      if (count < (best?.count ?? 2)) continue;
      ties = count === best?.count ? ties + 1 : 1;
      if (random.below(ties) === 0) best = { sum, partner, count };
    }
  }
  return best;
}

function share(side: Side, vertex: Vertex, { sum, partner }: Pair): Vertex | undefined {
  const ratio = side.terms(sum).get(partner)!.div(side.terms(sum).get(vertex)!);
  const sums = [...side.uses(vertex)].filter(
    ([other, by]) => side.terms(other).get(partner) === by.mul(ratio),
  );
  let shared: Vertex | undefined;
  const kept = side.network.attempt(TIE, () => {
    shared = extract(
      side,
      [
        [vertex, Scalar.ONE],
        [partner, ratio],
      ],
      sums,
    );
    for (const either of side.network.sides) normalise(either, shared);
  });
  return kept ? shared : undefined;
}
