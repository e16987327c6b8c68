import type { SyntaxNode } from "@lezer/common";
import { blanked, blankedOut, type Dialect } from "./language.ts";
import type { Span } from "./outline.ts";

/** What no list of numbers holds: a string, a key or a statement. `re:` and `dtype=` are no keys. */
export const NO_ENTRY = /(?<!dtype ?= ?(?:" *)?)"|(?<!\b(?:re|im|real|imag|dtype) ?|:)[:=](?!:)|;/;
const ITEMS_PARSED = 16;

/** A file's syntax tree, and its text with the comments and strings that the grammar found blanked. */
export function parse(
  text: string,
  language: Dialect,
): { root: SyntaxNode; code: string; isFaulty: boolean } {
  const rough = blanked(text, language);
  const tails = tailsOf(rough);
  const ends = [...tails.map(({ from }) => from), text.length];
  const ranges = ends.map((to, k) => ({ from: tails[k - 1]?.to ?? 0, to }));
  const tree = language.grammar!().parse(text, [], ranges);
  const blanks = tails.map(({ from, to }): [number, string] => [from, rough.slice(from, to)]);
  let [code, isFaulty] = ["", false];
  for (const node = tree.cursor(); node.next();) {
    const { name, from, to } = node;
    isFaulty ||= node.type.isError;
    if (name === "PreprocArg") blanks.push([from, blanked(text.slice(from, to), language)]);
    if (/Comment$/.test(name)) blanks.push([from, " ".repeat(to - from)]);
    if (/String$|^RegExp$|^Char/.test(name)) blanks.push([from, '"'.padEnd(to - from - 1) + '"']);
  }
  for (const [from, blank] of blanks.sort(([a], [b]) => a - b))
    if (from >= code.length) code += text.slice(code.length, from) + blank;
  code = (code + text.slice(code.length)).replace(/\\\n/g, blankedOut);
  return { root: tree.topNode, code, isFaulty };
}

/** A grammar takes many seconds over a million entries, so it skips the tail of each long list. */
function tailsOf(code: string): Span[] {
  const tails: Span[] = [];
  const open: { commas: number; from: number }[] = [];
  for (const marks = new RegExp(`[,()[\\]{}]|\\*/|${NO_ENTRY.source}`, "g"); marks.test(code);) {
    const [at, list] = [marks.lastIndex - 1, open.at(-1)];
    if (code[at] === ",") {
      if (list && ++list.commas === ITEMS_PARSED) list.from = at;
    } else if ("([{".includes(code[at]!)) open.push({ commas: 0, from: Infinity });
    else if (!")]}".includes(code[at]!)) open.length = 0;
    else if (open.pop() && list!.from < at) {
      while (tails.length > 0 && tails.at(-1)!.from > list!.from) tails.pop();
      tails.push({ from: list!.from, to: at });
    }
  }
  return tails;
}
