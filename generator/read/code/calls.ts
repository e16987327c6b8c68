import { Complex } from "../../algebra/complex.ts";
import { calculate, FUNCTION_NAMES } from "../../algebra/expression.ts";
import { product } from "../../algebra/integers.ts";
import { chunk, columnsOf } from "../../arrays.ts";
import { quoted } from "../../messages.ts";
import { refuse } from "../source.ts";
import type { Cursor } from "./cursor.ts";
import { type Evaluated, mapEntries } from "./language.ts";
import type { Reader } from "./lists.ts";
import { asDeclared, integerIn } from "./types.ts";

const KEYWORD = /(\w+) *=(?!=) *((?:[^,()\]]|\([^()]*\))*)/y;
const TYPE_ARGUMENT = /(?:(?:\w+\.)?(?:u?int|float|complex|double)\d*|" *")(?=\s*\))/y;
/** Arguments that NumPy and PyTorch print, and that leave the values as they are. */
const IDLE_KEYWORDS = ["device", "requires_grad", "grad_fn", "copy"];
const CONSTRUCTOR = /^(?:array|column|u?int\d*|float\d*|complex\d*|single|double|longdouble)$/;
const METHOD =
  /\.T\b|\.(?:reshape|view)\((?:\((-?\d[-\d, ]*)\)|(-?\d[-\d, ]*))\)|\.(?:astype|float|double)\([\w. "]*\)/y;

/** A function, a conversion or an array's constructor, whose bracket is at the cursor. */
export function readCall(cursor: Cursor, name: string, read: Reader): Evaluated {
  const [start, plain] = [cursor.at++ - name.length, cursor.plainName(name).toLowerCase()];
  const operands: Evaluated[] = [];
  let type = plain;
  while (!")]".includes(cursor.peek())) {
    const [, keyword, text = ""] = cursor.match(KEYWORD) ?? [];
    const unnamed = operands.length === 1 && !keyword && cursor.match(TYPE_ARGUMENT)?.[0];
    // The code has its strings blanked, and a type may be one.
    const written = cursor.outline.file.text.slice(cursor.at - (unnamed || text).length, cursor.at);
    if (unnamed || keyword === "dtype") type = `${plain} ${written}`;
    else if (!keyword) operands.push(read(cursor));
    else if (!IDLE_KEYWORDS.includes(keyword))
      refuse(`the argument ${quoted(keyword)} is not read`);
    if (!cursor.take(",")) break;
  }
  const [a, b, more] = name.endsWith(".of") ? [operands] : operands;
  const text = (): string => cursor.since(start);
  if (a instanceof Complex && b instanceof Complex && !more) {
    if (plain === "complex") return a.add(b.mul(Complex.I));
    if (plain === "divide" || plain === "pow") return calculate(plain, [a, b], text);
  } else if (a && !b) {
    if (a instanceof Complex && FUNCTION_NAMES.includes(plain)) return calculate(plain, [a], text);
    if (a instanceof Complex && plain === "divide") return a;
    if (plain === "transpose") return transposed(cursor, a);
    // Float32Array(8) is eight zeros, and SymPy's Matrix([1, 2]) a column.
    const isLength = a instanceof Complex && /Array$|Tensor$/.test(name);
    const rows = plain === "column" && Array.isArray(a) && !Array.isArray(a[0]) ? chunk(a, 1) : a;
    if (CONSTRUCTOR.test(plain) && !isLength) return converted(cursor, rows, type);
  }
  const given = cursor.outline.variables.find(({ from }) => from > start && from < cursor.at);
  const remedy = `Save the values${given ? `, or pick its argument ${quoted(`#${given.name}`)}` : ""}`;
  refuse(`this call of ${quoted(name)} is not read, as code is never run. ${remedy}`);
}

/** A value after the transposes, conversions and changes of shape that follow it. */
export function readMethods(cursor: Cursor, value: Evaluated): Evaluated {
  const methods = cursor.language.inner === "nest" ? METHOD : /\.?'/y;
  for (
    let found;
    "'.".includes(cursor.code[cursor.at] ?? " ") && (found = cursor.match(methods));
  ) {
    const [mark, sizes] = [
      cursor.outline.file.text.slice(found.index, cursor.at),
      found[1] ?? found[2],
    ];
    if (sizes) value = converted(cursor, reshaped(value, sizes), cursor.integerType);
    else if (mark.endsWith(")")) value = converted(cursor, value, mark);
    else value = transposed(cursor, mark === "'" ? mapEntries(value, (z) => z.conjugate()) : value);
  }
  return value;
}

/** A value of an element type. A list becomes an array, which arithmetic scales. */
export function converted(cursor: Cursor, value: Evaluated, type: string): Evaluated {
  const held = asDeclared(value, type, cursor.language.wraps);
  cursor.integerType = integerIn(type) ? type : "";
  if (Array.isArray(held)) cursor.arrays.add(held);
  return held;
}

/** As `reshape` does it: a side of −1 takes what is left. Sides of 1 beyond two are dropped. */
export function reshaped(value: Evaluated, sizes: string): Evaluated[] {
  const [entries, all] = [[value].flat(9) as Complex[], sizes.match(/-?\d+/g)!.map(Number)];
  const sides = all.map((side) => (side < 0 ? Math.floor(entries.length / -product(all)) : side));
  const [, width, depth] = all.length > 2 ? sides.filter((side) => side !== 1) : sides;
  if (product(sides) === entries.length && !depth) return width ? chunk(entries, width) : entries;
  refuse(`${entries.length} entries do not fill rows and columns of ${all.join(" × ")}`);
}

/** A flat list is its own transpose, as in NumPy. */
function transposed(cursor: Cursor, value: Evaluated): Evaluated {
  if (!Array.isArray(value) || !value.every(Array.isArray)) return value;
  if (value.some((row) => row.length !== value[0]!.length)) refuse("the rows differ in length");
  return converted(cursor, columnsOf<Evaluated>(value), cursor.integerType);
}
