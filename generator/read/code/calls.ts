import { Complex } from "../../algebra/complex.ts";
import { calculate, FUNCTION_NAMES } from "../../algebra/expression.ts";
import { chunk, columnsOf } from "../../arrays.ts";
import { product } from "../../algebra/integers.ts";
import { RequestError } from "../../errors.ts";
import { quoted } from "../../messages.ts";
import type { Cursor } from "./cursor.ts";
import type { Evaluated } from "./language.ts";

const TYPE = /^(?:u?int\d*|float\d*|complex\d*|single|double|longdouble)$/;

const OF_TWO = new Map([
  ["fraction", "divide"],
  ["pow", "pow"],
]);

/** The value of a function, a conversion or an array's constructor. `plain` is our name for it. */
export function callValue(
  cursor: Cursor,
  { name, plain, start }: { name: string; plain: string; start: number },
  operands: readonly Evaluated[],
): Evaluated {
  const [a, b] = operands;
  const text = (): string => cursor.since(start);
  if (operands.length === 2 && a instanceof Complex && b instanceof Complex) {
    if (plain === "complex") return a.add(b.mul(Complex.I));
    if (OF_TWO.has(plain)) return calculate(OF_TWO.get(plain)!, [a, b], text);
  }
  if (operands.length === 1 && a) {
    if (FUNCTION_NAMES.includes(plain) && !Array.isArray(a)) return calculate(plain, [a], text);
    if (plain === "transpose") return transposed(cursor, a);
    if (plain === "fraction" && !Array.isArray(a)) return a;
    // Float32Array(8) is eight zeros.
    const isLength = !Array.isArray(a) && /Array$|Tensor$/.test(name);
    if ((plain === "array" || plain === "column" || TYPE.test(plain)) && !isLength) {
      const isColumn = plain === "column" && Array.isArray(a) && !Array.isArray(a[0]);
      return isColumn ? a.map((entry) => [entry]) : a;
    }
  }
  const given = cursor.outline.variables.find(
    ({ isArgument, from }) => isArgument && from > start && from < cursor.at,
  );
  const remedy = `Save the values${given ? `, or pick its argument ${quoted(`#${given.name}`)}` : ""}`;
  throw new RequestError(
    `this call of ${quoted(name)} is not read, as code is never run. ${remedy}`,
  );
}

/** A list in the shape that `reshape` or OpenCV's `Mat_` gives it. Sides of 1 beyond two are dropped. */
export function reshaped(value: Evaluated, sizes: string): Evaluated[] {
  const entries = [value].flat(9) as Complex[];
  const all = sizes.match(/-?\d+/g)!.map(Number);
  const sides = all.length > 2 ? all.filter((side) => side !== 1) : all;
  const known = Math.abs(product(sides));
  const fits = sides.includes(-1) ? entries.length % known === 0 : entries.length === known;
  if (!fits || sides.length > 2)
    throw new RequestError(
      `${entries.length} entries do not fill rows and columns of ${all.join(" × ")}`,
    );
  return sides.length < 2
    ? entries
    : chunk(entries, sides[1]! < 0 ? entries.length / known : sides[1]!);
}

/** A flat list is its own transpose, as in NumPy. */
export function transposed(cursor: Cursor, value: Evaluated): Evaluated {
  if (!Array.isArray(value) || !value.every(Array.isArray)) return value;
  if (value.some((row) => row.length !== value[0]!.length)) {
    throw new RequestError("the rows are of different lengths");
  }
  const columns = columnsOf<Evaluated>(value);
  cursor.arrays.add(columns);
  return columns;
}
