import { mod } from "../../algebra/integers.ts";
import { range } from "../../arrays.ts";
import { extendedIndex, type Span } from "../../model/definition.ts";
import type { Boundary } from "../../model/request.ts";
import { derive, type Index } from "../../program/affine.ts";
import { planes, slice, type Source } from "../../program/signals.ts";
import { repeat, sweep, type Stage } from "../../program/stages.ts";
import { cleared, type Setting } from "./setting.ts";

/** A convolution down the columns and along the rows of a grid. A line is a grid of one row. */
export interface Image {
  readonly down: Span;
  readonly across: Span;
  readonly boundary: Boundary;
}

export const ONE_ROW: Span = { n: 1, m: 1, from: 0, outputs: 1 };

/** A copy of x with its boundary around it, so that all of the filter lies on it at each output. */
export interface Plane {
  readonly pitch: number;
  readonly get: Source;
  load(x: Source): Stage[];
}

export function extentOf({ m, outputs }: Span): number {
  return outputs + m - 1;
}

export function planeOf(setting: Setting, name: string, image: Image): Plane {
  const { down, across, boundary } = image;
  const pitch = extentOf(across);
  const plane = planes(name, extentOf(down) * pitch, setting.parts);
  const copied = (x: Source, rows: Run, columns: Run): Stage[] => {
    const start = rows.start * pitch + columns.start;
    const [row, column] = [rows.source, columns.source];
    if (!row || !column) {
      return repeat(rows.length, (r) =>
        cleared(setting, columns.length, x, slice(plane.set, r.times(pitch).plus(start))),
      );
    }
    return sweep("load", [rows.length, columns.length], (g, r, c) =>
      plane.set(
        g,
        r.times(pitch).plus(c).plus(start),
        x(g, row(r).times(across.n).plus(column(c))),
      ),
    );
  };
  return {
    pitch,
    get: plane.get,
    load: (x) =>
      runsAlong(down, boundary).flatMap((rows) =>
        runsAlong(across, boundary).flatMap((columns) => copied(x, rows, columns)),
      ),
  };
}

/** A stretch of one axis of the plane, and where in x its values are. Zeros are nowhere. */
interface Run {
  readonly start: number;
  readonly length: number;
  readonly source?: (i: Index) => Index;
}

/** What lies before x, x itself, and what lies after it. */
function runsAlong(span: Span, boundary: Boundary): Run[] {
  const { n, m, from } = span;
  const lead = m - 1 - from;
  const cuts = [0, lead, lead + n, Infinity].map((at) => Math.max(0, Math.min(at, extentOf(span))));
  return [0, 1, 2].flatMap((part): Run[] => {
    const [start, length] = [cuts[part]!, cuts[part + 1]! - cuts[part]!];
    if (length === 0) return [];
    if (part !== 1 && boundary === "fill") return [{ start, length }];
    return [{ start, length, source: sourceOf(start - lead, length, n, boundary) }];
  });
}

/** Where in x the `length` values from position j on are. */
function sourceOf(j: number, length: number, n: number, boundary: Boundary): (i: Index) => Index {
  const at = (i: number): number => extendedIndex(j + i, n, boundary);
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
