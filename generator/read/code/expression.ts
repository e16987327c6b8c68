import { Complex } from "../../algebra/complex.ts";
import { calculate, parseConstant } from "../../algebra/expression.ts";
import { quoted, within } from "../../messages.ts";
import { refuse } from "../source.ts";
import { converted, readCall, readMethods, reshaped } from "./calls.ts";
import type { Cursor } from "./cursor.ts";
import { type Evaluated, mapEntries } from "./language.ts";
import { readList, runsOf } from "./lists.ts";
import { isWhole, readNumber } from "./number.ts";
import { asDeclared } from "./types.ts";

const NAME = /[A-Za-z_π]\w*(?:(?:\.|::)[A-Za-z_]\w*)*(?:<[\w ,]+>)?/y;
/** OpenCV's `(Mat_<float>(3, 3) << 1, 2, …)`. */
const OPENCV = /\(\s*(?:cv::)?Mat(?:_ *<([\w ]+)>|1[fd]) *\(( *\d+ *, *\d+ *)\)\s*<</y;
/** A complex number as a struct or an object: `{re: 1, im: 2}`. */
const [REAL, IMAGINARY] = [/(?:Complex\w* *)?\{\s*\.?re(?:al)? *[:=]/y, /,\s*\.?im(?:ag)? *[:=]/y];
const MOST_OPERATORS = 200;

/** The whole of a variable's value. */
export function readValue(cursor: Cursor): Evaluated {
  const value = sum(cursor);
  cursor.match(cursor.language.trailer);
  if (cursor.peek() === "") return value;
  if (!Array.isArray(value)) cursor.unexpected("a list in brackets");
  refuse(`${quoted(cursor.code.slice(cursor.at).trim())} follows the array, and is not read`);
}

function sum(cursor: Cursor): Evaluated {
  const start = cursor.at;
  let value = product(cursor);
  for (let sign; /^[-+]/.test((sign = cursor.peek())) && !startsEntry(cursor);) {
    cursor.at++;
    value = combine(cursor, sign === "+" ? "add" : "subtract", [value, product(cursor)], start);
  }
  return value;
}

/** Whether the sign at the cursor starts the next entry: `1 -1` is two, and `1 - 1` is one. */
function startsEntry({ inRow, afterSpace, code, at, language }: Cursor): boolean {
  if (!inRow || !afterSpace || /\s/.test(code[at + 1] ?? "")) return false;
  return !(language.padsComplex && /^.[\d.]+(?:e[-+]\d+)?j/.test(code.slice(at, at + 60)));
}

function product(cursor: Cursor): Evaluated {
  const { language, code, at: start } = cursor;
  let value = signed(cursor, power);
  for (let count = 0; ; count++) {
    const [next, left] = [cursor.peek(), cursor.at];
    if (next === "," || /^(?:\*\*|\/\/)/.test(code.slice(left, left + 2))) return value;
    if (count > MOST_OPERATORS) refuse("this entry has too many terms");
    const operator = cursor.match(language.spacesSeparate ? /\.?([*/])/y : /([*/])/y)?.[1];
    if (!operator && !(language.juxtaposes && /[A-Zπ({]/.test(next))) return value;
    const name = operator === "/" ? "divide" : "multiply";
    value = combine(cursor, name, [value, signed(cursor, power)], start);
    const mayDrop = operator === "/" && language.dividesWhole && !Array.isArray(value);
    if (mayDrop && !(value as Complex).re.isInteger && isWhole(cursor.since(start))) {
      const cause = `divides whole numbers, so ${language.name} drops the remainder`;
      refuse(`${quoted(cursor.since(start))} ${cause}. Write 1.0/2.0 for a half`);
    }
  }
}

function signed(cursor: Cursor, operand: (cursor: Cursor) => Evaluated): Evaluated {
  let isNegative = false;
  for (let sign; (sign = cursor.peek()) === "+" || sign === "-"; cursor.at++)
    isNegative = isNegative !== (sign === "-");
  const [start, value] = [cursor.at, operand(cursor)];
  if (!Array.isArray(value)) return isNegative ? value.neg() : value;
  return isNegative ? combine(cursor, "multiply", [value, Complex.ONE.neg()], start) : value;
}

function power(cursor: Cursor): Evaluated {
  const { language, at: start } = cursor;
  let value = postfix(cursor);
  for (let count = 0; "^*.".includes(cursor.peek()); count++) {
    const [, groups] = Object.entries(language.powers).find(([text]) => cursor.take(text)) ?? [];
    if (!groups) break;
    const doubt = "MATLAB takes a^b^c as (a^b)^c, and others as a^(b^c)";
    if (count > 0 && groups === "unknown") refuse(`${doubt}. Add brackets, or name the file .m`);
    const read = (): Evaluated => signed(cursor, groups === "right" ? power : postfix);
    value = combine(cursor, "pow", [value, cursor.inside("", cursor.inRow, read)], start);
  }
  return value;
}

function postfix(cursor: Cursor): Evaluated {
  return readMethods(cursor, readNumber(cursor) ?? primary(cursor));
}

function primary(cursor: Cursor): Evaluated {
  const { language } = cursor;
  const cast = cursor.match(language.cast);
  if (cast) {
    const value = cursor.inside("", cursor.inRow, () => signed(cursor, postfix));
    return asDeclared(value, cast.slice(1).find(Boolean) ?? "", language.wraps);
  }
  const [, type = "", sizes] = cursor.match(OPENCV) ?? [];
  const runs = sizes && cursor.inside(")", false, () => runsOf(cursor, sum));
  if (runs) return converted(cursor, reshaped(runs[0]?.items ?? [], sizes), type);
  if (cursor.match(REAL)) {
    const re = cursor.inside("", false, sum);
    if (!cursor.match(IMAGINARY)) cursor.unexpected("the imaginary part");
    const im = combine(cursor, "multiply", [cursor.inside("}", false, sum), Complex.I], cursor.at);
    return combine(cursor, "add", [re, im], cursor.at);
  }
  const next = cursor.peek();
  if (next !== "" && (next === "(" || language.lists.includes(next))) return readList(cursor, sum);
  const name = cursor.match(NAME)?.[0] ?? cursor.unexpected("a number");
  if (cursor.outline.names.has(name))
    refuse(`${quoted(name)} is a variable, and code is never run. Write its value`);
  if (cursor.code[cursor.at] === (language.calls ?? "("))
    return cursor.inside(language.calls ? "]" : ")", false, () => readCall(cursor, name, sum));
  const plain = cursor.plainName(name);
  if (Object.hasOwn(language.constants, plain)) return parseConstant(language.constants[plain]!);
  refuse(`${quoted(name)} is not a finite number, or a constant that is read`);
}

/** Two numbers under any operator, or a list scaled by a number where the language does that. */
function combine(cursor: Cursor, operator: string, [a, b]: Evaluated[], start: number): Evaluated {
  const { scales, inner, name } = cursor.language;
  const text = (): string => cursor.since(start);
  // MATLAB and OpenCV keep an integer type. NumPy does until it divides, or meets a float.
  const isKept = scales === "lists" || (name === "C" && Array.isArray(a) !== Array.isArray(b));
  const outside = cursor.integerType && operator !== "divide" ? text().replace(/\[.*\]/s, "") : "";
  const isNumPy = name === "Python" && /^(?!.*(?:\d[.ej]|\.\d|pi|sqrt)).*\(/s.test(outside);
  if (!isKept && !isNumPy) cursor.integerType = "";
  const apply = (x: Complex, y: Complex): Complex => {
    const result = calculate(operator, [x, y], text);
    if (!cursor.integerType || (isNumPy && !result.re.isInteger)) return result;
    const fault = (): string => `${quoted(text())} would be rounded or overflow. Use floats`;
    return within(fault, () => asDeclared(result, cursor.integerType) as Complex);
  };
  if (!Array.isArray(a) && !Array.isArray(b)) return apply(a!, b!);
  const [list, by] = (Array.isArray(a) ? [a, b] : [b, a]) as [Evaluated[], Evaluated];
  if (Array.isArray(by) || !(operator === "multiply" || (operator === "divide" && list === a)))
    refuse("an array may be scaled by a number, but not added to, raised or combined with another");
  if ((scales === "arrays" && !cursor.arrays.has(list)) || scales === "nothing")
    refuse(`in ${name}, arithmetic on a list does not scale its entries`);
  const mayRepeat = inner === "unknown" && operator === "multiply" && text().includes(",");
  const doubt = "a list times a whole number is repeated in Python, and scaled in MATLAB";
  if (mayRepeat && /^\d+ *\*|\* *\d+$/.test(text()))
    refuse(`${doubt}. Name the file .m, or write the entries out`);
  const scaled = mapEntries(list, (z) => apply(z, by));
  return converted(cursor, scaled, cursor.integerType);
}
