import { mod } from "../../algebra/integers.ts";
import { range } from "../../arrays.ts";
import { extendedIndex, type Span } from "../../model/definition.ts";
import type { Boundary } from "../../model/request.ts";
import { argument, derive, Index } from "../../program/affine.ts";
import { planes, slice, zeros, type Sink, type Source } from "../../program/signals.ts";
import { repeat, sweep, type Stage } from "../../program/stages.ts";
import { cleared, type Setting } from "./setting.ts";

// x is extended by its boundary until all of the filter lies on it at each output. Output (r, c)
// then reads the extended rows from r on, and the extended columns from c on.

/** A convolution down the columns and along the rows of a grid. A line is a grid of one row. */
export interface Image {
  readonly down: Span;
  readonly across: Span;
  readonly boundary: Boundary;
}

export const ONE_ROW: Span = { n: 1, m: 1, from: 0, outputs: 1 };

export function extentOf({ m, outputs }: Span): number {
  return outputs + m - 1;
}

/** How many values of the boundary come before x. */
export function leadOf({ m, from }: Span): number {
  return m - 1 - from;
}

/** A source or a sink whose rows are `pitch` values apart. */
export interface Rows<T> {
  readonly at: T;
  readonly pitch: number;
}

/** A copy of all of the extended x. */
export interface Plane {
  readonly pitch: number;
  readonly get: Source;
  load(x: Source): Stage[];
}

export function planeOf(setting: Setting, name: string, image: Image): Plane {
  const [{ down, across, boundary }, { channels = 1 }] = [image, setting];
  const pitch = extentOf(across) * channels;
  const plane = planes(name, extentOf(down) * pitch, setting.parts);
  const [rows, columns] = [down, across].map((span) => runsAlong(span, boundary)) as [Run[], Run[]];
  return {
    pitch,
    get: plane.get,
    load: (x) =>
      copyRuns(
        setting,
        rows,
        columns,
        { at: x, pitch: across.n * channels },
        { at: plane.set, pitch },
      ),
  };
}

/** A stretch of one axis of the extended x, and where in x its values are. Zeros are nowhere. */
export interface Run {
  readonly start: Index;
  readonly length: Index;
  readonly source?: (i: Index) => Index;
  /** It is x itself, in order. */
  readonly isInside?: boolean;
}

/** What lies before x, x itself, and what lies after it, from `first` up to `end`. */
export function runsAlong(span: Span, boundary: Boundary, first = 0, end = extentOf(span)): Run[] {
  const [{ n }, lead] = [span, leadOf(span)];
  const cuts = [first, lead, lead + n, end].map((at) => Math.max(first, Math.min(at, end)));
  return [0, 1, 2].flatMap((part): Run[] => {
    const [start, length] = [cuts[part]!, cuts[part + 1]! - cuts[part]!];
    if (length === 0) return [];
    const run = { start: Index.of(start), length: Index.of(length), isInside: part === 1 };
    if (part !== 1 && boundary === "fill") return [run];
    return [{ ...run, source: sourceOf(start - lead, length, n, boundary) }];
  });
}

/** The same rows, moved by `shift`, as arguments: copies that differ only in rows share their code. */
export function asArguments({ start, length, source }: Run, shift: number): Run {
  const first = source?.(Index.of(0));
  const moved = first && argument(first).minus(first);
  return {
    start: argument(start.plus(shift)),
    length: argument(length),
    source: source && ((i) => source(i).plus(moved!)),
  };
}

/** Copies each of these rows and columns of the extended x to its own place in `to`. */
export function copyRuns(
  setting: Setting,
  rows: readonly Run[],
  columns: readonly Run[],
  x: Rows<Source>,
  to: Rows<Sink>,
): Stage[] {
  const { channels = 1 } = setting;
  const copied = (down: Run, across: Run): Stage[] => {
    const [row, column, values] = [down.source, across.source, across.length.times(channels)];
    const target = (r: Index): Sink =>
      slice(to.at, down.start.plus(r).times(to.pitch).plus(across.start.times(channels)));
    const from = (r: Index): Source => slice(x.at, row!(r).times(x.pitch));
    // Nothing ever writes to the columns of zeros, but rows are used again.
    if (!column || (!row && setting.type === "ring"))
      return repeat(down.length, (r) => cleared(setting, values.offset, x.at, target(r)));
    if (!row)
      return sweep("clear", [down.length, values], (g, r, i) => target(r)(g, i, zeros(g, i)));
    if (across.isInside) {
      const first = column(Index.of(0)).times(channels);
      return sweep("load", [down.length, values], (g, r, i) =>
        target(r)(g, i, from(r)(g, i.plus(first))),
      );
    }
    return sweep("margin", [down.length, across.length, channels], (g, r, c, k) =>
      target(r)(g, c.times(channels).plus(k), from(r)(g, column(c).times(channels).plus(k))),
    );
  };
  return rows.flatMap((down) => columns.flatMap((across) => copied(down, across)));
}

/** Where in x the `length` values from position j on are. */
function sourceOf(j: number, length: number, n: number, boundary: Boundary): (i: Index) => Index {
  const at = (i: number): number => extendedIndex(j + i, n, boundary);
  if (j >= 0 && j + length <= n) return (i) => i.plus(j);
  const step = at(1) - at(0);
  if (range(0, length).every((i) => at(i) === at(0) + step * i))
    return (i) => i.times(step).plus(at(0));
  // A filter that is larger than x sees it again and again.
  const period = boundary === "wrap" ? n : boundary === "symm" ? 2 * n : 2 * n - 2;
  return (i) => {
    const phase = derive("remainder", i.plus(mod(j, period)), period);
    if (boundary === "wrap") return phase;
    return derive("min", phase, phase.before(boundary === "symm" ? period - 1 : period));
  };
}
