import type { Matrix } from "../../algebra/forms.ts";
import { residue } from "../../algebra/modular.ts";
import type { Scalar } from "../../algebra/scalar.ts";
import { columnsOf, range, times } from "../../arrays.ts";
import { Index } from "../../program/affine.ts";
import type { Buffer } from "../../program/buffers.ts";
import type { Machine } from "../../program/machine.ts";
import { copy, planes, type Sink, type Source } from "../../program/signals.ts";
import { repeat, sweep, type Stage } from "../../program/stages.ts";
import { startOf } from "../convolution/bands.ts";
import { evenly } from "../convolution/passes.ts";
import { mostAcross, mostTerms, runningSums, runsOver } from "../running-sums.ts";

/** A matrix or its transpose, to be multiplied by in loops. */
export interface Tabled {
  /** Its tables are named after this. */
  readonly name: string;
  readonly rows: Matrix;
  readonly transposed: boolean;
  readonly modulus?: bigint;
}

/** One way to y = M x. */
export type Product = (matrix: Tabled, machine: Machine, x: Source, y: Sink) => Stage[];

/** Where a trip reads along a row of the table, this many rows are finished before the next are begun. */
const BAND = 32;

export function tableOf(name: string, entries: readonly Scalar[], modulus?: bigint): Buffer {
  const table =
    modulus === undefined
      ? ({ rule: "values", values: entries.map(({ value }) => value) } as const)
      : ({ rule: "residues", values: entries.map((c) => residue(c, modulus)) } as const);
  return { name, length: entries.length, table };
}

/** The rows and the columns of the matrix that x is multiplied by. */
function shapeOf({ rows, transposed }: Tabled): [height: number, width: number] {
  return transposed ? [rows[0]!.length, rows.length] : [rows.length, rows[0]!.length];
}

/**
 * A panel of rows at a time. Their sums stay in registers, and each column adds to all of them. The
 * table holds the entries in the order in which they are read.
 */
export const byPanels: Product = (matrix, machine, x, y) => {
  const [{ name, rows, transposed }, [height, width]] = [matrix, shapeOf(matrix)];
  const lanes = Math.min(machine.lanes, height);
  const across = evenly(Math.ceil(height / lanes), mostAcross(machine, 1));
  // The last vector overlaps the one before it, and so does the last panel.
  const size = Math.min(across * lanes, height);
  const panels = Math.ceil(height / size);
  const rowOf = (panel: Index, vector: number): Index =>
    startOf(panel, size, height).plus(Math.min(vector * lanes, size - lanes));
  const entries = range(0, panels).flatMap((panel) => {
    const own = range(0, across).flatMap((vector) =>
      times(lanes, (l) => rowOf(Index.of(panel), vector).offset + l),
    );
    return range(0, width).flatMap((j) =>
      own.map((i) => (transposed ? rows[j]![i]! : rows[i]![j]!)),
    );
  });
  const table = tableOf(`${name}${transposed ? "Back" : ""}Panels`, entries);

  // y may be x, so later panels read a copy.
  const copied =
    panels > 1 && height === width && !machine.ownMemory
      ? planes(`${name}Inputs${width}`, width, 1)
      : undefined;
  return [
    ...(copied ? copy("copyIn", width, x, copied.set) : []),
    ...repeat(panels, (panel) =>
      runningSums(machine, {
        ...{ across, width: lanes, parts: 1 },
        runs: runsOver(width, mostTerms(machine, 1)),
        factors(g, j, vector, lane) {
          const first = panel.times(width).plus(j).times(across).plus(vector).times(lanes);
          return [[g.load(table, first.plus(lane))], (copied?.get ?? x)(g, j)];
        },
        give: (g, vector, lane, sum) => y(g, rowOf(panel, vector).plus(lane), sum),
      }),
    ),
  ];
};

/** A few columns at a time, from a table of the rows as they were given. */
export const byRows: Product = (matrix, machine, x, y) => inGroups(matrix, false, machine, x, y);

/** The same from a table of columns, whose entries can go one to a lane. */
export const byColumns: Product = (matrix, machine, x, y) => inGroups(matrix, true, machine, x, y);

/**
 * The inputs of a few columns stay in registers, so a term takes one load where a double loop takes
 * two, and no sum waits for the one before it.
 */
function inGroups(
  matrix: Tabled,
  isByColumns: boolean,
  machine: Machine,
  x: Source,
  y: Sink,
): Stage[] {
  const [{ name, rows, transposed, modulus }, [height, width]] = [matrix, shapeOf(matrix)];
  const table =
    isByColumns === transposed
      ? tableOf(`${name}Rows`, rows.flat(), modulus)
      : tableOf(`${name}Columns`, columnsOf(rows).flat(), modulus);
  const at = (i: Index, j: Index): Index =>
    isByColumns ? j.times(height).plus(i) : i.times(width).plus(j);
  const sums = planes(`${name}Sums${height}`, height, 1);

  const group = Math.min(width, machine.registers - 4);
  const first = width % group || group;
  const columns = (top: Index, count: number, left: Index, terms: number, adds: boolean): Stage[] =>
    sweep(`columns${terms}`, [count], (g, row) => {
      const i = top.plus(row);
      const js = range(0, terms).map((t) => left.plus(t));
      const sum = g.sum(js.map((j) => g.mul(g.load(table, at(i, j)), x(g, j)[0]!)));
      sums.set(g, i, [adds ? g.add(sums.get(g, i)[0]!, sum) : sum]);
    });
  const band = (top: Index, count: number): Stage[] => [
    ...columns(top, count, Index.of(0), first, false),
    ...repeat((width - first) / group, (k) =>
      columns(top, count, k.times(group).plus(first), group, true),
    ),
  ];
  const bands = isByColumns || height <= 3 * BAND ? 0 : Math.floor(height / BAND);
  return [
    ...repeat(bands, (b) => band(b.times(BAND), BAND)),
    ...band(Index.of(bands * BAND), height - bands * BAND),
    // y may be x, so it is written last.
    ...copy("copyOut", height, sums.get, y),
  ];
}
