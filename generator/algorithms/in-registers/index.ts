import type { Machine } from "../../program/machine.ts";
import { fastest, timeOf } from "../../program/price.ts";
import type { Sink, Source, Transform } from "../../program/signals.ts";
import type { Codelet, Stage } from "../../program/stages.ts";
import { sweepsOf } from "../../program/walk.ts";
import { fusesProducts, pack } from "./pack.ts";
import { multipliedOut, sumsOf, type Cell } from "./sums.ts";
import { packedSweep } from "./sweep.ts";

// A small linear transform need not pass through memory. Its sweeps are read as layers of sums, and
// each vector of a layer is computed from shuffles of the vectors before it.

/** For each vector in a layer of butterflies: a sum or two, and a share of the shuffles and weights. */
const INSTRUCTIONS_IN_LAYER = 2.5;

/** The widths of vector worth pricing for this many slots, which must fill more than half of one. */
export function widthsFor(slots: number, machine: Machine): number[] {
  const { widths, lanes, registers, decodedInstructions } = machine;
  // Layers that spill can still win by their fused products, while their code stays decoded.
  const maySpill = fusesProducts(machine) && !machine.literal;
  const fits = (vectors: number): boolean =>
    vectors <= registers ||
    (maySpill && INSTRUCTIONS_IN_LAYER * vectors * Math.log2(slots) <= decodedInstructions);
  const fitting = widths.filter(
    (width) => width > 1 && width <= lanes && width < 2 * slots && fits(slots / width),
  );
  // Narrower vectors gain only by leaving fewer lanes idle.
  return fitting.filter((width) => width === lanes || slots <= 4 * width);
}

/** The transform's stages, and the arrays that x and y store in: all others are its own. */
function opened(transform: Transform, x: Source, y: Sink): [Stage[], Set<string>] {
  const kept = new Set<string>();
  const noting = <T>(g: Codelet, access: () => T): T => {
    const [before, result] = [g.stores.length, access()];
    for (const { buffer } of g.stores.slice(before)) kept.add(buffer.name);
    return result;
  };
  const stages = transform(
    (g, i) => noting(g, () => x(g, i)),
    (g, i, z) => noting(g, () => y(g, i, z)),
  );
  return [stages, kept];
}

/** The transform in registers, layer by layer, or undefined if x or y is not linear. */
export function layered(
  transform: Transform,
  lanes: number,
  machine: Machine,
  x: Source,
  y: Sink,
): Stage[] | undefined {
  const [stages, kept] = opened(transform, x, y);
  const outputs = sumsOf(stages, kept);
  return outputs && fastest(packings(outputs, lanes, machine, stages), machine);
}

/**
 * The fastest of a transform as it is, with its other sweeps joined to those that run in registers,
 * and as one dense matrix. It reads about `slots` numbers.
 */
export function inRegistersIfFaster(
  transform: Transform,
  slots: number,
  machine: Machine,
): Transform {
  return (x, y) => {
    const [stages, kept] = opened(transform, x, y);
    const [sweeps, time] = [sweepsOf(stages), timeOf(stages, machine)];
    const joins = sweeps.length > 1 && sweeps.some(({ packing }) => packing);
    const widths = widthsFor(slots, machine);
    const dense = widths.filter((lanes) => slots * Math.ceil(slots / lanes) < time);
    const outputs = ((joins && widths.length > 0) || dense.length > 0) && sumsOf(stages, kept);
    if (!outputs) return stages;
    const rows = dense.length > 0 ? multipliedOut(outputs) : [];
    const ways = [
      stages,
      ...widths.flatMap((lanes) => (joins ? packings(outputs, lanes, machine, stages) : [])),
      ...dense.map((lanes) => [packedSweep(pack(runsOf(rows), lanes, machine), lanes, stages)]),
    ];
    return fastest(ways, machine);
  };
}

/** Outputs go to vectors as they lie in memory, or as the sweeps that compute them wrote them. */
function packings(
  outputs: readonly Cell[],
  lanes: number,
  machine: Machine,
  stages: readonly Stage[],
): Stage[][] {
  const direct = outputs.map((output): Cell => {
    const [only, ...others] = output.terms!;
    if (others.length > 0 || !only?.cell.terms) return output;
    const terms = only.cell.terms.map((term) => ({ ...term, by: term.by.mul(only.by) }));
    return { ...output, terms, sweep: only.cell.sweep };
  });
  const bySweep = runsOf(direct, true);
  const isAligned =
    bySweep.every((run) => run.length % lanes === 0) &&
    outputs.every(
      ({ offset, terms }) =>
        terms!.length > 1 || terms!.every(({ cell }) => (cell.offset - offset) % lanes === 0),
    );
  return (isAligned ? [bySweep] : [runsOf(outputs), bySweep]).map((runs) => [
    packedSweep(pack(runs, lanes, machine), lanes, stages),
  ]);
}

/** Runs of cells in neighbouring slots, and from one sweep if `bySweep`. */
function runsOf(cells: readonly Cell[], bySweep = false): Cell[][] {
  const runs: Cell[][] = [];
  for (const cell of cells) {
    const last = runs.at(-1)?.at(-1);
    if (
      last?.layer === cell.layer &&
      last.offset + 1 === cell.offset &&
      (!bySweep || last.sweep === cell.sweep)
    )
      runs.at(-1)!.push(cell);
    else runs.push([cell]);
  }
  return runs;
}
