import { invert, power, reduce } from "../../algebra/modular.ts";
import { lazy, times } from "../../arrays.ts";
import type { Operand } from "../../graph/builder.ts";
import { Index, ORIGIN } from "../../program/affine.ts";
import type { Buffer } from "../../program/buffers.ts";
import { interleaved, type Source } from "../../program/signals.ts";
import { repeat, sweep, type Codelet, type Stage } from "../../program/stages.ts";
import { modulo } from "../../program/walk.ts";

// A long table is computed by the kernel's own arithmetic, so no language needs code for it.

/** Up to this many values, a table is written out. */
const LONGEST_LISTED = 400;

/** Its entries are worked out when they are first read, which a way that is only priced never does. */
export function residueTable(name: string, length: number, at: (i: number) => bigint): Buffer {
  const values = lazy(() => times(length, at));
  const table = {
    rule: "residues" as const,
    get values(): bigint[] {
      return values();
    },
  };
  return { name, length, table };
}

function computed(name: string, length: number, q: bigint, fill: (to: Buffer) => Stage[]): Buffer {
  const setup: Stage[] = [];
  const table = { name, length, setup };
  setup.push(...modulo(q, fill(table)));
  return table;
}

/** Rows of powers: the entry at i·step + j is that at i·step, times that at j, over that at 0. */
export interface PowerRows {
  readonly q: bigint;
  readonly rows: number;
  readonly columns: number;
  /** The steps for which that holds. */
  readonly steps: readonly number[];
  /** Whether vectors run along the rows, which must then each be in one piece. */
  readonly byRows: boolean;
  at(row: number, column: number): bigint;
}

export type Lookup = (g: Codelet, row: number, column: Index) => Operand;

export function powerTable(
  name: string,
  { q, rows, columns, steps, byRows, at }: PowerRows,
): Lookup {
  const place = (row: Index | number, column: Index, width = columns): Index =>
    byRows ? Index.of(row).times(width).plus(column) : column.times(rows).plus(row);
  const list = (suffix: string, width: number, entry: typeof at): Buffer =>
    residueTable(name + suffix, rows * width, (i) =>
      byRows ? entry(Math.floor(i / width), i % width) : entry(i % rows, Math.floor(i / rows)),
    );
  const step = steps.reduce((a, b) => (a + columns / a <= b + columns / b ? a : b), 1);
  const product = (table: Buffer): Stage[] => {
    const firsts = lazy(() => times(rows, (row) => invert(at(row, 0), q)));
    const coarse = list("Coarse", columns / step, (row, i) => at(row, i * step));
    const fine = list("Fine", step, (row, j) => (at(row, j) * firsts()[row]!) % q);
    return sweep("powers", [rows, columns / step, step], (g, row, i, j) => {
      const factors = [
        g.load(coarse, place(row, i, columns / step)),
        g.load(fine, place(row, j, step)),
      ];
      g.store(table, place(row, i.times(step).plus(j)), g.mul(factors[0]!, factors[1]!));
    });
  };
  const table =
    rows * columns <= LONGEST_LISTED || step === 1
      ? list("", columns, at)
      : computed(name, rows * columns, q, product);
  return (g, row, column) => g.load(table, place(row, column));
}

/** first·ratio^k·growth^(k(k − 1)/2) for k < n. */
export function residueChirp(
  name: string,
  n: number,
  q: bigint,
  [first, ratio, growth]: readonly [bigint, bigint, bigint],
): Source {
  const at = (k: number): bigint =>
    reduce(first * power(ratio, k, q) * power(growth, (k * (k - 1)) / 2, q), q);
  if (n <= LONGEST_LISTED) return interleaved(residueTable(name, n, at), 1).get;
  const [seeds, step] = [
    residueTable(`${name}Seeds`, 3, (i) => [first, ratio, growth][i]!),
    { name: `${name}Step`, length: 1 },
  ];
  const table = computed(name, n, q, (to) => [
    ...sweep("start", [], (g) => {
      g.store(to, ORIGIN, g.load(seeds, ORIGIN));
      g.store(step, ORIGIN, g.load(seeds, Index.of(1)));
    }),
    ...repeat(n - 1, (k) =>
      sweep("chirp", [], (g) => {
        g.store(to, k.plus(1), g.mul(g.load(step, ORIGIN), g.load(to, k)));
        g.store(step, ORIGIN, g.mul(g.load(step, ORIGIN), g.load(seeds, Index.of(2))));
      }),
    ),
  ]);
  return interleaved(table, 1).get;
}
