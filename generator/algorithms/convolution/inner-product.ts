import { times } from "../../arrays.ts";
import { Index, ORIGIN } from "../../program/affine.ts";
import { fastest } from "../../program/price.ts";
import {
  add,
  onto,
  planes,
  slice,
  type Element,
  type Sink,
  type Source,
} from "../../program/signals.ts";
import { repeat, sweep, type Codelet, type Stage } from "../../program/stages.ts";
import { dot, type Filter } from "./passes.ts";
import { isUnbounded, type Setting } from "./setting.ts";
import { UNROLL } from "./slide.ts";

/** `slid`, unless the outputs are too few to fill its lanes, and are quicker one at a time. */
export function orOneByOne(
  setting: Setting,
  filter: Filter,
  shape: readonly [number, number],
  line: Source,
  y: Sink,
  slid: Stage[],
): Stage[] {
  if (setting.taps || isUnbounded(setting)) return slid;
  return fastest([slid, innerProducts(setting, filter, shape, line, y)], setting.planner.machine);
}

/** The rows and columns of outputs, one at a time. */
export function innerProducts(
  setting: Setting,
  filter: Filter,
  [rows, columns]: readonly [number, number],
  line: Source,
  y: Sink,
): Stage[] {
  return repeat(rows, (r) =>
    repeat(columns, (c) => {
      const [from, to] = [r.times(filter.pitch).plus(c), r.times(columns).plus(c)];
      return innerProduct(setting, filter, slice(line, from), slice(y, to));
    }),
  );
}

/** One output, with the lanes along the rows of the filter. */
function innerProduct(setting: Setting, filter: Filter, line: Source, y: Sink): Stage[] {
  const [{ rows, columns, pitch, taps }, { lanes }] = [filter, setting.planner.machine];
  const [step, partial] = [UNROLL * lanes, planes("partial", lanes, setting.parts)];
  const [steps, spare] = [Math.floor(columns / step), columns % step];
  const sum = (g: Codelet, row: Index, first: Index, terms: number, gap: number): Element =>
    dot(
      g,
      times(terms, (t) => {
        const at = (width: number): Index => row.times(width).plus(first.plus(t * gap));
        return [line(g, at(pitch)), taps(g, at(columns))];
      }),
    );
  // Each row ends in a few whole vectors, and then a few single taps.
  const vectors = (g: Codelet, row: Index, lane: Index): Element =>
    sum(g, row, lane.plus(steps * step), Math.floor(spare / lanes), lanes);
  const tail = (g: Codelet, row: Index): Element =>
    sum(g, row, Index.of(columns - (spare % lanes)), spare % lanes, 1);
  const more = onto(partial);
  return [
    ...sweep("start", [lanes], (g, lane) => partial.set(g, lane, vectors(g, ORIGIN, lane))),
    ...sweep("dot", [rows, steps, lanes], (g, row, s, lane) =>
      more(g, lane, sum(g, row, s.times(step).plus(lane), UNROLL, lanes)),
    ),
    ...sweep("dot", [spare < lanes ? 0 : rows - 1, lanes], (g, row, lane) =>
      more(g, lane, vectors(g, row.plus(1), lane)),
    ),
    ...sweep("dot", [spare % lanes === 0 ? 0 : rows - 1], (g, row) =>
      more(g, ORIGIN, tail(g, row.plus(1))),
    ),
    ...sweep("total", [], (g) => {
      const parts = times(lanes, (lane) => partial.get(g, Index.of(lane)));
      const total = parts.reduce((all, part) => add(g, all, part), tail(g, ORIGIN));
      y(g, ORIGIN, total);
    }),
  ];
}
