import type { Complex } from "../../algebra/complex.ts";
import { withinDoubles } from "../../algebra/expression.ts";
import { admitted, type Grid, limitOn, longestSide } from "../grid.ts";
import { raggedRow } from "../number-file.ts";
import { refuse } from "../source.ts";
import type { Cursor } from "./cursor.ts";
import type { Evaluated } from "./language.ts";

const CLOSERS: Readonly<Record<string, string>> = { "[": "]", "{": "}", "(": ")" };

export type Reader = (cursor: Cursor) => Evaluated;

/** The items between two semicolons or line ends. */
interface Run {
  readonly items: Evaluated[];
  readonly at: number;
  end?: string;
  endsInComma?: boolean;
}

/** What stands in the brackets at the cursor: a list, or one value in parentheses. */
export function readList(cursor: Cursor, readItem: Reader): Evaluated {
  const { language } = cursor;
  const opener = cursor.code[cursor.at++]!;
  const inRow = opener === "[" && language.spacesSeparate === true;
  const start = cursor.at;
  const runs = cursor.inside(CLOSERS[opener]!, inRow, () => runsOf(cursor, readItem));
  const first = runs[0];
  if (!first) return [];
  if (opener === "(") {
    if (first.items.length === 1 && !first.endsInComma) return first.items[0]!;
    if (!language.lists.includes("(")) refuse(`${language.name} has no list in ( )`);
  }
  if (!inRow) return first.items;
  const hasLists = runs.some(({ items }) => items.some(Array.isArray));
  const isMatrix = language.inner === "unknown" && !hasLists && !isInner(cursor, start);
  if (language.inner === "join" || isMatrix) {
    return isWrapped(cursor, runs) ? [runs.flatMap(({ items }) => items)] : stacked(cursor, runs);
  }
  if (runs.some(({ end }) => end === ";")) refuse('";" stands in a nested list');
  if (language.inner === "unknown" && hasLists && /\][ \t]+\[|\]\[/.test(cursor.since(start))) {
    const doubt = "lists side by side are one row in MATLAB, and several in NumPy";
    refuse(`${doubt}. Name the file .m, or put commas between the rows`);
  }
  return runs.flatMap(({ items }) => items);
}

/** Whether the list that starts at `start` is a row of another, so that it may wrap. */
function isInner({ code }: Cursor, start: number): boolean {
  let at = start - 2;
  while (/\s/.test(code[at] ?? "")) at--;
  return /[[\](),]/.test(code[at] ?? "");
}

export function runsOf(cursor: Cursor, readItem: Reader): Run[] {
  const { holds } = cursor.outline.file;
  const runs: Run[] = [];
  let run: Run | undefined;
  for (let count = 0; ;) {
    const next = cursor.peek();
    if ("]})".includes(next)) return runs;
    if (next === "\n" || (next === ";" && cursor.inRow)) {
      if (runs.length > 0 && runs.at(-1)!.end !== ";") runs.at(-1)!.end = next;
      run = undefined;
      cursor.at++;
    } else if (next === ",") {
      // A comma may start a line, after the entry on the line above.
      const last = runs.at(-1);
      if (!last || last.endsInComma) refuse("an entry is missing before this comma");
      last.endsInComma = true;
      cursor.at++;
    } else {
      if (run && !run.endsInComma && !(cursor.inRow && cursor.afterSpace)) cursor.unexpected('","');
      const start = cursor.at;
      const item = readItem(cursor);
      const text = cursor.since(start);
      if (!Array.isArray(item)) admitted(withinDoubles(item, text), holds, text);
      if (run) run.items.push(item);
      else runs.push((run = { items: [item], at: start }));
      run.endsInComma = false;
      if (++count > longestSide(holds) ** (holds === "taps" ? 1 : 2)) {
        refuse(`the array is over ${limitOn(holds)}`);
      }
    }
  }
}

/** Whether lines in brackets are one list of taps. In MATLAB, even lines are a matrix. */
function isWrapped({ outline, language }: Cursor, runs: readonly Run[]): boolean {
  const above = runs.slice(0, -1);
  if (outline.file.holds !== "taps" || above.some(({ end }) => end === ";")) return false;
  if (runs.some(({ items }) => items.some(Array.isArray))) return false;
  const width = runs[0]!.items.length;
  if (width === 1 || runs.some(({ items }) => items.length !== width)) return true;
  // Two columns may be indices and values, or real and imaginary parts.
  return above.every((run) => run.endsInComma) || (language.inner === "unknown" && width > 2);
}

/** Joins blocks side by side, and stacks the results, as MATLAB's brackets do. */
function stacked(cursor: Cursor, runs: readonly Run[]): Grid {
  let width: number | undefined;
  return runs.flatMap(({ items, at }) => {
    const rows = items.some(Array.isArray) ? joined(items) : [items as Complex[]];
    width ??= rows[0]?.length;
    if (rows.length === 0 || rows[0]!.length === width) return rows;
    cursor.at = at;
    refuse(raggedRow(rows[0]!.length, width!, cursor.outline.file.lineAt(runs[0]!.at)));
  });
}

function joined(items: readonly Evaluated[]): Grid {
  const blocks = items
    .map((item) => (Array.isArray(item) ? (item as Grid) : [[item]]))
    .filter((block) => block.length > 0);
  if (blocks.some((block) => block.length !== blocks[0]!.length)) {
    refuse("blocks side by side must have the same number of rows");
  }
  return (blocks[0] ?? []).map((_, i) => blocks.flatMap((block) => block[i]!));
}
