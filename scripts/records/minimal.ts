import type { Matrix } from "../../generator/algebra/forms.ts";
import { Random } from "../../generator/algebra/random.ts";
import { columnsOf, times } from "../../generator/arrays.ts";

/** With more values that are not outputs, the search would take hours. */
const MOST_EXTRAS = 4;

/**
 * Whether an exhaustive search shows that y = M x needs `adds` steps, where a step adds or subtracts
 * two known values (perhaps one value twice) and negation is free. False if it would take too long.
 * M and Mᵗ need numbers of steps that differ by rows − columns, so either may be searched.
 */
export function isMinimal(matrix: Matrix, adds: number): boolean {
  const rows = matrix.map((row) => row.map(({ value }) => value));
  const transposed = adds + rows.length - rows[0]!.length;
  return needs(rows, adds) || needs(columnsOf(rows), transposed);
}

/**
 * A linear form stands as its value at one point. Two forms that happen to agree there can only
 * make the search find a program that does not exist, so a proof is never wrong.
 */
function needs(rows: number[][], steps: number): boolean {
  const random = new Random(1);
  const inputs = times(rows[0]!.length, () => Number(random.bits(32)));
  const outputs = rows.map((row) => Math.abs(row.reduce((sum, c, j) => sum + c * inputs[j]!, 0)));
  const wanted = [...new Set(outputs)].filter((value) => !inputs.includes(value));
  const extras = steps - 1 - wanted.length;
  return extras < 0 || (extras <= MOST_EXTRAS && !reaches(new Set(inputs), wanted, extras));
}

/** Whether the wanted values can be computed with this many others. None in `tried` can help. */
function reaches(
  start: ReadonlySet<number>,
  outputs: readonly number[],
  extras: number,
  tried: ReadonlySet<number> = new Set(),
): boolean {
  const [known, wanted] = [new Set(start), new Set(outputs)];
  const isNear = (value: number): boolean => {
    for (const a of known) if (known.has(Math.abs(value - a)) || known.has(value + a)) return true;
    return false;
  };
  // An output that is one step away must be computed anyway, so it may as well be now.
  for (let next; (next = [...wanted].find(isNear)) !== undefined; wanted.delete(next)) {
    known.add(next);
  }
  if (wanted.size === 0 || extras === 0) return wanted.size === 0;

  const failed = new Set(tried);
  for (const a of known) {
    for (const b of known) {
      const value = a <= b ? a + b : a - b;
      if (known.has(value) || failed.has(value)) continue;
      if (reaches(new Set(known).add(value), [...wanted], extras - 1, failed)) return true;
      failed.add(value);
    }
  }
  return false;
}
