import type { Complex } from "../algebra/complex.ts";
import { RequestError } from "../errors.ts";
import { host } from "../host/index.ts";
import { counted, listed, quoted, visible } from "../messages.ts";
import { entryOf } from "./entry.ts";
import { checkSize, type Grid, type Holds, limitOn, longestSide } from "./grid.ts";
import { refuse } from "./source.ts";

export const NO_NUMBERS = "there are no numbers in the file";
const MOST_NAMES_SHOWN = 12;

/** One way to write numbers in text. */
export interface Format {
  /** Goes after "read as". */
  readonly name: string;
  /** By a signature or by syntax. A file that matches is never tried as another format. */
  matches?(file: NumberFile): boolean;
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
  private hasFailed = false;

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
    this.hasFailed = true;
    refuse(`${visible(this.path)}${line === undefined ? "" : `, line ${line}`}: ${message}`);
  }

  /** Runs `work`, and puts the place on any refusal that does not have it yet. */
  blame<T>(line: number | undefined | (() => number), work: () => T): T {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof RequestError) || this.hasFailed) throw error;
      return this.fail(typeof line === "function" ? line() : line, error.message);
    }
  }

  entry(text: string, line: number | undefined, read = entryOf): Complex {
    return this.blame(line, () => read(text, this.holds));
  }

  /** To be called before the entries are evaluated or stored. */
  checkSize(rows: number, columns: number, line?: number): void {
    this.blame(line, () => checkSize(rows, columns, this.holds));
  }

  /** Stops a reader that has met more entries than any file may hold. */
  checkCount(entries: number, line: number): void {
    const most = longestSide(this.holds) ** (this.holds === "taps" ? 1 : 2);
    if (entries > most) this.fail(line, `the file is over ${limitOn(this.holds)}`);
  }

  /** Evaluates rows of texts, which must be of one length. */
  grid(rows: readonly Row[], read = entryOf): Grid {
    const { cells: top, line: first } = rows[0] ?? this.fail(1, NO_NUMBERS);
    const ragged = rows.find(({ cells }) => cells.length !== top.length);
    if (ragged) this.fail(ragged.line, raggedRow(ragged.cells.length, top.length, first));
    this.checkSize(rows.length, top.length, first);
    return rows.map(({ cells, line }) => cells.map((cell) => this.entry(cell, line, read)));
  }

  /** Evaluates texts as one row, wherever their lines break. */
  list(rows: readonly Row[]): Grid {
    const first = rows[0] ?? this.fail(1, NO_NUMBERS);
    const length = rows.reduce((sum, { cells }) => sum + cells.length, 0);
    this.checkSize(1, length, first.line);
    this.layout = "list";
    return [rows.flatMap(({ cells, line }) => cells.map((cell) => this.entry(cell, line)))];
  }

  /** The only array, channel or column of the file, or the one whose path ends as FILE#name does. */
  pick<T extends Part>(parts: readonly T[], noun = "variable", part = this.part): T {
    const arrays = parts.filter(({ isArray = true }) => isArray);
    const names = new Set(bestMatches(parts, arrays, part).map(({ name }) => name));
    const found = parts.filter(({ name }) => names.has(name));
    this.picked = part ?? (parts.length > 1 ? found[0]?.name : "");
    if (found.length === 1) return found[0]!;
    const among =
      [found, arrays, parts].find(({ length }) => length > 0) ?? this.fail(1, NO_NUMBERS);
    const {
      name,
      from,
      line = from === undefined ? from : this.lineAt(from),
    } = found[1] ?? among[0]!;
    const twice = name ? `${quoted(name)} is set twice` : "a second array";
    if (names.size === 1) this.fail(line, `${twice}. Keep one, or give each its own name`);
    const all = [...new Set(among.map((one) => one.name))];
    // Of a long path, the end says most, and is enough to pick it by.
    const spelt = (path: string): string =>
      path ? quoted(path.replace(/^(?=.{61}).*?\.(?=.{0,60}$)/, "")) : "one with no name";
    const shown = listed(all.slice(0, MOST_NAMES_SHOWN).map(spelt), "and");
    const held = `${counted(among.length, noun)}${all[MOST_NAMES_SHOWN] ? ", among them" : ":"} ${shown}`;
    if (!found[0]) this.fail(line, `there is no ${noun} ${quoted(part!)}. The file has ${held}`);
    return this.fail(line, `the file has ${held}. Pick one, as in ${visible(this.path)}#name`);
  }
}

/** Arrays come before scalars, and a whole path before an ending, or an object that holds it. */
function bestMatches(
  parts: readonly Part[],
  arrays: readonly Part[],
  part?: string,
): readonly Part[] {
  if (part === undefined) return arrays.length > 0 ? arrays : parts;
  const ends = ({ name }: Part): boolean => endsAs(name, pathOf(part));
  const whole = arrays.filter(({ name }) => name === part);
  const inside = arrays.filter(({ name }) => `.${name}`.includes(`.${pathOf(part)}.`));
  return [whole, arrays.filter(ends), inside].find((some) => some[0]) ?? parts.filter(ends);
}

/** `dsp::bank["low"][2]` as `dsp.bank.low.2`. */
export function pathOf(name: string): string {
  return name.replace(/::|\[["']?/g, ".").replace(/["']?\]/g, "");
}

export function endsAs(name: string, path: string): boolean {
  return `.${name}`.endsWith(`.${path}`);
}

export function raggedRow(length: number, expected: number, firstLine: number): string {
  const found = counted(length, "entry", "entries");
  return `this row has ${found}, but the row on line ${firstLine} has ${expected}. Give every row the same number`;
}
