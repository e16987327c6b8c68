import type { Complex } from "../algebra/complex.ts";
import { parseConstant } from "../algebra/expression.ts";
import { RequestError } from "../errors.ts";
import { LIMITS } from "../limits.ts";
import { grouped, quoted, visible, within } from "../messages.ts";

export type Grid = Complex[][];

/** Tells the user of a choice made on their behalf. */
export type Note = (message: string) => void;

/** A text that holds a real matrix, or a filter's taps, which may be complex. */
export class Source {
  /** The most entries along one side. */
  readonly longest: number;

  constructor(
    readonly path: string,
    readonly text: string,
    readonly holds: "matrix" | "taps",
    readonly note: Note = () => {},
  ) {
    this.longest = holds === "taps" ? LIMITS.taps : LIMITS.matrixSide;
  }

  fail(line: number, message: string): never {
    throw new RequestError(`${this.place(line)}: ${message}`);
  }

  place(line: number): string {
    return `${visible(this.path)}, line ${line}`;
  }

  entry(text: string, line: number): Complex {
    return within(
      () => this.place(line),
      () => entryOf(text, this.holds),
    );
  }

  /** To be called before the entries are evaluated or stored. */
  checkSize(rows: number, columns: number, line: number): void {
    within(this.place(line), () => checkSize(rows, columns, this.holds));
  }

  /** Evaluates rows of texts, which must be of one length. */
  grid(rows: readonly Row[]): Grid {
    const [first] = rows;
    if (!first) this.fail(1, "there are no numbers in the file");
    for (const { cells, line } of rows) {
      if (cells.length === first.cells.length) continue;
      const expected = `the row on line ${first.line} has ${first.cells.length}`;
      const found = `${cells.length} ${cells.length === 1 ? "entry" : "entries"}`;
      this.fail(line, `this row has ${found}, but ${expected}. Give every row the same number`);
    }
    this.checkSize(rows.length, first.cells.length, first.line);
    return rows.map(({ cells, line }) => cells.map((cell) => this.entry(cell, line)));
  }
}

export interface Row {
  readonly cells: readonly string[];
  readonly line: number;
}

export function entryOf(text: string, holds: Source["holds"]): Complex {
  const value = parseConstant(text);
  if (value.isReal || holds === "taps") return value;
  throw new RequestError(`${quoted(text)} is complex, and a matrix must be real`);
}

export function checkSize(rows: number, columns: number, holds: Source["holds"]): void {
  const size = `${grouped(rows)} × ${grouped(columns)}`;
  if (rows < 1 || columns < 1) throw new RequestError(`a ${size} matrix has no entries`);
  if (holds === "taps" && Math.min(rows, columns) > 1) {
    throw new RequestError(
      `taps must be one row or one column, with decimal points, but this reads as ${size}`,
    );
  }
  if (Math.max(rows, columns) > (holds === "taps" ? LIMITS.taps : LIMITS.matrixSide)) {
    throw new RequestError(`${size} entries are over ${limitOn(holds)}`);
  }
}

export function limitOn(holds: Source["holds"]): string {
  const side = LIMITS.matrixSide;
  return `the limit of ${holds === "taps" ? `${grouped(LIMITS.taps)} taps` : `${side} × ${side}`}`;
}
