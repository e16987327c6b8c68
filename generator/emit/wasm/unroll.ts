import { product } from "../../algebra/integers.ts";
import { Index } from "../../plan/loops/affine.ts";
import { sweep, type Slot, type Sweep } from "../../plan/loops/program.ts";

const COPIES = 2;

/** A loop's own instructions show beside a codelet of up to SMALL nodes, if it runs LONG. */
const [SMALL, LONG] = [60, 32];

/** The same sweep, with two vectors of work to a trip where its codelet is small. */
export function unrolled(step: Sweep, lanes: number): Sweep {
  const { loops, graph, loads, stores } = step;
  const counts = loops.map(({ count }) => count.constant ?? NaN);
  // A last loop of one vector does not run, so it is the one outside it that is unrolled.
  const isOneVector = counts.at(-1)! <= lanes;
  const [level, unit] = isOneVector ? [loops.length - 2, 1] : [loops.length - 1, lanes];
  const pays = graph.nodes.length <= SMALL && product(counts) >= LONG * lanes;
  if (!pays || counts[level]! % (COPIES * unit) !== 0) return step;

  const shape = [
    ...loops.slice(0, level).map(({ count }) => count),
    counts[level]! / (COPIES * unit),
    isOneVector ? counts.at(-1)! : lanes,
  ];
  const [result] = sweep(step.name, shape, (g, ...counters) => {
    for (let copy = 0; copy < COPIES; copy++) {
      const own = counters[level]!.times(COPIES * unit).plus(copy * unit);
      const values = counters.with(level, isOneVector ? own : own.plus(counters.at(-1)!));
      const moved = ({ at }: Slot): Index =>
        loops.reduce((index, loop, i) => index.with(loop.counter, values[i]!), at);
      const x = loads.map((slot) => g.load(slot.buffer, moved(slot)));
      g.inline(graph, x).forEach((y, k) => g.store(stores[k]!.buffer, moved(stores[k]!), y));
    }
  });
  return result as Sweep;
}
