import { Complex } from "../../algebra/complex.ts";
import { parseConstant, withinDoubles } from "../../algebra/expression.ts";
import { Scalar } from "../../algebra/scalar.ts";
import { chunk } from "../../arrays.ts";
import { RequestError } from "../../errors.ts";
import { counted, quoted } from "../../messages.ts";
import { admitted, checkSize, checkSigns, type Grid } from "../grid.ts";
import type { Cursor } from "./cursor.ts";
import { mapEntries, type Dialect, type Evaluated } from "./language.ts";
import type { Variable } from "./outline.ts";

const SIZED = /(?:\b|(?<=_))(u?)(?:int|q|fract|s|i|(?<=u))(7|8|15|16|31|32|64)(?:_t|Array)?\b/i;
const UNSIZED = /\b(?:[us]?char|u?byte|u?short|int|long|signed|unsigned|bool)\b/;
const FLOATING = /float|double|real|single|\bf(?:32|64)/i;
const COMPLEX = /co?m?plx|complex|cpx|\b(?:re|real|r) *[,;] *(?:\w+ +)?(?:im|imag|i) *;/i;

/** The name of the integer type that `type` holds, if it holds one. */
export function integerType(type: string): string | undefined {
  return (SIZED.exec(type) ?? UNSIZED.exec(type.replace(/long double/, "")))?.[0];
}

/** A value as an element type holds it. Floats keep all their digits; nothing is truncated. */
export function asDeclared(value: Evaluated, type: string, { wraps }: Partial<Dialect>): Evaluated {
  const [name, digits] = [integerType(type), SIZED.exec(type)?.[2]];
  if (!name) return value;
  const isUnsigned = /^u/i.test(name) || /\bunsigned\b/.test(type);
  const word = wraps && !/long/.test(type) ? 32 : 64;
  const unsized = /(?:char|byte)\b/.test(type) ? 8 : /short\b/.test(type) ? 16 : word;
  const bits = digits ? 8 * Math.ceil(Number(digits) / 8) : unsized;
  return mapEntries(value, (entry) => {
    const { num, isInteger } = entry.re;
    if (entry.isReal && isInteger && (name !== "bool" || num === 0n || num === 1n)) {
      const held = isUnsigned ? BigInt.asUintN(bits, num) : BigInt.asIntN(bits, num);
      if (held === num) return entry;
      // 0xFFE0 is the usual way to write -32 in 16 bits.
      if (wraps && BigInt.asUintN(bits, num) === num) return new Complex(Scalar.of(held));
    }
    throw new RequestError(
      `${entry.isReal ? entry.re.value : entry} does not fit the type ${quoted(name)}`,
    );
  });
}

/** A variable's value as rows, held to its declared type and sizes. */
export function declaredGrid(
  cursor: Cursor,
  value: Evaluated,
  variable: Variable,
  indices: readonly string[],
): Grid {
  const { file, language, code } = cursor;
  const end = cursor.at;
  cursor.at = variable.from;
  const type = resolved(variable.type ?? "", code);
  let typed = asDeclared(value, type, language);
  if (language.lists === "{" && !integerType(type) && !FLOATING.test(type)) {
    checkSigns(code.slice(variable.from, end), () => [typed].flat(9) as Complex[]);
  }
  // C++ puts a second pair of braces around a std::array, and PyTorch axes of one around a filter.
  while (isWrapped(typed)) typed = typed[0]!;
  for (const index of indices) {
    const item: Evaluated | undefined = Array.isArray(typed) ? typed[Number(index)] : undefined;
    typed = item ?? fail(`${quoted(variable.name)} has no item ${index}. They count from 0`);
  }
  const list = Array.isArray(typed) ? typed : [typed];
  const sizes = (variable.sizes ?? []).slice(indices.length).map((size) => sizeOf(size, code));
  let rows = (list.some(Array.isArray) ? list : [list]) as Evaluated[][];
  if (sizes.length === 2 && rows[0] === list) {
    if (!sizes[1])
      throw new RequestError("the length of a row is not known. Put braces around each");
    rows = chunk(list, sizes[1]);
  }
  if (sizes.length > 2 || rows.some((row) => !Array.isArray(row) || row.some(Array.isArray))) {
    throw new RequestError("this is neither a list of numbers nor a list of rows");
  }
  const width = rows[0]!.length;
  const ragged = rows.findIndex((row) => row.length !== width);
  if (ragged >= 0) {
    const found = counted(rows[ragged]!.length, "entry", "entries");
    throw new RequestError(`row ${ragged + 1} has ${found}, but the first has ${width}`);
  }
  if (COMPLEX.test(type) && sizes.length < 2 && rows[0] !== list) {
    if (width !== 2) throw new RequestError("a complex entry in braces has two parts");
    rows = [(rows as Grid).map(([re, im]) => re!.add(im!.mul(Complex.I)))];
  }
  const found = sizes.length === 2 ? [rows.length, width] : [rows.length * rows[0]!.length];
  if (sizes.some((size, k) => size !== undefined && size !== found[k])) {
    const declared = sizes.map((size, k) => size ?? found[k]).join(" × ");
    throw new RequestError(
      `the array is declared with ${declared} entries, but ${found.join(" × ")} are written. Write them all, zeros too`,
    );
  }
  file.layout =
    language.inner !== "nest"
      ? "lines"
      : rows[0] === list || (found.length < 2 && sizes.length === 1)
        ? "list"
        : "rows";
  checkSize(rows.length, rows[0]!.length, file.holds);
  cursor.at = end;
  for (const row of rows as Grid)
    for (const entry of row) admitted(withinDoubles(entry, "an entry"), file.holds);
  return rows as Grid;
}

function fail(message: string): never {
  throw new RequestError(message);
}

function isWrapped(value: Evaluated): value is Evaluated[] {
  if (!Array.isArray(value) || value.length !== 1 || !Array.isArray(value[0])) return false;
  return Array.isArray(value[0][0]) && (value[0].length > 1 || isWrapped(value[0]));
}

/** A type with what the file's `typedef`, `using` or `struct` says of its names. */
function resolved(type: string, code: string): string {
  const definitions =
    /\btypedef\s((?:[^;{]|\{[^{}]*\})*?)(\w+)\s*;|\b(?:using|struct) (\w+)\s*(=[^;]*|\{[^{}]*\})/g;
  for (const [, before, name = "", alias = "", after] of type
    ? [...code.matchAll(definitions)].reverse()
    : []) {
    const [definition, word] = [before ?? after!, new RegExp(`\\b${name + alias}\\b`)];
    if (
      !integerType(type) &&
      word.test(type) &&
      (!definition.includes("{") || COMPLEX.test(definition))
    )
      type += ` ${definition}`;
  }
  return type;
}

/** A declared size, with the file's macros and constants put in. Undefined if it is not known. */
function sizeOf(text: string, code: string): number | undefined {
  const expanded = text.replace(/\b[A-Za-z_]\w*/g, (name) => {
    const definition = new RegExp(String.raw`#define +${name} +([^\n]+)|\b${name} *= *(\d+)`);
    return `(${definition.exec(code)?.slice(1).find(Boolean) ?? "?"})`;
  });
  const plain = expanded.replace(/(?<=\d)[uUlL]+/g, "").replace(/^[\s(]*(\d+)[\s)]*$/, "$1");
  return /^[-+*()\s\d]+$/.test(plain) && /\d/.test(plain)
    ? parseConstant(plain).re.value
    : undefined;
}
