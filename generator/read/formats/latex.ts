import type { Complex } from "../../algebra/complex.ts";
import { parseDecimal } from "../../algebra/expression.ts";
import { columnsOf } from "../../arrays.ts";
import { quoted } from "../../messages.ts";
import { blankedOut } from "../code/language.ts";
import { admitted, type Grid, type Holds } from "../grid.ts";
import type { Format, NumberFile, Row } from "../number-file.ts";
import { refuse } from "../source.ts";
import { texEntry } from "./tex-entry.ts";

const ENVIRONMENT =
  /\\begin\{((?:[pbBvV]?(?:small)?matrix\*?)|array|tabular)\}(?:\[[lcrtb]\])?(?:\{[lcr| ]+\})?([^]*?)(\\end\{\1\}|$)/g;
/** SymPy and people write a list as \left[ 1, 2 \right]. */
const LIST = /\\left(?:\[|\\\{)()([^]*?)(\\right(?:\]|\\\})|$)/g;
/** What leads up to the next matrix, such as ", \quad B =". */
const NEXT_NAME = /(?:\\\\|\\q?quad|\n|,)[^=]{0,300}=[^=]*$/;
/** What only sets the mode or the look. */
const DECORATION =
  /(?<!\\)%.*|\$|(?<!\\)\\[[\]]|\\(?:begin|end)\{(?:equation|align|displaymath|document)\*?\}|\\(?:documentclass|usepackage|label)(?:\[.*?\])?\{.*?\}|\\(?:hline|(?:top|mid|bottom)rule|displaystyle)\b/g;

/** A matrix environment, perhaps with a name and a factor before it and a transpose after. */
export const latex: Format = {
  name: "LaTeX",
  matches: ({ text }) => /^[^%#\n]*?\\(?:begin\{\w+\*?\}|left(?:\[|\\\{))/m.test(text),
  read,
};

function read(file: NumberFile): Grid {
  const code = file.text.replace(DECORATION, blankedOut);
  const isList = !code.includes("\\begin");
  const found = [...code.matchAll(isList ? LIST : ENVIRONMENT)];
  if (found.length === 0) file.fail(1, "there is no matrix, bmatrix, pmatrix or array environment");
  // The text before, between and after the matrices.
  const gaps = [0, ...found.map((match) => match.index + match[0].length)].map((from, k) =>
    code.slice(from, found[k]?.index).replace(/\\(?:left|right)(?:[[\]().]|\\[{}])/g, " "),
  );
  const { match, k, line } = file.pick(
    found.map((match, k) => {
      const name = /(\w+)\}*[\s&]*=[^=]*$/.exec(gaps[k]!.slice(-300))?.[1] ?? "";
      return { name, match, k, line: file.lineAt(match.index) };
    }),
  );
  const [whole, environment, body, end] = match;
  if (!end) file.fail(line, "this matrix is never closed");
  if (/^v/i.test(environment!))
    file.fail(line, `${environment} is a determinant or a norm. Use bmatrix`);
  const after = gaps[k + 1]!.replace(NEXT_NAME, (next) => (found[k + 1] ? "" : next)).trim();
  const transposed = /^\^\{?(?:\\(?:mathsf|mathrm|text)\{T\}|T|\\top|\\intercal)\}?/.exec(
    after,
  )?.[0];
  if (!/^(?:[\s.,;]|\\\\)*$/.test(after.slice(transposed?.length))) {
    file.fail(file.lineAt(match.index + whole.length), `${quoted(after)} follows the matrix`);
  }
  // A title is a line of plain words.
  const before = gaps[k]!.split("=")
    .at(-1)!
    .replace(/^\p{L}{2}[\p{L}\d :,.]*$/gmu, "")
    .trim();
  const factor = before.replace(/\\(?:cdot|times)$/, "").replace(/^-$/, "-1");
  if (/[\w)]\s*[-+]/.test(factor.replace(/\{.*\}|\(.*\)/g, "0"))) {
    file.fail(line, "a matrix may be multiplied by a number, but not added to");
  }
  const by = factor && file.entry(factor, line, entryOf);
  const start = file.lineAt(match.index + whole.length - end!.length - body!.length);
  const grid = file.grid(rowsOf(body!, start, isList ? /(?<![\\{]),/ : "&"), entryOf);
  const scaled = by ? grid.map((row) => row.map((entry) => entry.mul(by))) : grid;
  return transposed ? columnsOf(scaled) : scaled;
}

function rowsOf(body: string, start: number, separator: string | RegExp): Row[] {
  const breaks = (text: string): number => text.split("\n").length - 1;
  let next = start;
  return body.split(/\\\\(?:\[[\d.]+[a-z]{2}\])?|\\cr\b/).flatMap((text) => {
    const line = next + breaks(/^\s*/.exec(text)![0]);
    next += breaks(text);
    return text.trim() ? { cells: text.split(separator).map((cell) => cell.trim()), line } : [];
  });
}

function entryOf(cell: string, holds: Holds): Complex {
  if (cell === "") refuse("an entry is empty. Write 0 for a zero");
  return admitted(parseDecimal(cell) ?? texEntry(cell), holds, cell);
}
