import { product } from "../algebra/integers.ts";
import type { Planner } from "../model/loops.ts";
import type { Index } from "../program/affine.ts";
import { slice, workArray, type Sink, type Source, type Transform } from "../program/signals.ts";
import { repeat, type Stage } from "../program/stages.ts";
import { inGroups, many, valuesInLine } from "./many.ts";

/** A separable transform of a row-major grid. */
export interface Separable {
  readonly shape: readonly number[];
  /** The length of a row once it is transformed, and the slots in each of its elements. */
  readonly kept: number;
  readonly parts: number;
  /** The transform along one axis. */
  along(planner: Planner, axis: number): Transform;
}

/** Rows first, then each other axis. An inverse goes the other way, because that of real data must. */
export function axisByAxis(planner: Planner, grid: Separable, inverse: boolean): Transform {
  const { shape, kept, parts, along } = grid;
  const [last, width] = [shape.length - 1, shape.at(-1)!];
  if (last === 0) return along(planner, 0);
  const rows = product(shape) / width;
  // Where rows are whole lines long, a gap after each keeps a column from crowding a few cache sets.
  const gap = valuesInLine(planner.machine);
  const pitch = kept % (4 * gap) === 0 ? kept + gap : kept;
  const between = workArray(planner.machine, "grid", rows * pitch, parts);

  const acrossRows = (x: Source, from: number, y: Sink, to: number): Stage[] =>
    many(planner, `rows ${inverse}`, rows, (inner, row) =>
      along(inner, last)(slice(x, row.times(from)), slice(y, row.times(to))),
    );
  /** Neighbouring columns go together, as one alone would use a sliver of each cache line. */
  const downColumns = (axis: number, x: Source, from: number, y: Sink, to: number): Stage[] => {
    const apart = product(shape.slice(axis + 1, last));
    const below = (top: Index): Stage[] =>
      inGroups(planner, kept, (inner, column) =>
        along(inner, axis)(
          slice(x, top.times(from).plus(column), apart * from),
          slice(y, top.times(to).plus(column), apart * to),
        ),
      );
    return repeat(product(shape.slice(0, axis)), (block) =>
      repeat(apart, (row) => below(block.times(shape[axis]! * apart).plus(row))),
    );
  };
  const middle = (): Stage[] =>
    shape
      .slice(1, last)
      .flatMap((_, i) => downColumns(i + 1, between.get, pitch, between.set, pitch));

  return (x, y) =>
    inverse
      ? [
          ...downColumns(0, x, kept, between.set, pitch),
          ...middle(),
          ...acrossRows(between.get, pitch, y, width),
        ]
      : [
          ...acrossRows(x, width, between.set, pitch),
          ...middle(),
          ...downColumns(0, between.get, pitch, y, kept),
        ];
}
