import { parseConstant } from "../algebra/expression.ts";
import { RequestError } from "../errors.ts";
import { listed, quoted, visible } from "../messages.ts";
import type { Separator } from "./cells.ts";
import type { Row, Source } from "./source.ts";

const MISSING = /^(?:[-+]?(?:nan|inf|infinity)|n\/?a|null|none|true|false|#.*[!?A])$/i;
const INDEX_HEADING = /^(?:|#|id|idx|no\.?|index|row|unnamed: 0)$/i;
/** Constants when they stand alone, and names among other names. */
const LETTER = /^[ije]$/;

/** A word is text that was never meant as a number. A mistyped number is not one. */
function isWord(cell: string): boolean {
  if (!/^\(?[^\d.(+-]|\p{L}{3}/u.test(cell) || !/[\p{L}#%°]/u.test(cell)) return false;
  if (MISSING.test(cell) || /(?:sqrt|exp|log|sin|cos|tan)\(|\bpi\b/.test(cell)) return false;
  if (LETTER.test(cell)) return true;
  try {
    parseConstant(cell);
    return false;
  } catch (error) {
    if (error instanceof RequestError) return true;
    throw error;
  }
}

export function isNumeric(cell: string): boolean {
  return cell !== "" && !isWord(cell);
}

function areNames(cells: readonly string[]): boolean {
  return cells.every((cell) => !isNumeric(cell)) && !cells.every((cell) => LETTER.test(cell));
}

/** Whether the cells count up from 0 or from 1. */
function areIndices(cells: readonly string[], from = cells[0] === "1" ? 1 : 0): boolean {
  return cells.every((cell, i) => cell === String(from + i));
}

function firstColumn(rows: readonly Row[]): string[] {
  return rows.map(({ cells }) => cells[0]!);
}

/** Drops titles, the header and the column of row labels, and says so. */
export function withoutLabels(source: Source, rows: readonly Row[], separator: Separator): Row[] {
  const width = rows.at(-1)?.cells.length ?? 0;
  const start = firstDataRow(rows, width);
  if (start < 0) source.fail(rows[0]?.line ?? 1, "there are no numbers in the file");
  const [titles, body] = [rows.slice(0, start), rows.slice(start)];
  const top = body[0]!;
  if (
    start === 0 &&
    separator === "," &&
    rows.length > 1 &&
    width > 2 &&
    areIndices(top.cells, 0)
  ) {
    const remedy = "Delete it, or put names such as x0,x1,x2 above it";
    source.fail(
      top.line,
      `${quoted(top.cells.join())} may be a header or the first row. ${remedy}`,
    );
  }
  const header = titles.findLast(({ cells }) => cells.length >= width - 1);
  if (
    header &&
    separator !== " " &&
    width > 1 &&
    header.cells.length > width &&
    header.line + 1 === top.line
  ) {
    source.fail(
      header.line,
      `this names ${header.cells.length} columns, but only ${width} have entries`,
    );
  }

  const labelled = width > 1 && hasRowLabels(source, body, header);
  const last = body.at(-1)!;
  if (labelled && /^(?:grand )?(?:totals?|summe|gesamt)\b/i.test(last.cells[0]!)) {
    source.fail(last.line, "this looks like a total. Delete it, or relabel it if it is a row");
  }
  const skipped = [
    ...titles.map(({ line }) => `line ${line}`),
    ...(labelled ? ["the first column"] : []),
  ];
  if (skipped.length > 0) {
    source.note(`${visible(source.path)}: read ${listed(skipped, "and")} as labels, not entries`);
  }
  return body.map(({ cells, line }) => ({ cells: cells.slice(labelled ? 1 : 0), line }));
}

function firstDataRow(rows: readonly Row[], width: number): number {
  const start = rows.findIndex(({ cells, line }, i) => {
    if (areNames(cells)) return false;
    // A title may hold a number, as in "Stage 2 weights", if it is unlike the rows below it.
    const standsApart = cells.length !== width || (rows[i + 1]?.line ?? 0) > line + 1;
    const [words, numbers] = [cells.filter(isWord).length, cells.filter(isNumeric).length];
    return !(numbers > 0 && words >= numbers && standsApart && !isWord(rows.at(-1)!.cells[0]!));
  });
  if (start < 0 || start + 1 === rows.length) return start;
  // pandas numbers its columns, and leaves the corner above the row labels empty.
  const { cells } = rows[start]!;
  const headings = cells.slice(cells[0] === "" ? 1 : 0);
  if (headings.length !== width - 1 || !areIndices(headings)) return start;
  const labels = firstColumn(rows.slice(start + 1));
  const isIndexed = areIndices(labels) && (labels.length > 1 || cells[0] === "");
  return isIndexed || areNames(labels) ? start + 1 : start;
}

function hasRowLabels(source: Source, body: readonly Row[], header?: Row): boolean {
  const labels = firstColumn(body);
  if (labels.some(isWord) && areNames(labels)) return labels.length > 1 || header !== undefined;
  if (!header || !areIndices(labels)) return false;
  if (header.cells.length >= body[0]!.cells.length) {
    return source.holds === "taps" || INDEX_HEADING.test(header.cells[0]!);
  }
  if (areIndices(header.cells)) return true;
  if (header.line + 1 < body[0]!.line) return false;
  const doubt = "this may be a title, or a header over numbered rows";
  return source.fail(header.line, `${doubt}. Delete it, or head the first column "index"`);
}
