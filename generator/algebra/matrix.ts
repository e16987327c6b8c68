import { columnsOf } from "../arrays.ts";
import type { Matrix, MatrixExpression } from "./forms.ts";
import { product } from "./integers.ts";
import { Scalar } from "./scalar.ts";

export function dimensions(m: MatrixExpression): [rows: number, columns: number] {
  if (m.type === "rows") return [m.rows.length, m.rows[0]?.length ?? 0];
  if (m.type === "transpose") return dimensions(m.of).reverse() as [number, number];
  const sizes = m.factors.map(dimensions);
  if (m.type === "product") return [sizes[0]![0], sizes.at(-1)![1]];
  return [product(sizes.map(([rows]) => rows)), product(sizes.map(([, columns]) => columns))];
}

/** Every entry, multiplied out. */
export function expand(m: MatrixExpression): Matrix {
  if (m.type === "rows") return m.rows;
  if (m.type === "transpose") return columnsOf(expand(m.of));
  return m.factors.map(expand).reduce(m.type === "product" ? multiply : kronecker);
}

export function kronecker(a: Matrix, b: Matrix): Matrix {
  return a.flatMap((outer) => b.map((inner) => outer.flatMap((c) => inner.map((d) => c.mul(d)))));
}

function multiply(a: Matrix, b: Matrix): Matrix {
  const columns = columnsOf(b);
  return a.map((row) =>
    columns.map((column) => row.reduce((sum, c, j) => sum.add(c.mul(column[j]!)), Scalar.ZERO)),
  );
}
