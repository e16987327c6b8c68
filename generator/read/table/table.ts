import { quoted } from "../../messages.ts";
import { ELIDED, ELLIPSIS } from "../entry.ts";
import { checkSigns, type Grid } from "../grid.ts";
import type { Format, NumberFile, Row } from "../number-file.ts";
import { type Separator, splitTable } from "./cells.ts";
import { isNumeric, withoutLabels } from "./labels.ts";
import { checkShapeLine, tapsOf } from "./taps.ts";

/** What evaluates, but was most likely meant as something else. */
const LOOKALIKES: readonly (readonly [RegExp, string])[] = [
  [/^\d{1,4}([-/.])\d{1,2}\1\d{1,4}$/, "looks like a date, which a spreadsheet makes of fractions"],
  [/^\([\d.,]+\)$/, "may be a negative number. Write it with a minus sign, or with no brackets"],
  [/^[-+]?\d?\.\d{4,}[-+]\d{3}$/, "may be a difference, or Fortran's exponent without its E"],
  [/[\d)]\s+[-+][\d.]/, "may be two entries. Use one separator throughout"],
];

/** Text separated by commas, semicolons, tabs, bars or spaces, as people and programs save it. */
export const table: Format = { name: "delimited text", read };

function read(file: NumberFile): Grid {
  const { rows: all, separator } = splitTable(file);
  const elided = all.find(
    ({ cells }) =>
      cells.some((cell) => cell.length < 5 && ELLIPSIS.test(cell)) && !/^\p{L}{2}/u.test(cells[0]!),
  );
  if (elided) file.fail(elided.line, ELIDED);
  const { rows, names, labelled } = withoutLabels(file, withoutMargins(all), separator);
  checkCells(file, rows);
  const pointed = withDecimalPoints(file, rows, separator);
  checkWords(file, pointed);
  checkShapeLine(file, pointed);
  file.layout = "lines";
  const words = /0x/i.test(file.text) ? pointed.flatMap(({ cells }) => cells) : [];
  const hex = words.filter((cell) => /^0x\w+$/i.test(cell));
  file.blame(rows[0]!.line, () => checkSigns(hex.join()));
  // Rows with labels are no wrapped list.
  if (file.holds !== "taps" || (labelled && !names)) return file.grid(pointed);
  const isContinued =
    separator === "," && all.at(-2)?.cells.at(-1) === "" && all[0]!.cells[0] !== "";
  return tapsOf(file, pointed, names, isContinued);
}

/** Refuses gaps, and what a spreadsheet or a compiler has made of a number. */
export function checkCells(file: NumberFile, rows: readonly Row[]): void {
  for (const { cells, line } of rows) {
    const gap = cells.indexOf("");
    if (gap >= 0) file.fail(line, `entry ${gap + 1} is empty. Write 0 for a zero`);
    for (const [pattern, doubt] of LOOKALIKES) {
      const cell = cells.find((text) => text.length > 2 && pattern.test(text));
      if (cell) file.fail(line, `${quoted(cell)} ${doubt}`);
    }
  }
}

/** Words of one length with leading zeros, such as 0010 and 0100, may be in any base. */
function checkWords(file: NumberFile, rows: readonly Row[]): void {
  const length = rows[0]!.cells[0]?.length ?? 0;
  const isWord = (cell: string): boolean => cell.length === length && /^[\da-f]+$/i.test(cell);
  if (length < 2 || !rows.every(({ cells }) => cells.every(isWord))) return;
  const isOdd = (cell: string): boolean => /^0|[a-df]/i.test(cell);
  const row = rows.find(({ cells }) => cells.some(isOdd));
  const doubt =
    "may be hexadecimal or binary. Write decimals with no leading zeros, or a .coe file";
  if (row) file.fail(row.line, `${quoted(row.cells.find(isOdd)!)} ${doubt}`);
}

/** Drops the empty columns to the left, and the empty cells that end a row. */
function withoutMargins(rows: readonly Row[]): Row[] {
  const left = rows
    .filter(({ cells }) => cells.some(isNumeric))
    .reduce((least, { cells }) => Math.min(least, cells.findIndex(Boolean)), Infinity);
  return rows.map((row) => {
    const { cells, line } = row;
    const [from, to] = [Math.min(left, cells.findIndex(Boolean)), cells.findLastIndex(Boolean) + 1];
    return to - from === cells.length ? row : { cells: cells.slice(from, to), line };
  });
}

/** Turns decimal commas into points, where the file leaves no doubt that they are decimal. */
function withDecimalPoints(
  file: NumberFile,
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
    file.fail(comma.line, `${both}. Use one decimal mark, and no thousands separators`);
  }
  const doubtful = comma ?? (separator === ";" ? point : undefined);
  const mayBeThousands = /^-?(?:[1-9]\d{0,2}[.,]\d{3}|[^.,]*)$/;
  if (doubtful && !find((cell) => !mayBeThousands.test(cell))) {
    const remedy = "Drop the separator if it marks thousands, or add a 0 at the end if not";
    file.fail(doubtful.line, `${quoted(doubtful.cell)} is ambiguous. ${remedy}`);
  }
  const split = separator === "," && !comma && !point && find((cell) => /^(?:0\d+|-0)$/.test(cell));
  if (split) {
    const remedy = "Use decimal points, or separate the entries with semicolons";
    file.fail(
      split.line,
      `${quoted(split.cell)} looks like part of a number with a comma in it. ${remedy}`,
    );
  }
  if (!comma) return rows;
  const pointed = (cell: string): string =>
    /,\d*,/.test(cell) ? cell : cell.replace(/,(?=\d)/g, ".");
  return rows.map(({ cells, line }) => ({ cells: cells.map(pointed), line }));
}
