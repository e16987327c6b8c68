import { Complex } from "../algebra/complex.ts";
import { columnsOf } from "../arrays.ts";
import { quoted } from "../messages.ts";
import { type Grid, limitOn, type Row, type Source } from "./source.ts";

/** `[`, `M = [`, `M = 1/6 * [` or `np.array([`, at the start of a line. */
const OPENING =
  /^[ \t]*(?:[\w. ]{1,80}=[\s]{0,80})?(?:([^\n[\]=,;]{1,200})\*[ \t]*)?(?:[\w.]{0,20}(?:array|matrix)\()?\[/im;

/** `]`, then perhaps a transpose and a factor. */
const CLOSING = /^(?:,\s*dtype=[\w.]+)?\)?(\.?')?\s*(?:\.?([*/][^;\n]+?))?\s*;?$/;

function withoutComments(text: string): string {
  let inBlock = false;
  return text.replace(/^.+$/gm, (line) => {
    if (line.trim() === "%{") inBlock = true;
    if (line.trim() === "%}") inBlock = false;
    // A % right after a digit is a percentage, which is refused later, not dropped here.
    return inBlock ? "" : line.replace(/(?<!\d)%.*|#.*/, "").replace(/(?<=\.\.\.).*/, "");
  });
}

/** Whether the first thing with digits in it is a bracketed literal, not a title like "[V]". */
export function isLiteral(text: string): boolean {
  if (!text.includes("[")) return false;
  const code = withoutComments(text);
  const opening = OPENING.exec(code);
  if (!opening) return false;
  const isTitle = /^[^\d\n]*\]/.test(code.slice(opening.index)) && !opening[0].includes("=");
  return !isTitle && !/^[ \t]*[-+.\d]/m.test(code.slice(0, opening.index));
}

/** MATLAB's `[1 0; 0 1]`, or the nested lists that Python and NumPy print. */
export function readLiteral(source: Source): Grid {
  const code = withoutComments(source.text);
  const lineAt = (offset: number): number => code.slice(0, offset).split("\n").length;
  const opening = OPENING.exec(code)!;
  const [start, end] = [opening.index + opening[0].length, code.lastIndexOf("]")];
  if (end < start) source.fail(lineAt(start), 'this "[" is never closed');
  const before = code.slice(0, opening.index).search(/=/);
  if (before >= 0) source.fail(lineAt(before), "the file must hold one matrix and no other code");
  const after = code.slice(end + 1).trim();
  const [closed, transposed, factor] = (after.length < 300 && CLOSING.exec(after)) || [];
  if (closed === undefined) source.fail(lineAt(end), `${quoted(after)} follows the matrix`);

  const rows = rowsOf(source, code.slice(start, end), lineAt(start));
  const prefix = opening[1]
    ? source.entry(opening[1].replace(/\.$/, ""), lineAt(start))
    : Complex.ONE;
  if (/[\w)]\s*[-+]/.test(`${opening[1] ?? ""};${factor ?? ""}`.replace(/\(.*\)|\de[-+]/gi, "0"))) {
    source.fail(
      lineAt(start),
      "a matrix may be multiplied or divided by a number, but not added to",
    );
  }
  const by = prefix.mul(source.entry(`1${factor ?? ""}`, lineAt(end)));
  const grid = source.grid(rows).map((row) =>
    row.map((entry) => {
      const value = transposed === "'" ? entry.conjugate() : entry;
      return by.equals(Complex.ONE) ? value : value.mul(by);
    }),
  );
  return transposed ? columnsOf(grid) : grid;
}

function rowsOf(source: Source, body: string, firstLine: number): Row[] {
  const nested = body.trimStart().startsWith("[");
  const rows: Row[] = [];
  let [line, rowLine, text, open] = [firstLine, firstLine, "", !nested];
  const finishRow = (): void => {
    const cells = cellsOf(text, source.longest + 1);
    if (cells.includes("")) source.fail(rowLine, "an entry is missing between two commas");
    if (cells.length > 0) rows.push({ cells, line: rowLine });
    if (Math.max(rows.length, cells.length) > source.longest) {
      source.fail(rowLine, `the file is over ${limitOn(source.holds)}`);
    }
    text = "";
  };
  for (const [token] of body.matchAll(/\.\.\.\n|[[\];\n]|[^[\];\n.]+|\./g)) {
    if (token === "[" || token === "]") {
      if (!nested || open === (token === "[")) {
        source.fail(line, "the file must hold one matrix, with no blocks inside it");
      }
      open = token === "[";
      finishRow();
    } else if (token === "...\n" || (nested && token === "\n")) {
      // NumPy wraps a long row, and MATLAB continues one after three dots.
      text += " ";
    } else if (token === "\n" || token === ";") {
      finishRow();
    } else if (open) {
      if (text.length < 100 && text.trim() === "") rowLine = line;
      text += token;
    } else if (!/^[\s,]*$/.test(token)) {
      source.fail(line, `${quoted(token.trim())} stands outside any row`);
    }
    if (token.endsWith("\n")) line++;
  }
  if (nested && open) source.fail(line, 'a "]" is missing');
  finishRow();
  return rows;
}

/** Splits as MATLAB does: `1 -1` is two entries, and `1 - 1` and `(1 -1)` are one. */
function cellsOf(text: string, most: number): string[] {
  const cells: string[] = [];
  let [depth, joins, afterComma] = [0, false, true];
  for (const [word] of text.matchAll(/,|[^\s,]+/g)) {
    if (cells.length > most) break;
    if (word === "," && depth <= 0) {
      if (afterComma) cells.push("");
      [afterComma, joins] = [true, false];
      continue;
    }
    const continues = depth > 0 || joins || /^(?:[*/^]|[-+]$)/.test(word);
    if (continues && !afterComma) cells[cells.length - 1] += ` ${word}`;
    else cells.push(word);
    if (/[()]/.test(word)) depth += word.split("(").length - word.split(")").length;
    [afterComma, joins] = [false, /[-+*/^]$/.test(word)];
  }
  return cells;
}
