import { product } from "../algebra/integers.ts";
import { substitution } from "../program/affine.ts";
import type { Machine } from "../program/machine.ts";
import { fillsLanes } from "../program/price.ts";
import { sweep, type Sweep } from "../program/stages.ts";

/** The same sweep, with two or four vectors of work to a trip where its codelet is small. */
export function unrolled(original: Sweep, { lanes, unrolls }: Machine): Sweep {
  const { name, loops, graph, loads, stores } = original;
  const counts = loops.map(({ count }) => count.constant ?? NaN);
  // A last loop of one vector does not run, so it is the one outside it that is unrolled.
  const isOneVector = counts.at(-1)! <= lanes;
  const [level, unit] = isOneVector ? [loops.length - 2, 1] : [loops.length - 1, lanes];
  const copies = counts[level]! % (4 * unit) === 0 ? 4 : 2;
  const pays = graph.nodes.length <= unrolls.nodes && product(counts) >= unrolls.vectors * lanes;
  // The copies run side by side, so none may read what another writes.
  const accumulates = stores.some(({ at }) => at.stride(loops[level]?.counter) === 0);
  if (!pays || accumulates || !fillsLanes(original) || counts[level]! % (copies * unit) !== 0)
    return original;

  const shape = [
    ...counts.slice(0, level),
    counts[level]! / (copies * unit),
    isOneVector ? counts.at(-1)! : lanes,
  ];
  const [result] = sweep(name, shape, (g, ...counters) => {
    for (let copy = 0; copy < copies; copy++) {
      const own = counters[level]!.times(copies * unit).plus(copy * unit);
      const values = counters.with(level, isOneVector ? own : own.plus(counters.at(-1)!));
      const moved = substitution(
        (variable) => values[loops.findIndex(({ counter }) => counter === variable)],
      );
      const x = loads.map(({ buffer, at }) => g.load(buffer, moved(at)));
      g.inline(graph, x).forEach((y, k) => g.store(stores[k]!.buffer, moved(stores[k]!.at), y));
    }
  });
  return { ...original, ...result! };
}
