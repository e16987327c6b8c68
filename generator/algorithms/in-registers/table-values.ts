import type { Complex } from "../../algebra/complex.ts";
import { sin, turn } from "../../algebra/elementary.ts";
import { Scalar } from "../../algebra/scalar.ts";
import type { Buffer } from "../../program/buffers.ts";
import { cosineWindow, kaiserWindow } from "../windows.ts";

/** What a table holds at a slot, for the rules that small transforms use. */
export function tableValue({ table, length }: Buffer, at: number): Scalar | undefined {
  // Real parts fill the first half of a complex table.
  const k = at % (length / 2);
  const part = (z: Complex): Scalar => (at === k ? z.re : z.im);
  switch (table?.rule) {
    case "values":
      return Scalar.ofDouble(table.values[at] ?? 0);
    case "window":
      return table.vorbis ? undefined : sin(2 * at + 1, 4 * table.n);
    case "cosines":
      return cosineWindow(table.n, table.a, table.b, table.c).exactly(at);
    case "kaiser":
      return kaiserWindow(table.n, table.beta).exactly(at);
    case "roots": {
      const { a, b, c, period, size } = table;
      return part(turn(-((a * k + b) * k + c), period)).mul(Scalar.ofDouble(size));
    }
    case "untangling": {
      const { re, im } = turn(-(k + 1), table.n);
      return (at === k ? Scalar.ONE.add(im) : re.neg()).mul(Scalar.HALF);
    }
    case "twists": {
      const { columns, step, first, period } = table;
      return part(turn(-(step * Math.floor(k / columns) + first) * (k % columns), period));
    }
    case "twiddles": {
      const { radix, done, columns } = table;
      const row = Math.floor(at / (2 * columns));
      const bin = Math.floor(row / (radix - 1)) * columns + (at % columns);
      const { re, im } = turn(-(1 + (row % (radix - 1))) * bin, radix * done);
      return at % (2 * columns) < columns ? re : im;
    }
    default:
      return undefined;
  }
}
