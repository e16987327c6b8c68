import { Complex } from "../../algebra/complex.ts";
import { calculate, parseConstant } from "../../algebra/expression.ts";
import { RequestError } from "../../errors.ts";
import { quoted, within } from "../../messages.ts";
import { callValue, reshaped, transposed } from "./calls.ts";
import type { Cursor } from "./cursor.ts";
import { asDeclared, integerType } from "./declared.ts";
import { mapEntries, type Evaluated } from "./language.ts";
import { readItems, readList } from "./lists.ts";
import { isWhole, readNumber } from "./number.ts";

const NAME = /[A-Za-z_π]\w*(?:(?:\.|::)[A-Za-z_]\w*)*(?:<[\w ,]+>)?/y;
const KEYWORD = /(\w+) *=(?!=) *((?:[^,()\]]|\([^()]*\))*)/y;
const TYPE_ARGUMENT = /(?:\w+\.)?(?:u?int|float|complex|double)\d*(?=\s*\))/y;
/** Arguments that NumPy and PyTorch print, and that leave the values as they are. */
const IDLE_KEYWORDS = ["device", "requires_grad", "grad_fn", "copy"];
const RESHAPE = /\.(?:reshape|view)\(+( *-?\d[-\d, ]*)\)(?:(?<=\(\([^()]*\))\))?/y;
const CONVERSION = /\.astype\(([\w. "]+)\)|\.(?:float|double)\(\)/y;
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
  throw new RequestError(
    `${quoted(cursor.code.slice(cursor.at).trim())} follows the array, and is not read`,
  );
}

function sum(cursor: Cursor): Evaluated {
  const start = cursor.at;
  let value = product(cursor);
  for (let sign = cursor.peek(); sign === "+" || sign === "-"; sign = cursor.peek()) {
    if (startsEntry(cursor)) break;
    cursor.at++;
    value = combine(cursor, sign === "+" ? "add" : "subtract", value, product(cursor), start);
  }
  return value;
}

/** Whether the sign at the cursor starts the next entry: `1 -1` is two, and `1 - 1` is one. */
function startsEntry({ inRow, afterSpace, code, at, language }: Cursor): boolean {
  if (!inRow || !afterSpace || /\s/.test(code[at + 1] ?? "")) return false;
  return !(language.padsComplex && /^.[\d.]+(?:e[-+]\d+)?j/.test(code.slice(at, at + 60)));
}

function product(cursor: Cursor): Evaluated {
  const { language } = cursor;
  const start = cursor.at;
  let value = signed(cursor, power);
  for (let count = 0; ; count++) {
    const next = cursor.peek();
    if (next === "," || /^(?:\*\*|\/\/)/.test(cursor.code.slice(cursor.at, cursor.at + 2)))
      return value;
    if (count > MOST_OPERATORS) throw new RequestError("this entry has too many terms");
    const left = cursor.at;
    const operator = cursor.match(language.spacesSeparate ? /\.?([*/])/y : /([*/])/y)?.[1];
    if (!operator && !(language.juxtaposes && /[A-Zπ({]/.test(next))) return value;
    const right = cursor.at;
    const by = signed(cursor, power);
    value = combine(cursor, operator === "/" ? "divide" : "multiply", value, by, start);
    if (operator !== "/" || !language.dividesWhole || Array.isArray(value) || value.re.isInteger)
      continue;
    if (isWhole(cursor.code.slice(start, left)) && isWhole(cursor.since(right))) {
      const cause = "divides whole numbers, so C drops the remainder. Write 1.0/2 for a half";
      throw new RequestError(`${quoted(cursor.since(start))} ${cause}`);
    }
  }
}

function signed(cursor: Cursor, operand: (cursor: Cursor) => Evaluated): Evaluated {
  let isNegative = false;
  for (let sign = cursor.peek(); sign === "+" || sign === "-"; sign = cursor.peek()) {
    isNegative = isNegative !== (sign === "-");
    cursor.at++;
  }
  const start = cursor.at;
  const value = operand(cursor);
  if (!isNegative) return value;
  return Array.isArray(value)
    ? combine(cursor, "multiply", value, Complex.ONE.neg(), start)
    : value.neg();
}

function power(cursor: Cursor): Evaluated {
  const start = cursor.at;
  let value = postfix(cursor);
  if (!"^*.".includes(cursor.peek())) return value;
  const { powers } = cursor.language;
  for (let count = 0; ; count++) {
    const operator = Object.keys(powers).find((text) => cursor.take(text));
    if (!operator) return value;
    if (count > 0 && powers[operator] === "unknown") {
      const doubt = "MATLAB takes a^b^c as (a^b)^c, and others as a^(b^c)";
      throw new RequestError(`${doubt}. Add brackets, or name the file .m`);
    }
    const exponent = cursor.inside("", cursor.inRow, () =>
      signed(cursor, powers[operator] === "right" ? power : postfix),
    );
    value = combine(cursor, "pow", value, exponent, start);
  }
}

function postfix(cursor: Cursor): Evaluated {
  let value = primary(cursor);
  while ("'.".includes(cursor.code[cursor.at] ?? " ")) {
    const mark = cursor.match(cursor.language.inner === "nest" ? /\.T\b/y : /\.?'/y)?.[0];
    const start = cursor.at;
    const sizes = mark ? undefined : cursor.match(RESHAPE)?.[1];
    if (mark)
      value = transposed(cursor, mark === "'" ? mapEntries(value, (z) => z.conjugate()) : value);
    else if (sizes) value = converted(cursor, reshaped(value, sizes), cursor.whole);
    else if (cursor.match(CONVERSION))
      value = converted(cursor, value, cursor.file.text.slice(start, cursor.at));
    else break;
  }
  return value;
}

function primary(cursor: Cursor): Evaluated {
  const { language } = cursor;
  const number = readNumber(cursor);
  if (number) return number;
  const cast = cursor.match(language.cast);
  if (cast) {
    const value = cursor.inside("", cursor.inRow, () => signed(cursor, primary));
    return asDeclared(value, cast.slice(1).find(Boolean) ?? "", language);
  }
  const [, type = "", sizes] = cursor.match(OPENCV) ?? [];
  if (sizes) return converted(cursor, reshaped(readItems(cursor, sum), sizes), type);
  if (cursor.match(REAL)) {
    const re = cursor.inside("", false, () => sum(cursor));
    if (!cursor.match(IMAGINARY)) cursor.unexpected("the imaginary part");
    const im = cursor.inside("}", false, () => sum(cursor));
    return callValue(cursor, { name: "complex", plain: "complex", start: cursor.at }, [re, im]);
  }
  const next = cursor.peek();
  if (next !== "" && (next === "(" || language.lists.includes(next))) return readList(cursor, sum);
  const name = cursor.match(NAME)?.[0] ?? cursor.unexpected("a number");
  if (cursor.outline.names.has(name)) {
    throw new RequestError(`${quoted(name)} is a variable, and code is never run. Write its value`);
  }
  const plain = language.plainName(name);
  if (cursor.code[cursor.at] === (language.calls ?? "(")) {
    cursor.at++;
    return cursor.inside(language.calls ? "]" : ")", false, () => called(cursor, name, plain));
  }
  if (Object.hasOwn(language.constants, plain)) return parseConstant(language.constants[plain]!);
  throw new RequestError(`${quoted(name)} is not a finite number, or a constant that is read`);
}

function called(cursor: Cursor, name: string, plain: string): Evaluated {
  const start = cursor.at - name.length - 1;
  const operands: Evaluated[] = [];
  let type = "";
  do {
    if (")]".includes(cursor.peek())) break;
    const [, keyword, text = ""] = cursor.match(KEYWORD) ?? [];
    const unnamed = operands.length === 1 && !keyword && cursor.match(TYPE_ARGUMENT)?.[0];
    if (unnamed || keyword === "dtype")
      type = unnamed || cursor.file.text.slice(cursor.at - text.length, cursor.at);
    else if (!keyword) operands.push(sum(cursor));
    else if (!IDLE_KEYWORDS.includes(keyword)) {
      throw new RequestError(`the argument ${quoted(keyword)} is not read`);
    }
  } while (cursor.take(","));
  const value = callValue(
    cursor,
    { name, plain, start },
    name.endsWith(".of") ? [operands] : operands,
  );
  const converts = Array.isArray(value) || /int|float|double|single/.test(plain);
  return converts
    ? converted(cursor, value, type || (plain === "transpose" ? cursor.whole : plain))
    : value;
}

/** A value of an element type. A list becomes an array, which arithmetic scales. */
function converted(cursor: Cursor, value: Evaluated, type: string): Evaluated {
  const held = asDeclared(value, type, cursor.language);
  cursor.whole = integerType(type) ? type : "";
  if (Array.isArray(held)) cursor.arrays.add(held);
  return held;
}

/** Two numbers under any operator, or a list scaled by a number where the language does that. */
function combine(
  cursor: Cursor,
  operator: string,
  a: Evaluated,
  b: Evaluated,
  start: number,
): Evaluated {
  // NumPy turns to floats where it divides or meets one. MATLAB and OpenCV keep the integer type.
  if (cursor.whole && cursor.language.name === "Python") {
    const outside = cursor.since(start).replace(/\[.*\]/s, "");
    if (operator === "divide" || /\d[.ej]|\.\d|pi/.test(outside) || !outside.includes("("))
      cursor.whole = "";
  }
  const apply = (x: Complex, y: Complex): Complex => {
    const result = calculate(operator, [x, y], () => cursor.since(start));
    if (!cursor.whole) return result;
    const fault = (): string =>
      `${quoted(cursor.since(start))} would be rounded or overflow. Convert it to floats first`;
    return within(fault, () => asDeclared(result, cursor.whole, {}) as Complex);
  };
  if (!Array.isArray(a) && !Array.isArray(b)) return apply(a, b);
  const [list, by] = (Array.isArray(a) ? [a, b] : [b, a]) as [Evaluated[], Evaluated];
  if (Array.isArray(by) || !(operator === "multiply" || (operator === "divide" && list === a))) {
    throw new RequestError(
      "an array may be multiplied or divided by a number, but not added to, raised or combined with another",
    );
  }
  const { scales, inner, name } = cursor.language;
  if (scales === "nothing" || (scales === "arrays" && !cursor.arrays.has(list))) {
    throw new RequestError(`in ${name}, arithmetic on a list does not scale its entries`);
  }
  const text = inner === "unknown" && operator === "multiply" ? cursor.since(start) : "";
  if (text.includes(",") && /^\d+ *\*|\* *\d+$/.test(text)) {
    throw new RequestError(
      "a list times a whole number is repeated in Python, and scaled in MATLAB. Name the file .m, or write the entries out",
    );
  }
  const scaled = mapEntries(list, (z) => apply(z, by)) as Evaluated[];
  cursor.arrays.add(scaled);
  return scaled;
}
