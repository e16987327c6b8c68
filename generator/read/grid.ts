import type { Complex } from "../algebra/complex.ts";
import { LIMITS } from "../limits.ts";
import { grouped, quoted } from "../messages.ts";
import { refuse } from "./source.ts";

/** Rows of entries, all of one length. */
export type Grid = Complex[][];

/** What a file is read for. Taps are a list; a "2-D filter" is a matrix that may be complex. */
export type Holds = "matrix" | "taps" | "2-D filter";

/** The most entries along one side. */
export function longestSide(holds: Holds): number {
  return holds === "taps" ? LIMITS.taps : LIMITS.matrixSide;
}

export function limitOn(holds: Holds): string {
  const most = grouped(longestSide(holds));
  return `the limit of ${most} ${holds === "taps" ? "taps" : `× ${most}`}`;
}

export function checkSize(rows: number, columns: number, holds: Holds): void {
  const size = `${grouped(rows)} × ${grouped(columns)}`;
  if (rows < 1 || columns < 1) refuse(`a ${size} matrix has no entries`);
  if (holds === "taps" && Math.min(rows, columns) > 1) {
    refuse(`taps must be one row or one column, but this is a ${size} matrix`);
  }
  // A list may yet be cut into rows, by --filter-length.
  const power = holds === "2-D filter" && Math.min(rows, columns) === 1 ? 2 : 1;
  if (Math.max(rows, columns) > longestSide(holds) ** power) {
    refuse(`${size} entries are over ${limitOn(holds)}`);
  }
}

/** Refuses a word such as 0xF800 among `entries` of no known type: its top bit may be a sign. */
export function checkSigns(text: string, entries?: () => readonly Complex[]): void {
  const words = text.match(/\b0x[\da-f]+(?=[ul]*\b(?!\.))/gi) ?? [];
  const digits = words.reduce((most, word) => Math.max(most, word.length - 2), 0);
  const high = words.find(
    (word) => digits % 2 === 0 && word.length === digits + 2 && word[2]! > "7",
  );
  if (!high || entries?.().every(({ re }) => re.value !== Number(high))) return;
  const remedy = `Declare the array as int${4 * digits}_t or uint${4 * digits}_t, or write decimals`;
  refuse(`${quoted(high)} may be negative, as its type is not known. ${remedy}`);
}

/** Refuses a complex entry where a real one is needed. `text` is how the file spells it. */
export function admitted(entry: Complex, holds: Holds, text?: string): Complex {
  if (entry.isReal || holds !== "matrix") return entry;
  refuse(`${quoted(text ?? String(entry))} is complex, and a matrix must be real`);
}
