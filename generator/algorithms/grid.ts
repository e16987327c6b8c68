import { chunk, columnsOf } from "../arrays.ts";

/** Applies f to each row of a row-major grid. */
export function alongRows<T, U>(grid: readonly T[], width: number, f: (row: T[]) => U[]): U[] {
  return chunk(grid, width).flatMap((row) => f(row));
}

/** Applies f to each column of a row-major grid. */
export function alongColumns<T, U>(
  grid: readonly T[],
  width: number,
  f: (column: T[]) => U[],
): U[] {
  return columnsOf(columnsOf(chunk(grid, width)).map((column) => f(column))).flat();
}
