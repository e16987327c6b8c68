import { columnsOf, times } from "../../arrays.ts";
import { doubles } from "../../graph/arithmetics.ts";
import { build } from "../../graph/builder.ts";
import { evaluate } from "../../graph/evaluate.ts";
import type { Graph } from "../../graph/graph.ts";
import type { Planner } from "../../model/loops.ts";
import { planes, type Element } from "../../program/signals.ts";
import { repeat, sweep, type Codelet, type Stage } from "../../program/stages.ts";
import { withWeights } from "../compose.ts";
import { sliderOf, type Slider, type Sliding } from "../convolution/slide.ts";
import { leanestTile, type Tile } from "../forms/tile.ts";
import { matricesOf } from "../matrix/bilinear.ts";
import { mostAcross } from "../running-sums.ts";
import { cascadeOf } from "./cascade.ts";
import type { State } from "./state.ts";

/** A tile of r outputs by r taps, whose `filter` takes the taps last first. */
export type SlidingTile = Omit<Tile, "name">;

/** The sides of tiles. Others would not divide the blocks that audio comes in. */
export const SIDES = [4, 8];

/** This tile saves less than its own passes cost. It serves `--method bilinear` where no other fits. */
export const SMALLEST_SIDE = 2;

/** The estimate of a tile's error must be this many times less than is promised. */
const MARGIN = 2;

/** The tile that the stored form of `gen bilinear` gives. */
export function storedTile(planner: Planner, r: number): SlidingTile {
  const { evaluation, interpolationTransposed } = matricesOf(r);
  return {
    filter: planner.codelet(withWeights(evaluation, {})),
    output: planner.codelet(withWeights(evaluation, { transposed: true })),
    data: planner.codelet(withWeights(interpolationTransposed, {})),
  };
}

/** The tile of the fewest products, if on n taps it rounds by no more than `tolerance`. */
export function derivedTile(
  planner: Planner,
  r: number,
  n: number,
  tolerance: number,
): SlidingTile | undefined {
  const { element } = planner.machine;
  const roundoff = element === "f32" ? 2 ** -24 : 2 ** -53;
  const tile = leanestTile(r, r, planner.policy(element));
  return tile && MARGIN * errorOf(tile, n) * roundoff <= tolerance ? reversed(tile) : undefined;
}

/**
 * Fast FIR, for at most `most` outputs. Transposing F (D h .* D x) gives r outputs of r taps as
 * Dᵗ (D h .* Fᵗ window), so the filter becomes one filter for each product, r times shorter and at
 * an rth of the rate. The taps must be a multiple of r, and `prepare` must follow any change to them.
 */
export function tileSlider(
  planner: Planner,
  state: State,
  { length, parts, pitch, line, taps, y }: Sliding,
  { filter: D, output: Dt, data: Ft }: SlidingTile,
  most: number,
): Slider & { prepare: Stage[] } {
  const { machine } = planner;
  const [r, products] = [D.inputs, D.outputs.length];
  const blocks = length / r;
  const across = Math.max(
    1,
    Math.min(mostAcross(machine, parts), 2 ** Math.floor(Math.log2(most / r / machine.lanes))),
  );
  const lead = state.roomFor(blocks - 1);
  const gap = state.roomFor(most / r) + lead + machine.lanes;
  const evaluated = state.planes(products * blocks, parts);
  const [windows, filtered] = [
    planes("windows", products * gap, parts),
    planes("filtered", products * gap, parts),
  ];
  const ends = { line: windows.get, taps: evaluated.get, y: filtered.set };
  const short = { length: blocks, parts, step: 1, spacing: 1, pitch: 1, ...ends };
  const inner = cascadeOf(planner, "tile", short).fastest(across * machine.lanes);

  const slider = sliderOf("tiles", r * across * machine.lanes, (trips, { from, to }) => {
    const count = trips.times(across * machine.lanes);
    return [
      ...sweep("spread", [count.plus(lead)], (g, b) => {
        const samples = times(2 * r - 1, (j) => line(g, from.plus(b.times(r).plus(j))));
        applied(g, Ft, samples).forEach((z, c) => windows.set(g, b.plus(c * gap), z));
      }),
      ...repeat(products, (c) =>
        inner.run(trips.times((across * machine.lanes) / inner.granule), {
          from: c.times(gap),
          row: c.times(blocks),
          to: c.times(gap),
        }),
      ),
      ...sweep("gather", [count], (g, b) => {
        const sums = times(products, (c) => filtered.get(g, b.plus(c * gap)));
        applied(g, Dt, sums).forEach((z, j) => y(g, to.plus(b.times(r).plus(j).times(pitch)), z));
      }),
    ];
  });
  const prepare = sweep("evaluate", [blocks], (g, p) => {
    const some = times(r, (t) => taps(g, p.times(r).plus(t)));
    applied(g, D, some).forEach((z, c) => evaluated.set(g, p.plus(c * blocks), z));
  });
  return { ...slider, prepare };
}

/** A real linear graph, on each part of its inputs. */
function applied(g: Codelet, graph: Graph, inputs: readonly Element[]): Element[] {
  return columnsOf(columnsOf(inputs).map((part) => g.inline(graph, part)));
}

/** A slider takes its taps last first. */
function reversed(tile: Tile): Tile {
  const { filter } = tile;
  return { ...tile, filter: build(filter.inputs, (g, h) => g.inline(filter, h.toReversed())) };
}

/**
 * The relative RMS error of n taps on random data, in roundoffs. Each product's sum is rounded at
 * its own size, which interpolation magnifies, and more often the more terms it has.
 */
function errorOf({ data, filter, output }: Tile, n: number): number {
  const [ofData, ofTaps] = [data, filter].map((graph) => {
    const columns = responsesOf(graph);
    return graph.outputs.map((_, c) => energy(columns.map((column) => column[c]!)));
  }) as [number[], number[]];
  const sizes = responsesOf(output).map((column, c) =>
    Math.sqrt(energy(column) * ofData[c]! * ofTaps[c]!),
  );
  const r = filter.inputs;
  return (Math.sqrt(energy(sizes)) / r) * Math.sqrt(1 + n / r / 64);
}

/** What a linear graph makes of each unit input. */
function responsesOf(graph: Graph): number[][] {
  return times(graph.inputs, (j) =>
    evaluate(
      graph,
      doubles,
      times(graph.inputs, (i) => Number(i === j)),
    ),
  );
}

function energy(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value * value, 0);
}
