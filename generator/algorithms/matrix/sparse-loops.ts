import { Scalar } from "../../algebra/scalar.ts";
import { columnsOf, groupBy, times } from "../../arrays.ts";
import { lookup } from "../../program/affine.ts";
import { positionTable } from "../../program/buffers.ts";
import type { Machine } from "../../program/machine.ts";
import { copy, planes, type Sink, type Source } from "../../program/signals.ts";
import { sweep, type Stage } from "../../program/stages.ts";
import { tableOf, type Tabled } from "./dense-loops.ts";

/**
 * y = M x from tables of the entries that are not zero. Rows of one length share a loop whose body
 * is a whole row, so there is no inner loop, whose end the processor could not predict.
 */
export function sparseLoops(
  { name, rows, transposed, modulus }: Tabled,
  _machine: Machine,
  x: Source,
  y: Sink,
): Stage[] {
  const matrix = transposed ? columnsOf(rows) : rows;
  const width = matrix[0]!.length;
  const lines = matrix.map((row, i) => ({
    i,
    terms: [...row.entries()].filter(([, c]) => !c.isZero),
  }));
  const groups = [...groupBy(lines, ({ terms }) => padded(terms.length))].sort(([a], [b]) => a - b);
  // Padding is zero times an input that the row reads anyway, so it spreads no NaN.
  const terms = groups.flatMap(([length, some]) =>
    some.flatMap(({ terms }) =>
      times(length, (t) => terms[t] ?? ([terms[0]![0], Scalar.ZERO] as const)),
    ),
  );

  const prefix = transposed ? `${name}Back` : name;
  const values = tableOf(
    `${prefix}Entries`,
    terms.map(([, c]) => c),
    modulus,
  );
  const from = positionTable(
    `${prefix}From`,
    terms.map(([j]) => j),
  );
  const to = positionTable(
    `${prefix}To`,
    groups.flatMap(([, some]) => some.map(({ i }) => i)),
  );
  // y may be x, so the rows read a copy.
  const inputs = planes(`${name}Inputs${width}`, width, 1);
  const stages: Stage[] = copy("copyIn", width, x, inputs.set);
  let [row, start] = [0, 0];
  for (const [length, some] of groups) {
    stages.push(
      ...sweep(`row${length}`, [some.length], (g, r) => {
        const places = times(length, (t) => r.times(length).plus(start + t));
        const products = places.map((at) =>
          g.mul(g.load(values, at), inputs.get(g, lookup(from, at))[0]!),
        );
        y(g, lookup(to, r.plus(row)), [g.sum(products)]);
      }),
    );
    [row, start] = [row + some.length, start + length * some.length];
  }
  return stages;
}

/** Lengths are rounded up by at most an eighth, so that few loops serve all the rows. */
function padded(length: number): number {
  const step = 2 ** Math.max(0, 28 - Math.clz32(length));
  return step * Math.ceil(length / step);
}
