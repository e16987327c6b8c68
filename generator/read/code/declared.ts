import { Complex } from "../../algebra/complex.ts";
import { parseConstant, withinDoubles } from "../../algebra/expression.ts";
import { chunk } from "../../arrays.ts";
import { counted, quoted } from "../../messages.ts";
import { admitted, checkSigns, checkSize, type Grid } from "../grid.ts";
import { refuse } from "../source.ts";
import type { Cursor } from "./cursor.ts";
import type { Evaluated } from "./language.ts";
import type { Variable } from "./outline.ts";
import { asDeclared, COMPLEX, FLOATING, integerIn, resolved } from "./types.ts";

/** A variable's value, or an item of it, as rows. It is held to its declared type and sizes. */
export function declaredGrid(
  cursor: Cursor,
  value: Evaluated,
  variable: Variable,
  indices: string[],
): Grid {
  const [{ language, code }, { file }] = [cursor, cursor.outline];
  cursor.at = variable.from;
  // A byte has a sign in Java, and none in C# or for an Arduino.
  const byte = /\.(?:cs|ino)/.test(file.extension) ? "ubyte" : "byte";
  const type = resolved(variable.type ?? "", code).replace(/\bbyte\b/, byte);
  const typed = asDeclared(value, type, language.wraps);
  if (language.lists === "{" && !integerIn(type) && !FLOATING.test(type))
    checkSigns(code.slice(variable.from), () => [typed].flat(9) as Complex[]);
  const list = indices.reduce((items: Evaluated[], index) => {
    const missing = `${quoted(variable.name)} has no item ${index}. They count from 0`;
    return [items[Number(index)] ?? refuse(missing)].flat();
  }, unwrapped(typed));
  const sizes = (variable.sizes ?? []).slice(indices.length).map((size) => sizeOf(size, code));
  let rows = (list.some(Array.isArray) ? list : [list]) as Grid;
  if (sizes.length === 2 && rows[0] === list)
    rows = chunk(
      rows[0],
      sizes[1] || refuse("the length of a row is not known. Put braces around each"),
    );
  if (sizes.length > 2 || rows.some((row) => !Array.isArray(row) || row.some(Array.isArray)))
    refuse("this is neither a list of numbers nor a list of rows");
  const width = rows[0]!.length;
  const ragged = rows.findIndex((row) => row.length !== width);
  const count = counted(rows[ragged]?.length ?? 0, "entry", "entries");
  if (ragged >= 0) refuse(`row ${ragged + 1} has ${count}, but the first has ${width}`);
  if (COMPLEX.test(type) && sizes.length < 2 && rows[0] !== list) {
    if (width !== 2) refuse("a complex entry in braces has two parts");
    rows = [rows.map(([re, im]) => re!.add(im!.mul(Complex.I)))];
  }
  const found = sizes.length === 2 ? [rows.length, width] : [rows.length * rows[0]!.length];
  const [declared, written] = [found.map((n, k) => sizes[k] ?? n).join(" × "), found.join(" × ")];
  const fault = `the array is declared with ${declared} entries, but ${written} are written`;
  if (declared !== written) refuse(`${fault}. Write them all, zeros too`);
  const isFlat = rows[0] === list || sizes.length === 1;
  if (isFlat || (language.inner !== "nest" && rows.length === 1))
    file.layout = language.inner === "nest" ? "list" : "lines";
  checkSize(rows.length, rows[0]!.length, file.holds);
  for (const row of rows) for (const z of row) admitted(withinDoubles(z, "an entry"), file.holds);
  return rows;
}

/** C++ puts a second pair of braces around a std::array, and PyTorch axes of one around a filter. */
function unwrapped(value: Evaluated): Evaluated[] {
  const list = Array.isArray(value) ? value : [value];
  const [only] = list;
  const inner =
    list.length === 1 && Array.isArray(only) && Array.isArray(only[0]) && unwrapped(only);
  return inner && inner.length > 1 ? inner : list;
}

/** A declared size, with the file's macros and constants put in. Undefined if it is not known. */
function sizeOf(text: string, code: string): number | undefined {
  const expanded = text.replace(/\b[A-Za-z_]\w*/g, (name) => {
    const definition = new RegExp(String.raw`#define +${name} +([^\n]+)|\b${name} *= *(\d+)`);
    return `(${definition.exec(code)?.slice(1).find(Boolean) ?? "?"})`;
  });
  const plain = expanded.replace(/(?<=\d)[uUlL]+/g, "").replace(/^[\s(]*(\d+)[\s)]*$/, "$1");
  return /^[-+*()\s]*\d[-+*()\s\d]*$/.test(plain) ? parseConstant(plain).re.value : undefined;
}
