import { type NpyArray, parse } from "npyjs";
import { Complex } from "../../algebra/complex.ts";
import type { Scalar } from "../../algebra/scalar.ts";
import { times } from "../../arrays.ts";
import { grouped, quoted, within } from "../../messages.ts";
import { scalarOf } from "../entry.ts";
import { admitted } from "../grid.ts";
import type { BinaryFormat, NumberFile } from "../number-file.ts";
import { latin1 } from "../text.ts";

/** What numpy.save writes: one array of up to two dimensions, in either order. */
export const npy: BinaryFormat = {
  name: "NumPy's .npy",
  signature: /^\x93NUMPY/,
  read(file, bytes) {
    const { data, shape, dtype, fortranOrder } = arrayOf(file, bytes);
    const values = data as unknown as ArrayLike<number | bigint>;
    const parts = dtype.startsWith("c") ? 2 : 1;
    const claimed = shape.reduce((product, side) => product * side, 1);
    if (values.length !== parts * claimed) {
      const held = grouped(Math.floor(values.length / parts));
      file.fail(
        undefined,
        `the header claims ${grouped(claimed)} entries, but the file holds ${held}`,
      );
    }
    const sides = shape.length > 2 ? shape.filter((side) => side !== 1) : shape;
    if (sides.length > 2)
      file.fail(undefined, `the array has ${sides.length} dimensions, not 1 or 2`);
    const [rows, columns] = [1, 1, ...sides].slice(-2) as [number, number];
    if (sides.length < 2) file.layout = "list";
    file.checkSize(rows, columns);
    const at = (k: number): Scalar => scalarOf(values[k]!);
    const entry = (k: number): Complex =>
      admitted(
        parts === 2 ? new Complex(at(2 * k), at(2 * k + 1)) : new Complex(at(k)),
        file.holds,
      );
    return within(file.place(), () =>
      times(rows, (i) =>
        times(columns, (j) => entry(fortranOrder ? j * rows + i : i * columns + j)),
      ),
    );
  },
};

function arrayOf(file: NumberFile, bytes: Uint8Array): NpyArray {
  const header = latin1(bytes, 0, 1000);
  const [, type] = /'descr': *('[^']*'|\[)/.exec(header) ?? [];
  if (type && !/^'[<|](?:[iu][1248]|f[248]|c8|c16)'$/.test(type)) {
    const name = type === "[" ? "records" : quoted(type.slice(1, -1));
    const remedy = "Save array.astype(float), or array.astype(complex)";
    file.fail(undefined, `an array of ${name} is not read, only little-endian numbers. ${remedy}`);
  }
  try {
    const array = parse(new Uint8Array(bytes).buffer);
    if (/'shape': *\([\d, ]*\)/.test(header) && /'fortran_order': *(?:True|False)/.test(header)) {
      return array;
    }
  } catch {
    // The library's own messages speak of typed arrays.
  }
  return file.fail(undefined, "the header is damaged, or claims more than the file holds");
}
