import { type NpyArray, parse } from "npyjs";
import { Complex } from "../../algebra/complex.ts";
import type { Scalar } from "../../algebra/scalar.ts";
import { times } from "../../arrays.ts";
import { grouped, quoted } from "../../messages.ts";
import { scalarOf } from "../entry.ts";
import { admitted, checkSize } from "../grid.ts";
import type { BinaryFormat } from "../number-file.ts";
import { refuse } from "../source.ts";
import { latin1 } from "../text.ts";

/** What numpy.save writes: one array of up to two dimensions, in either order. */
export const npy: BinaryFormat = {
  name: "NumPy's .npy",
  signature: /^\x93NUMPY/,
  read(file, bytes) {
    const { data, shape, dtype, fortranOrder } = arrayOf(bytes);
    const values = data as unknown as ArrayLike<number | bigint>;
    const parts = dtype.startsWith("c") ? 2 : 1;
    const claimed = shape.reduce((product, side) => product * side, 1);
    const held = `the file holds ${grouped(Math.floor(values.length / parts))}`;
    if (values.length !== parts * claimed)
      refuse(`the header claims ${grouped(claimed)} entries, but ${held}`);
    const sides = shape.length > 2 ? shape.filter((side) => side !== 1) : shape;
    if (sides.length > 2) refuse(`the array has ${sides.length} dimensions, not 1 or 2`);
    const [rows, columns] = [1, 1, ...sides].slice(-2) as [number, number];
    if (sides.length < 2) file.layout = "list";
    checkSize(rows, columns, file.holds);
    const at = (k: number): Scalar => scalarOf(values[k]!);
    const entry = (k: number): Complex =>
      parts === 2 ? new Complex(at(2 * k), at(2 * k + 1)) : new Complex(at(k));
    const [down, across] = fortranOrder ? [1, rows] : [columns, 1];
    return times(rows, (i) =>
      times(columns, (j) => admitted(entry(i * down + j * across), file.holds)),
    );
  },
};

function arrayOf(bytes: Uint8Array): NpyArray {
  const header = latin1(bytes, 0, 1000);
  const [, type] = /'descr': *('[^']*'|\[)/.exec(header) ?? [];
  if (type && !/^'[<|](?:[iu][1248]|f[248]|c8|c16)'$/.test(type)) {
    const name = type === "[" ? "records" : quoted(type.slice(1, -1));
    const remedy = "Save array.astype(float), or array.astype(complex)";
    refuse(`an array of ${name} is not read, only little-endian numbers. ${remedy}`);
  }
  try {
    const array = parse(new Uint8Array(bytes).buffer);
    if (/'shape': *\([\d, ]*\)/.test(header) && /'fortran_order': *(?:True|False)/.test(header)) {
      return array;
    }
  } catch {
    // The library's own messages speak of typed arrays.
  }
  refuse("the header is damaged, or claims more than the file holds");
}
