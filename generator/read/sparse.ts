import { Complex } from "../algebra/complex.ts";
import { times } from "../arrays.ts";
import { counted, listed, quoted } from "../messages.ts";
import type { Grid, Row, Source } from "./source.ts";

export const MATRIX_MARKET = /^\s*%%?MatrixMarket\b/i;
export const SMS =
  /^(?:[ \t]*(?:[#%].*)?\n){0,1000}[ \t]*\d+[ \t]+\d+[ \t]+[MRIPQZ][ \t]*(?:\n|$)/i;

/** What an entry puts on the other side of the diagonal. */
const MIRRORS = new Map<string, ((entry: Complex) => Complex) | undefined>([
  ["general", undefined],
  ["symmetric", (entry) => entry],
  ["skew-symmetric", (entry) => entry.neg()],
  ["hermitian", (entry) => entry.conjugate()],
]);

/** How many words make one value. */
const FIELDS = new Map(Object.entries({ real: 1, double: 1, integer: 1, complex: 2, pattern: 0 }));

/** A matrix of zeros that is filled one entry at a time, each at most once. */
class Entries {
  readonly grid: Grid;
  private readonly lines = new Map<number, number>();

  constructor(
    private readonly source: Source,
    readonly rows: number,
    readonly columns: number,
    line: number,
  ) {
    source.checkSize(rows, columns, line);
    this.grid = times(rows, () => times(columns, () => Complex.ZERO));
  }

  /** Indices count from 1. */
  set(i: number, j: number, value: Complex, line: number): void {
    const { source, rows, columns } = this;
    if (i < 1 || i > rows || j < 1 || j > columns) {
      const bounds = `the ${rows} × ${columns} matrix, whose indices count from 1`;
      source.fail(line, `row ${i}, column ${j} is outside ${bounds}`);
    }
    const earlier = this.lines.get(i * columns + j);
    if (earlier) source.fail(line, `row ${i}, column ${j} was already set on line ${earlier}`);
    this.lines.set(i * columns + j, line);
    this.grid[i - 1]![j - 1] = value;
  }
}

/** The words of each line that is neither blank nor a comment. */
function* rowsOf({ text }: Source): Generator<Row, undefined> {
  let line = 0;
  for (const [content] of text.matchAll(/[^\n]*\n?/g)) {
    line++;
    if (/^\s*[^\s#%]/.test(content)) yield { cells: content.trim().split(/\s+/, 8), line };
  }
}

/** Checks that a row is the words of `layout`, and gives its first `wholes` as numbers. */
function numbersOf(
  source: Source,
  { cells, line }: Row,
  layout: string[],
  wholes: number,
): number[] {
  const numbers = cells.slice(0, wholes);
  if (cells.length !== layout.length || !numbers.every((cell) => /^\d+$/.test(cell))) {
    source.fail(line, `expected "${layout.join(" ")}", but found ${quoted(cells.join(" "))}`);
  }
  return numbers.map(Number);
}

/** LinBox's format: "ROWS COLUMNS M", then "i j value" lines, then "0 0 0". */
export function readSms(source: Source): Grid {
  const lines = rowsOf(source);
  let last = lines.next().value ?? source.fail(1, "there are no numbers in the file");
  const [rows, columns] = numbersOf(source, last, ["ROWS", "COLUMNS", "M"], 2);
  const entries = new Entries(source, rows!, columns!, last.line);
  for (last of lines) {
    const [i, j] = numbersOf(source, last, ["ROW", "COLUMN", "VALUE"], 2);
    const value = source.entry(last.cells[2]!, last.line);
    if (i === 0 && j === 0 && value.isZero) {
      const extra = lines.next().value;
      return extra ? source.fail(extra.line, 'there is more after "0 0 0"') : entries.grid;
    }
    entries.set(i!, j!, value, last.line);
  }
  return source.fail(last.line, 'the file ends without "0 0 0", so it may be cut short');
}

export function readMatrixMarket(source: Source): Grid {
  const { coordinate, width, symmetry } = bannerOf(source);
  const mirror = MIRRORS.get(symmetry);
  const skew = symmetry === "skew-symmetric";
  const lines = rowsOf(source);
  let last = lines.next().value ?? source.fail(1, "the line with the matrix's size is missing");
  const sizes = coordinate ? ["ROWS", "COLUMNS", "ENTRIES"] : ["ROWS", "COLUMNS"];
  const [rows, columns, declared] = numbersOf(source, last, sizes, sizes.length);
  const entries = new Entries(source, rows!, columns!, last.line);
  if (mirror && rows !== columns) source.fail(last.line, `a ${symmetry} matrix must be square`);

  // An array goes down its columns, and leaves out what symmetry gives.
  const places = times(coordinate ? 0 : columns!, (j) =>
    times(rows!, (i) => [i + 1, j + 1]).slice(mirror ? j + Number(skew) : 0),
  ).flat();
  const expected = declared ?? places.length;
  const promise = `line ${last.line} calls for ${counted(expected, "entry", "entries")}`;
  const indices = coordinate ? ["ROW", "COLUMN"] : [];
  const layout = [...indices, ...["VALUE", "IMAGINARY"].slice(0, width)];
  let found = 0;
  for (last of lines) {
    if (found === expected) source.fail(last.line, `${promise}, and this is one more`);
    const place = numbersOf(source, last, layout, indices.length);
    const [i, j] = (places[found++] ?? place) as [number, number];
    const [re = "1", im] = last.cells.slice(indices.length);
    const value = source.entry(im ? `${re} + (${im})*i` : re, last.line);
    if (skew && i === j && !value.isZero) {
      source.fail(last.line, "a skew-symmetric matrix has only zeros on its diagonal");
    }
    entries.set(i, j, value, last.line);
    if (mirror && i !== j) entries.set(j, i, mirror(value), last.line);
  }
  if (found < expected) source.fail(last.line, `${promise}, but the file ends after ${found}`);
  return entries.grid;
}

function bannerOf(source: Source): { coordinate: boolean; width: number; symmetry: string } {
  const words = source.text.trimStart().split("\n", 1)[0]!.toLowerCase().split(/\s+/);
  const choices = [["matrix"], ["coordinate", "array"], [...FIELDS.keys()], [...MIRRORS.keys()]];
  const [, format, field, symmetry] = choices.map((allowed, k) => {
    const word = words[k + 1] ?? "";
    if (allowed.includes(word)) return word;
    return source.fail(1, `the banner has ${quoted(word)} where ${listed(allowed)} should be`);
  });
  if (format === "array" && field === "pattern") source.fail(1, "an array cannot be a pattern");
  return { coordinate: format === "coordinate", width: FIELDS.get(field!)!, symmetry: symmetry! };
}
