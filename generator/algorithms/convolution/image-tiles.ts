import { chunk, times } from "../../arrays.ts";
import { separate } from "../../graph/prepared.ts";
import type { Span } from "../../model/definition.ts";
import { argument, Index } from "../../program/affine.ts";
import type { Sink, Source } from "../../program/signals.ts";
import { sweep, type Stage } from "../../program/stages.ts";
import { inBands, type Band } from "./bands.ts";
import { LONGEST_TILED } from "./bounded.ts";
import type { Convolver } from "./convolvers.ts";
import { planar } from "./planar.ts";
import type { Image } from "./plane.ts";
import { isUnbounded, type Setting } from "./setting.ts";

export function fitsTiles({ down, across }: Image): boolean {
  return [down, across].every(({ m, outputs }) => m <= LONGEST_TILED && outputs >= 2);
}

/** Outputs 2 × 2 at a time, by nested Winograd tiles. There must be as many. */
export function imageByTiles(setting: Setting, image: Image): Convolver {
  const [{ down, across }, { planner, parts, type, modulus, complex = false }] = [image, setting];
  const tileAlong = ({ m }: Span): Span => ({ n: m + 1, m, from: m - 1, outputs: 2 });
  const tile = { down: tileAlong(down), across: tileAlong(across), boundary: "fill" } as const;
  const problem = planar(tile, { complex, prepared: true, modulus }, setting.method);
  const graph = planner.codelet(problem, { modulus, type: isUnbounded(setting) ? type : "f64" });
  const { prepare, apply } = separate(graph, problem.known!);
  const size = prepare.outputs.length;
  const grid = (rows: number, columns: number, pitch: number): number[] =>
    times(rows * columns, (t) => Math.floor(t / columns) * pitch + (t % columns));

  const tiles = (
    { x: rows, row }: Band,
    u: Source,
    y: Sink,
    first: number,
    count: number,
  ): Stage[] =>
    sweep("tile", [count], (g, c) => {
      const column = c.times(2).plus(first);
      const x = grid(tile.down.n, tile.across.n, rows.pitch).flatMap((at) =>
        rows.at(g, column.plus(at)),
      );
      const H = times(size, (i) => u(g, Index.of(i))[0]!);
      const results = chunk(g.inline(apply, [...x, ...H]), parts);
      grid(2, 2, across.outputs).forEach((at, k) =>
        y(g, argument(row).times(across.outputs).plus(column).plus(at), results[k]!),
      );
    });
  return {
    formula: "Winograd tiles of 2 × 2 outputs",
    spreads: true,
    size,
    parts: 1,
    prepare: (h, u) =>
      sweep("evaluate", [], (g) => {
        const taps = times(down.m * across.m, (i) => h(g, Index.of(i))).flat();
        g.inline(prepare, taps).forEach((value, i) => u(g, Index.of(i), [value]));
      }),
    apply: (x, u, y) =>
      inBands(setting, image, x, { height: 2 }, (band) => [
        ...tiles(band, u!, y, 0, across.outputs >> 1),
        ...tiles(band, u!, y, across.outputs - 2, across.outputs % 2),
      ]),
  };
}
