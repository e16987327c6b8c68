import { chunk, times } from "../arrays.ts";
import type { Graph } from "../graph/graph.ts";
import type { Planner } from "../model/loops.ts";
import { derive, ORIGIN, type Index } from "../program/affine.ts";
import type { Machine } from "../program/machine.ts";
import { ELEMENT_BYTES } from "../program/ports.ts";
import { sideBySide } from "../program/side-by-side.ts";
import type { Transform } from "../program/signals.ts";
import { repeat, sweep, type Stage } from "../program/stages.ts";

/** The stages of one of many items that are alike. */
export type Item = (planner: Planner, item: Index) => Stage[];

type Way = (planner: Planner, count: number, item: Item) => Stage[];

/** The search for a longer codelet would take more time than the rest of a kernel's generation. */
const LONGEST_CODELET = 16;

export function valuesInLine({ lineBytes, element }: Machine): number {
  return lineBytes / (ELEMENT_BYTES[element] ?? 8);
}

/** Independent items in turn. One that runs in registers becomes a loop, and spares a call for each. */
export function inTurn(count: Index | number, item: (i: Index) => Stage[]): Stage[] {
  return repeat(count, item).map((stage) => {
    if (stage.op !== "repeat" || stage.stages.length > 1) return stage;
    const [{ counter, count }, only] = [stage, stage.stages[0]!];
    return only.op === "sweep" && only.packing
      ? { ...only, loops: [{ counter, count }, ...only.loops] }
      : stage;
  });
}

export const oneByOne: Way = (planner, count, item) => inTurn(count, (i) => item(planner, i));

/** A group of items at a time, one to a lane. */
export const inGroups: Way = (planner, count, item) => {
  const { lanes, small, lineBytes } = planner.machine;
  // A group needs a copy of each work array for every item.
  if (small) return oneByOne(planner, count, item);
  // A group uses whole cache lines, even of the caller's narrowest floats.
  const least = Math.max(lineBytes / ELEMENT_BYTES.f32!, lanes);
  const width = count < 2 * least ? count : least;
  const group = (first: Index | number, size: Index | number, most = width): Stage[] =>
    sideBySide(first, size, most, (i) => item(planner.narrowed(most), i));
  const whole = Math.floor(count / width);
  if (count % width === 0) return repeat(whole, (g) => group(g.times(width), width));
  // Vectors need to know the size of a short group, at the price of a second copy of the code.
  if (lanes > 1)
    return [
      ...repeat(whole, (g) => group(g.times(width), width)),
      ...group(whole * width, count % width),
    ];
  return repeat(whole + 1, (g) =>
    group(g.times(width), derive("min", g.times(width).before(count), width)),
  );
};

/** Runs `count` items in whichever way is faster. `key` tells these items from others. */
export function many(planner: Planner, key: string, count: number, item: Item): Stage[] {
  const way = planner.fastest(`${count} × ${key}`, [oneByOne, inGroups], (each, draft) =>
    each(draft, count, item),
  );
  return way(planner, count, item);
}

/** A transform of n points along one axis of a grid: as one codelet, or by loops if that is faster. */
export function codeletOrLoops(
  planner: Planner,
  key: string,
  n: number,
  codelet: (planner: Planner) => Transform,
  loops: (planner: Planner) => Transform,
): Transform {
  const ways = n <= LONGEST_CODELET ? [codelet, loops] : [loops];
  return (x, y) => planner.fastest(key, ways, (way, draft) => way(draft)(x, y))(planner)(x, y);
}

/** A whole transform as one codelet, whose elements have these many slots going in and coming out. */
export function byCodelet(
  name: string,
  graph: Graph,
  [given, made]: readonly [number, number],
  period?: number,
): Transform {
  return (x, y) =>
    sweep(name, [], (g) => {
      const values = times(graph.inputs / given, (j) => x(g, ORIGIN.plus(j)));
      const slots = values.flatMap((element) => times(given, (part) => element[part] ?? 0));
      chunk(g.inline(graph, slots), made).forEach((z, k) => y(g, ORIGIN.plus(k), z));
    }).map((stage) => ({ ...stage, period }));
}
