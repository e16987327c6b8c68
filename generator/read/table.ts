import { parseConstant } from "../algebra/expression.ts";
import { RequestError } from "../errors.ts";
import { listed, quoted, visible } from "../messages.ts";
import { type Separator, splitTable } from "./cells.ts";
import type { Grid, Row, Source } from "./source.ts";

const MISSING = /^(?:[-+]?(?:nan|inf|infinity)|n\/?a|null|none|true|false|#.*[!?A])$/i;
const INDEX_HEADING = /^(?:|#|id|idx|no\.?|index|row|unnamed: 0)$/i;

/** What evaluates, but was most likely meant as something else. */
const LOOKALIKES: readonly (readonly [RegExp, string])[] = [
  [/^\d{1,4}([-/.])\d{1,2}\1\d{1,4}$/, "looks like a date, which a spreadsheet makes of fractions"],
  [/^\([\d.,]+\)$/, "may be a negative number. Write it with a minus sign, or with no brackets"],
  [/[\d)]\s+[-+][\d.]/, "may be two entries. Use one separator throughout"],
];

/** Text separated by commas, semicolons, tabs, bars or spaces, as people and programs save it. */
export function readTable(source: Source): Grid {
  const { rows: all, separator } = splitTable(source);
  const rows = withoutLabels(source, withoutMargins(all), separator);
  for (const { cells, line } of rows) {
    const gap = cells.indexOf("");
    if (gap >= 0) source.fail(line, `entry ${gap + 1} is empty. Write 0 for a zero`);
    for (const [pattern, doubt] of LOOKALIKES) {
      const cell = cells.find((text) => text.length > 2 && pattern.test(text));
      if (cell) source.fail(line, `${quoted(cell)} ${doubt}`);
    }
  }
  return source.grid(withDecimalPoints(source, rows, separator));
}

/** Drops the empty columns to the left, and the empty cells that end a row. */
function withoutMargins(rows: readonly Row[]): Row[] {
  const left = rows
    .filter(({ cells }) => cells.some(isNumeric))
    .reduce((least, { cells }) => Math.min(least, cells.findIndex(Boolean)), Infinity);
  return rows.map(({ cells, line }) => ({
    cells: cells.slice(Math.min(left, cells.findIndex(Boolean)), cells.findLastIndex(Boolean) + 1),
    line,
  }));
}

/** A word is text that was never meant as a number. A mistyped number is not one. */
function isWord(cell: string): boolean {
  if (!/^[^\d.(+-]|\p{L}{3}/u.test(cell) || !/[\p{L}#]/u.test(cell)) return false;
  if (MISSING.test(cell) || /(?:sqrt|exp|log|sin|cos|tan)\(|\bpi\b/.test(cell)) return false;
  if (/^[ije]$/.test(cell)) return true;
  try {
    parseConstant(cell);
    return false;
  } catch (error) {
    if (error instanceof RequestError) return true;
    throw error;
  }
}

function isNumeric(cell: string): boolean {
  return cell !== "" && !isWord(cell);
}

/** Whether the cells count up from 0 or from 1. */
function counts(cells: readonly string[], from = cells[0] === "1" ? 1 : 0): boolean {
  return cells.every((cell, i) => cell === String(from + i));
}

/** Drops titles, the header and the column of row labels, and says so. */
function withoutLabels(source: Source, rows: readonly Row[], separator: Separator): readonly Row[] {
  const width = rows.at(-1)?.cells.length ?? 0;
  const isTitle = ({ cells, line }: Row, i: number): boolean => {
    if (cells.every((cell) => /^[ije]$/.test(cell))) return false;
    const [words, numbers] = [cells.filter(isWord).length, cells.filter(isNumeric).length];
    const standsApart = cells.length !== width || (rows[i + 1]?.line ?? 0) > line + 1;
    return numbers === 0 || (words >= numbers && standsApart && !isWord(rows.at(-1)!.cells[0]!));
  };
  let start = rows.findIndex((row, i) => !isTitle(row, i));
  if (start < 0) source.fail(rows[0]?.line ?? 1, "there are no numbers in the file");

  const firsts = (from: number): string[] => rows.slice(from).map(({ cells }) => cells[0]!);
  const areLabels = (cells: string[]): boolean =>
    cells.every(isWord) && !cells.every((cell) => /^[ije]$/.test(cell));
  const top = rows[start]!;
  // pandas numbers its columns, and leaves the corner above the row labels empty.
  const numbered = top.cells.slice(top.cells[0] === "" ? 1 : 0);
  if (numbered.length === width - 1 && counts(numbered) && start + 1 < rows.length) {
    const below = firsts(start + 1);
    if (areLabels(below) || (counts(below) && (below.length > 1 || top.cells[0] === ""))) start++;
  }

  const [header, labels] = [rows[start - 1], firsts(start)];
  const corner = header?.cells.length === width - 1 ? "" : header?.cells[0];
  const heads = header && header.cells.length >= width - 1 && header.line + 1 === rows[start]!.line;
  const indexed =
    heads && counts(labels) && (source.holds === "taps" || INDEX_HEADING.test(corner!));
  const labelled = width > 1 && (indexed || (areLabels(labels) && (labels.length > 1 || heads)));
  if (indexed && width > 1 && header.cells.length < width && header.cells.some(isWord)) {
    const doubt = "this may be a title, or a header over numbered rows";
    source.fail(header.line, `${doubt}. Delete it, or head the first column "index"`);
  }
  if (!header && separator === "," && rows.length > 1 && width > 2 && counts(top.cells, 0)) {
    source.fail(
      top.line,
      `${quoted(top.cells.join())} may be a header or the first row. Delete it, or put names such as x0,x1,x2 above it`,
    );
  }

  const skipped = rows.slice(0, start).map(({ line }) => `line ${line}`);
  if (labelled) skipped.push("the first column");
  if (skipped.length > 0) {
    source.note(`${visible(source.path)}: read ${listed(skipped, "and")} as labels, not entries`);
  }
  return rows
    .slice(start)
    .map(({ cells, line }) => ({ cells: cells.slice(labelled ? 1 : 0), line }));
}

/** Turns decimal commas into points, where the file leaves no doubt that they are decimal. */
function withDecimalPoints(
  source: Source,
  rows: readonly Row[],
  separator: Separator,
): readonly Row[] {
  const find = (test: (cell: string) => boolean): { cell: string; line: number } | undefined => {
    const row = rows.find(({ cells }) => cells.some(test));
    return row && { cell: row.cells.find(test)!, line: row.line };
  };
  const [comma, point] = [",", "."].map((mark) => find((cell) => cell.includes(mark)));
  if (comma && point) {
    const both = `${quoted(comma.cell)} has a comma and ${quoted(point.cell)} a point`;
    source.fail(comma.line, `${both}. Use one decimal mark, and no thousands separators`);
  }
  const doubtful = comma ?? (separator === ";" ? point : undefined);
  const mayBeThousands = /^-?(?:[1-9]\d{0,2}[.,]\d{3}|[^.,]*)$/;
  if (doubtful && !find((cell) => !mayBeThousands.test(cell))) {
    const remedy = "Drop the separator if it marks thousands, or add a 0 at the end if not";
    source.fail(doubtful.line, `${quoted(doubtful.cell)} is ambiguous. ${remedy}`);
  }
  const split = separator === "," && !comma && !point && find((cell) => /^(?:0\d+|-0)$/.test(cell));
  if (split) {
    const remedy = "Use decimal points, or separate the entries with semicolons";
    source.fail(
      split.line,
      `${quoted(split.cell)} looks like part of a number with a comma in it. ${remedy}`,
    );
  }
  if (!comma) return rows;
  const pointed = (cell: string): string =>
    /,\d*,/.test(cell) ? cell : cell.replace(/,(?=\d)/g, ".");
  return rows.map(({ cells, line }) => ({ cells: cells.map(pointed), line }));
}
