import type { Complex } from "../algebra/complex.ts";
import { RequestError } from "../errors.ts";
import { host } from "../host/index.ts";
import { counted, listed, quoted, visible, within } from "../messages.ts";
import { entryOf } from "./entry.ts";
import { checkSize, type Grid, type Holds, limitOn, longestSide } from "./grid.ts";

const MOST_NAMES_SHOWN = 12;

/** One way to write numbers in text. */
export interface Format {
  /** Goes after "read as". */
  readonly name: string;
  /** By a signature or by syntax. A file that matches is never tried as another format. */
  matches(file: NumberFile): boolean;
  read(file: NumberFile): Grid;
}

export interface BinaryFormat {
  readonly name: string;
  /** Of the first bytes, read as Latin-1. */
  readonly signature: RegExp;
  read(file: NumberFile, bytes: Uint8Array): Grid;
}

/** Some text, and the number of the line that it is on. */
export interface Line {
  readonly text: string;
  readonly line: number;
}

/** The texts of one row's entries. */
export interface Row {
  readonly cells: readonly string[];
  readonly line: number;
}

/** A file of taps or of a matrix, with the means to refuse it at a line. */
export class NumberFile {
  /** What a format left out as labels, such as "line 1", to be told to the user. */
  readonly skipped: string[] = [];
  /** Whether the format has looked for the part that FILE#name asks for. */
  picked = false;

  constructor(
    readonly path: string,
    /** Empty for a binary file. */
    readonly text: string,
    readonly holds: Holds,
    readonly part?: string,
  ) {}

  get extension(): string {
    return host.path.extname(this.path).toLowerCase();
  }

  /** The lines that are not blank, trimmed. */
  *lines(): Generator<Line, undefined> {
    for (let [at, line] = [0, 1]; at < this.text.length; line++) {
      const end = this.text.indexOf("\n", at);
      const text = this.text.slice(at, end < 0 ? undefined : end).trim();
      if (text !== "") yield { text, line };
      at = end < 0 ? Infinity : end + 1;
    }
  }

  lineAt(offset: number): number {
    let [line, at] = [1, -1];
    while ((at = this.text.indexOf("\n", at + 1)) >= 0 && at < offset) line++;
    return line;
  }

  /** `line` is undefined where the file has none. */
  fail(line: number | undefined, message: string): never {
    throw new RequestError(`${this.place(line)}: ${message}`);
  }

  place(line?: number): string {
    return visible(this.path) + (line === undefined ? "" : `, line ${line}`);
  }

  entry(text: string, line: number): Complex {
    return within(
      () => this.place(line),
      () => entryOf(text, this.holds),
    );
  }

  /** To be called before the entries are evaluated or stored. */
  checkSize(rows: number, columns: number, line?: number): void {
    within(this.place(line), () => checkSize(rows, columns, this.holds));
  }

  /** Stops a reader that has met more entries than any file may hold. */
  checkCount(entries: number, line: number): void {
    const most = longestSide(this.holds) ** (this.holds === "taps" ? 1 : 2);
    if (entries > most) this.fail(line, `the file is over ${limitOn(this.holds)}`);
  }

  /** Evaluates rows of texts, which must be of one length. */
  grid(rows: readonly Row[]): Grid {
    const first = rows[0] ?? this.fail(1, "there are no numbers in the file");
    for (const { cells, line } of rows) {
      if (cells.length === first.cells.length) continue;
      this.fail(line, raggedRow(cells.length, first.cells.length, first.line));
    }
    this.checkSize(rows.length, first.cells.length, first.line);
    return rows.map(({ cells, line }) => cells.map((cell) => this.entry(cell, line)));
  }

  /** Evaluates texts as one row, wherever their lines break. */
  list(rows: readonly Row[]): Grid {
    const first = rows[0] ?? this.fail(1, "there are no numbers in the file");
    const length = rows.reduce((sum, { cells }) => sum + cells.length, 0);
    this.checkSize(1, length, first.line);
    const entries: Complex[] = [];
    for (const { cells, line } of rows)
      for (const cell of cells) entries.push(this.entry(cell, line));
    return [entries];
  }

  /** The only variable, channel or column of the file, or the one that FILE#name asks for. */
  pick<T extends { name: string; line?: number }>(parts: readonly T[], noun = "variable"): T {
    this.picked = true;
    const { part } = this;
    const found = part === undefined ? parts : parts.filter(({ name }) => name === part);
    if (found.length === 1) return found[0]!;
    if (parts.length === 0) this.fail(1, "there are no numbers in the file");
    if (found.length > 1 && found.every(({ name }) => name === found[0]!.name)) {
      const twice = found[0]!.name ? `${quoted(found[0]!.name)} is set twice` : "a second array";
      this.fail(found[1]!.line, `${twice}. Keep one, or give each its own name`);
    }
    const names = [...new Set(parts.map(({ name }) => (name ? quoted(name) : "one with no name")))];
    const shown = listed(names.toSpliced(MOST_NAMES_SHOWN, Infinity), "and");
    const held = `${counted(parts.length, noun)}${names.length > MOST_NAMES_SHOWN ? ", among them" : ":"} ${shown}`;
    const example = visible(`${this.path}#name`);
    return part === undefined
      ? this.fail(parts[1]!.line, `the file has ${held}. Pick one, as in ${example}`)
      : this.fail(parts[0]!.line, `there is no ${noun} ${quoted(part)}. The file has ${held}`);
  }
}

export function raggedRow(length: number, expected: number, firstLine: number): string {
  const found = counted(length, "entry", "entries");
  return `this row has ${found}, but the row on line ${firstLine} has ${expected}. Give every row the same number`;
}
