import { quoted } from "../../messages.ts";
import type { Grid } from "../grid.ts";
import type { NumberFile, Row } from "../number-file.ts";

const BRACKETS = "put the list in [ ]";

const ROUND_RATE = /^\d{2,}(?:00|25|50)$/;
const AUDIO_RATE = /^(?:(?:8|16|32|48|96|192)000|11025|22050|44100|88200|176400)$/;

const isWhole = (cell: string): boolean => Number.isInteger(Number(cell));

/**
 * A table as one list of taps, unless it may be columns of different things. `isContinued` says
 * that its lines end in commas, as those of a wrapped list do.
 */
export function tapsOf(
  file: NumberFile,
  rows: readonly Row[],
  names: Row | undefined,
  isContinued: boolean,
): Grid {
  const width = rows[0]!.cells.length;
  const isEven = rows.every(({ cells }) => cells.length === width);
  if (names && isEven && (file.part !== undefined || (width > 1 && rows.length > 1))) {
    const columns = names.cells.map((name, j) => ({ name, j, line: names.line }));
    const { j } = file.pick(columns, "column");
    return file.list(rows.map(({ cells, line }) => ({ cells: [cells[j]!], line })));
  }
  // Under a header, a short row has lost an entry.
  if (!isEven && names && names.cells.length > 1 && names.line + 1 === rows[0]!.line) {
    if (rows.every(({ cells }) => cells.length <= names.cells.length)) return file.grid(rows);
  }
  if (rows.length > (isEven ? 1 : 2) && rows.some(({ cells }) => cells.length > 1)) {
    checkColumns(file, rows, isContinued);
  }
  checkFirstEntries(file, rows);
  return file.list(rows);
}

function checkColumns(file: NumberFile, rows: readonly Row[], isContinued: boolean): void {
  const remedy = `Head the columns with names and pick one with #name, or, if all are taps, ${BRACKETS}`;
  const [{ line }] = rows as [Row];
  const first = rows.map((row) => Number(row.cells[0]));
  const step = first[1]! - first[0]!;
  const isSteady = first.every(
    (x, i) => Math.abs(x - first[0]! - i * step) <= Math.abs(step) / 100,
  );
  if (isSteady && step > 0 && (step === 1 || (first[0] === 0 && rows.length > 2))) {
    file.fail(line, `the first column may be an index or a time. ${remedy}`);
  }
  const widths = rows.map(({ cells }) => cells.length);
  const isWrapped = widths.indexOf(1) === rows.length - 1;
  if (
    widths.every((width) => width <= 2) &&
    widths[0] === 2 &&
    widths[1] === 2 &&
    !isContinued &&
    !isWrapped
  ) {
    const doubt =
      "these two columns may be real and imaginary parts, two channels or decimal commas";
    file.fail(line, `taps are one row or one column, and ${doubt}. ${remedy}`);
  }
}

/** Some tools put the number of taps, or the sample rate, before the taps. */
function checkFirstEntries(file: NumberFile, rows: readonly Row[]): void {
  if (!isWhole(rows[0]!.cells[0]!)) return;
  const cells = rows.flatMap((row) => row.cells);
  const { line, cells: top } = rows[0]!;
  const refuse = (cell: string, what: string): never =>
    file.fail(
      line,
      `${quoted(cell)} may be ${what}, not a tap. Delete it, or, if it is a tap, ${BRACKETS}`,
    );
  const isMirrored = Math.abs(Number(cells[0])) === Math.abs(Number(cells.at(-1)));
  for (const lead of [1, 2, 3]) {
    const [head, rest] = [cells.slice(0, lead), cells.slice(lead)];
    if (!head.every(isWhole) || rest.length < 2) return;
    const hasFractions = !rest.every(isWhole);
    const standsApart = top.length === lead && (rows[1]!.cells.length !== lead || rest.length > 3);
    if (isMirrored && !(top.length === lead && rows[1]!.cells.length !== lead)) continue;
    const count = head.find((cell) => Number(cell) === rest.length);
    if (
      count &&
      (standsApart || (hasFractions && (top.length === lead || rest.length > lead + 1)))
    ) {
      refuse(count, "the number of taps");
    }
    const rate = head.find((cell) =>
      (hasFractions ? ROUND_RATE : AUDIO_RATE).test(String(Number(cell))),
    );
    if (rate && rest.every((cell) => !(Math.abs(Number(cell)) > Number(rate) / 4)))
      refuse(rate, "a sample rate");
  }
}

/** Refuses a first line such as "3 2" over three rows of two, and one that holds their divisor. */
export function checkShapeLine(file: NumberFile, [top, ...rows]: readonly Row[]): void {
  const [{ cells, line }, height, width = 0] = [top!, rows.length, rows[0]?.cells.length];
  const entries = (): number[] => rows.flatMap((row) => row.cells.map(Number));
  const total = (): number => entries().reduce((sum, entry) => sum + entry, 0);
  const isSum = (cell?: string): boolean => Number(cell) > 1 && Number(cell) === total();
  const [size, sides] = [cells.slice(0, 2).join(), `${height},${width}`];
  const isSize = height > 1 && (size === sides || (width > 1 && size === `${width},${height}`));
  // A row like any other can start so by chance.
  const isTold = (): boolean =>
    cells[2]
      ? file.holds === "2-D filter" || isSum(cells[2])
      : size === sides && !entries().every(Number.isInteger);
  const hasSize = isSize && cells.length < 5 && (cells.length !== width || isTold());
  if (!hasSize && !(cells.length === 1 && width > 2 && isSum(cells[0]))) return;
  const what = hasSize ? `the matrix's size${cells[2] ? " and a divisor" : ""}` : "a divisor";
  const remedy = `Apply it and delete it, or, if it is a row, ${BRACKETS}`;
  file.fail(line, `${quoted(cells.join(" "))} may be ${what}. ${remedy}`);
}
