import type { Counts } from "../../graph/count.ts";

export function dominates(a: Counts, b: Counts): boolean {
  return a.adds <= b.adds && a.muls <= b.muls;
}

/**
 * The items that no other beats on both counts, fewest multiplications first; the first of equals.
 * A front of more than `width` is thinned, but keeps its convex hull: whatever an addition and a
 * multiplication are worth, the cheapest item is there.
 */
export function pareto<T>(items: readonly T[], counts: (item: T) => Counts, width = Infinity): T[] {
  const points = items
    .map((item) => ({ item, at: counts(item) }))
    .sort((p, q) => p.at.muls - q.at.muls || p.at.adds - q.at.adds);
  const front: typeof points = [];
  for (const point of points) {
    if (point.at.adds < (front.at(-1)?.at.adds ?? Infinity)) front.push(point);
  }

  const hull: typeof points = [];
  for (const point of front) {
    while (hull.length > 1 && !turnsLeft(hull.at(-2)!.at, hull.at(-1)!.at, point.at)) hull.pop();
    hull.push(point);
  }
  const stride = Math.ceil(front.length / width);
  return front
    .filter((point, i) => stride <= 1 || i % stride === 0 || hull.includes(point))
    .map((point) => point.item);
}

function turnsLeft(a: Counts, b: Counts, c: Counts): boolean {
  return (b.muls - a.muls) * (c.adds - a.adds) > (b.adds - a.adds) * (c.muls - a.muls);
}
