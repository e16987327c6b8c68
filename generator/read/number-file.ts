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

/** A variable, channel or column, on a line or `from` an offset. A scalar is read only by name. */
interface Part {
  readonly name: string;
  readonly line?: number;
  readonly from?: number;
  readonly isArray?: boolean;
}

/** A file of taps or of a matrix, with the means to refuse it at a line. */
export class NumberFile {
  /** What a format left out as labels, such as "line 1", to be told to the user. */
  readonly skipped: string[] = [];
  /** The name of the part that was read, or "" for the only one. Undefined where none has a name. */
  picked?: string;
  /** Whether the file states rows, has only its lines to suggest them, or is a plain list. */
  layout: "rows" | "lines" | "list" = "rows";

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
    this.layout = "list";
    const entries: Complex[] = [];
    for (const { cells, line } of rows)
      for (const cell of cells) entries.push(this.entry(cell, line));
    return [entries];
  }

  /** The only array, channel or column of the file, or the one whose path ends as FILE#name does. */
  pick<T extends Part>(parts: readonly T[], noun = "variable", part = this.part): T {
    const arrays = parts.filter(({ isArray = true }) => isArray);
    const wanted = part ?? (arrays.length === 1 ? arrays[0]!.name : undefined);
    const path = `.${pathOf(wanted ?? "")}`;
    const ends = ({ name }: T): boolean => `.${name}`.endsWith(path);
    const exact = arrays.filter(({ name }) => name === wanted);
    // The name of an object stands for the arrays in it.
    const inside = arrays.filter(({ name }) => `.${name}`.includes(`${path}.`));
    const choices =
      wanted === undefined
        ? [arrays, parts]
        : [exact, arrays.filter(ends), inside, parts.filter(ends)];
    const names = new Set(choices.find(({ length }) => length > 0)?.map(({ name }) => name));
    const found = parts.filter(({ name }) => names.has(name));
    const lineOf = ({ line, from }: T): number | undefined =>
      line ?? (from === undefined ? from : this.lineAt(from));
    this.picked = part ?? (parts.length > 1 ? found[0]?.name : "");
    if (found.length === 1) return found[0]!;
    if (parts.length === 0) this.fail(1, "there are no numbers in the file");
    if (names.size === 1) {
      const twice = found[0]!.name ? `${quoted(found[0]!.name)} is set twice` : "a second array";
      this.fail(lineOf(found[1]!), `${twice}. Keep one, or give each its own name`);
    }
    const among = [found, arrays, parts].find(({ length }) => length > 0)!;
    const all = [...new Set(among.map(({ name }) => (name ? quoted(name) : "one with no name")))];
    const shown = listed(all.toSpliced(MOST_NAMES_SHOWN, Infinity), "and");
    const held = `${counted(among.length, noun)}${all.length > MOST_NAMES_SHOWN ? ", among them" : ":"} ${shown}`;
    const example = visible(`${this.path}#name`);
    return found.length > 0
      ? this.fail(lineOf(found[1]!), `the file has ${held}. Pick one, as in ${example}`)
      : this.fail(lineOf(among[0]!), `there is no ${noun} ${quoted(part!)}. The file has ${held}`);
  }
}

/** `dsp::bank["low"][2]` as `dsp.bank.low.2`. */
export function pathOf(name: string): string {
  return name.replace(/::|\[["']?/g, ".").replace(/["']?\]/g, "");
}

export function raggedRow(length: number, expected: number, firstLine: number): string {
  const found = counted(length, "entry", "entries");
  return `this row has ${found}, but the row on line ${firstLine} has ${expected}. Give every row the same number`;
}
