import { groupBy, range } from "../../arrays.ts";
import type { Planner } from "../../model/loops.ts";
import { argument } from "../../program/affine.ts";
import {
  planes,
  slice,
  type Signal,
  type Sink,
  type Source,
  type Transform,
} from "../../program/signals.ts";
import { repeat, sweep, type Stage } from "../../program/stages.ts";
import { axisByAxis } from "../grid-loops.ts";
import { inBands, startOf } from "./bands.ts";
import { circular, type Convolver, type Window } from "./convolvers.ts";
import { evenly } from "./passes.ts";
import { extentOf, type Image, type Rows } from "./plane.ts";
import { cleared, type Setting } from "./setting.ts";
import { fastLength, spectralOf, timeOfTransform } from "./spectral.ts";
import { transformsFor, type Way } from "./ways.ts";

// Read row after row, a block of the plane is a line, and the filter is a longer one with gaps of
// zeros (Kronecker's substitution). So any convolution in one dimension serves for two.

/** The outputs of a block: rows, then columns. */
type Size = readonly [number, number];

/** Of the many shapes of block, this many of the most promising are priced. */
const SHAPES = 3;

/** Overlap-save in two dimensions: for each of a few lengths of transform, the block that suits it best. */
export function imageByTransforms(setting: Setting, image: Image): Way[] {
  const [{ down, across }, { planner, parts }] = [image, setting];
  const sidesOf = (all: number): number[] => [
    ...new Set(range(1, Math.min(all, 128) + 1).map((blocks) => Math.ceil(all / blocks))),
    ...[8, 16, 32, 64].filter((side) => 128 * side < all).map((side) => evenly(all, side)),
  ];
  const shapes = sidesOf(down.outputs).flatMap((rows) =>
    sidesOf(across.outputs).map((columns) => {
      const size: Size = [rows, columns];
      const length = roundedUp(windowOf(image, size).n);
      const blocks = Math.ceil(down.outputs / rows) * Math.ceil(across.outputs / columns);
      // A transform's work grows as n log n.
      return { size, length, blocks, work: blocks * length * (32 - Math.clz32(length - 1)) };
    }),
  );
  // Longer transforms waste less on overlap, and shorter ones stay in the caches.
  const byOctave = groupBy(
    shapes.sort((a, b) => a.work - b.work),
    ({ length }) => Math.clz32(length - 1),
  );
  return [...byOctave.values()].slice(0, SHAPES).map(([best]) => {
    const { size, length: rough, blocks } = best!;
    const { n, from } = windowOf(image, size);
    const make: Way["make"] = (each) => {
      const length = fastLength(planner, n, parts);
      return inBlocks(each, image, size, circular(spectralOf(each.planner, length, parts)), {
        length,
        from,
      });
    };
    // Each block is also gathered from the rows of x, and scattered to those of y.
    const { costs, lanes } = planner.machine;
    const copy = (n * (parts * (costs.load + costs.store) + costs.trip)) / lanes;
    return {
      make,
      least: transformsFor(setting, blocks) * (timeOfTransform(planner, rough, parts) + copy),
    };
  });
}

/** The next length of the form 4, 5 or 6 times a power of two. Transforms are quick at those. */
function roundedUp(points: number): number {
  const unit = 2 ** Math.max(1, 29 - Math.clz32(points));
  return unit * [4, 5, 6, 8].find((times) => times * unit >= points)!;
}

/** The whole image as one line, by whatever `linear` makes of that. */
export function imageAsLine(
  setting: Setting,
  image: Image,
  linear: (window: Window) => Convolver,
): Convolver {
  const size: Size = [image.down.outputs, image.across.outputs];
  const window = windowOf(image, size);
  return inBlocks(setting, image, size, linear(window), { length: window.n, from: 0 });
}

function windowOf({ down, across }: Image, [rows, columns]: Size): Window {
  const pitch = extentOf({ ...across, outputs: columns });
  const [n, m] = [(rows + down.m - 1) * pitch, (down.m - 1) * pitch + across.m];
  return { n, m, from: m - 1, count: n - m + 1 };
}

/** `inner` reads lines of `length`, and puts the first output of a block at `from`. */
function inBlocks(
  setting: Setting,
  image: Image,
  size: Size,
  inner: Convolver,
  { length, from }: { length: number; from: number },
): Convolver {
  const [{ down, across }, [rows, columns]] = [image, size];
  const pitch = columns + across.m - 1;
  const line = (name: string): Signal => planes(name, length, setting.parts);
  const [block, spread, result] = [line("block"), line("spread"), line("result")];
  const moved = (
    name: string,
    shape: Size,
    [x, a]: [Source, number],
    [y, b]: [Sink, number],
  ): Stage[] => sweep(name, shape, (g, r, c) => y(g, r.times(b).plus(c), x(g, r.times(a).plus(c))));

  const run = (u: Source | undefined, x: Rows<Source>, y: Sink): Stage[] => [
    ...moved("gather", [rows + down.m - 1, pitch], [x.at, x.pitch], [block.set, pitch]),
    ...inner.apply(block.get, u, result.set),
    ...moved("scatter", size, [slice(result.get, from), pitch], [y, across.outputs]),
  ];
  const isWhole = rows === down.outputs && columns === across.outputs;
  return {
    ...inner,
    formula: `${isWhole ? "as one line" : `blocks of ${rows} × ${columns} outputs`}, ${inner.formula}`,
    spreads: true,
    takesTaps: false,
    prepare: (h, u) => [
      ...cleared(setting, windowOf(image, size).m, h, spread.set),
      ...moved("spread", [down.m, across.m], [h, across.m], [spread.set, pitch]),
      ...inner.prepare(spread.get, u),
    ],
    apply: (x, u, y) =>
      inBands(setting, image, x, { height: rows }, (band) =>
        repeat(Math.ceil(across.outputs / columns), (c) => {
          const column = startOf(c, columns, across.outputs);
          const to = slice(y, argument(band.row).times(across.outputs).plus(column));
          return run(u, { ...band.x, at: slice(band.x.at, column) }, to);
        }),
      ),
  };
}

/** The cyclic convolution of two grids of one shape, by transforms along both of their axes. */
export function imageByCycles(setting: Setting, { down, across }: Image): Convolver {
  const { planner, parts } = setting;
  const [rows, columns] = [spectralOf(planner, across.n, parts), spectralOf(planner, down.n, 2)];
  const transform = (way: "forward" | "inverse"): Transform => {
    const along = (inner: Planner, axis: number): Transform =>
      (axis === 0 ? spectralOf(inner, down.n, 2) : spectralOf(inner, across.n, parts))[way];
    const grid = { shape: [down.n, across.n], kept: rows.bins, parts: 2, along };
    return axisByAxis(planner, grid, way === "inverse");
  };
  const inner = circular({
    ...rows,
    length: down.n * across.n,
    bins: down.n * rows.bins,
    unscale: rows.unscale.mul(columns.unscale),
    forward: transform("forward"),
    inverse: transform("inverse"),
  });
  return { ...inner, formula: `by transforms of ${down.n} × ${across.n} points` };
}
