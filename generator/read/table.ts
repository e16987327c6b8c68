import { quoted } from "../messages.ts";
import { type Separator, splitTable } from "./cells.ts";
import { isNumeric, withoutLabels } from "./labels.ts";
import type { Grid, Row, Source } from "./source.ts";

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
