import { Complex } from "../algebra/complex.ts";
import { parseConstant, parseDecimal } from "../algebra/expression.ts";
import { Scalar } from "../algebra/scalar.ts";
import { quoted } from "../messages.ts";
import { admitted, type Holds } from "./grid.ts";
import { refuse } from "./source.ts";

/** What printers put in place of the middle of a long array. */
export const ELLIPSIS = /\.{3}|^\.\.$|[…⋮⋯⋱]|<<\d+>>|\\[lcvdh]?dots/;

export const ELIDED =
  "the array is shortened here, and entries are missing. Save it whole: with numpy.save or numpy.savetxt, for example, or after numpy.set_printoptions(threshold=sys.maxsize)";

const UNSIGNED = String.raw`(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?`;
const COMPLEX = new RegExp(
  String.raw`^(\()?([-+]?${UNSIGNED}) *([-+]) *(${UNSIGNED})[ij](\))?$`,
  "i",
);

/** 1.5D-3 in Fortran, and 0.25f in C. Without a point or a sign, either could be hexadecimal. */
const FORTRAN_EXPONENT = /(?<=\.\d*)d(?=[-+]?\d+$)|(?<=\d)d(?=[-+]\d+$)/i;
const FLOAT_SUFFIX = /(?<=^[-+]?(?:\d*\.\d*(?:e[-+]?\d+)?|\d+e[-+]\d+|0))f$/i;

/** One entry of a table or a list: a number, or an expression as the options take them. */
export function entryOf(text: string, holds: Holds): Complex {
  return admitted(parseDecimal(text) ?? complexOf(text) ?? expressionOf(text), holds, text);
}

/** a+bi, which a long filter has too many of to send through a parser. */
function complexOf(text: string): Complex | undefined {
  const [, open, re, sign, im, close] = COMPLEX.exec(text) ?? [];
  if (!re || !open !== !close) return undefined;
  return new Complex(parseDecimal(re)!.re, parseDecimal(sign! + im!)!.re);
}

function expressionOf(text: string): Complex {
  if (ELLIPSIS.test(text)) refuse(ELIDED);
  if (/\/ *[\d.]+[ij]\b/.test(text)) {
    const doubt = "may divide by i or multiply by it. Write 1/(2i) or 1i/2";
    refuse(`${quoted(text)} ${doubt}`);
  }
  const plain = text.length < 100 && text.replace(FORTRAN_EXPONENT, "e").replace(FLOAT_SUFFIX, "");
  return (plain && parseDecimal(plain)) || parseConstant(text);
}

/**
 * A number from a binary file. One that fits a float is taken exactly. Any other is taken as the
 * shortest decimal that gives it, so that it makes the same kernel as its print does.
 */
export function scalarOf(x: number | bigint): Scalar {
  if (typeof x === "bigint" || Number.isInteger(x)) return Scalar.of(x);
  if (!Number.isFinite(x)) refuse(`an entry is ${x}`);
  return Math.fround(x) === x ? Scalar.ofDouble(x) : parseDecimal(String(x))!.re;
}
