import type { NumberFile } from "../number-file.ts";
import { blanked, type Dialect, plainDeclaration } from "./language.ts";
import { Outline, TWO_NUMBERS } from "./outline.ts";

/** What stands before a value with no "=": a label, or nothing. Prose has neither. */
const UNASSIGNED =
  /^(?:return|export default)\s+(?=(?:new )?(?:[\w.]+\()*[[{])|^([\p{L}\w ]+):\s*(?=[[{(]|\w+\()|^(?=[^\p{L}_]|(?:new )?[\w.]+(?:\(\s*[[(]|\[\s*\{|\.of\(|\(\d+\) \[|\(.*\)\s*[*/].*[[{])|\w*Matrix\()/u;

/** A brace that opens a block of statements, not a list. */
const BLOCK = /(\b(?:namespace|extern|class|else|do|try)\b[^=;{]{0,200}|^[^=\n{]{0,200}\)\s*)\{/gm;

/** The outline of a script with no grammar here, or of a console's print: one statement a line. */
export function outlineByLines(file: NumberFile, text: string, language: Dialect): Outline {
  const code = blanked(withoutBlocks(file, text, language), language).replace(BLOCK, "$1;");
  const outline = new Outline(file, code, language);
  for (const start = /[^\s;}]/g; start.test(code);) {
    const at = start.lastIndex - 1;
    let equals = -1;
    const to = (start.lastIndex = outline.endOf(at, (mark, end) => {
      if (")]".includes(mark)) file.fail(file.lineAt(end), `this "${mark}" closes nothing`);
      if (mark === "=" && equals < 0) equals = end;
      return mark === "\n" ? !continues(code, at, end, equals >= 0) : ";}".includes(mark);
    }));
    const first = outline.textOf({ from: at, to });
    if (/^[#"]/.test(first) || language.harmless?.test(first)) continue;
    const assigned = (): RegExpExecArray | null =>
      /^([^]*?)\s*=$/.exec(first.slice(0, equals + 1 - at));
    const [lead, head = ""] = (equals < 0 ? UNASSIGNED.exec(first) : assigned()) ?? [];
    const declared = lead !== undefined && (head === "" ? { name: "" } : plainDeclaration(head));
    const from = at + (lead?.length ?? 0);
    const [list = ""] = /(?:^\s*\(|[[{])[^]*/.exec(code.slice(from, to)) ?? [];
    if (declared) outline.add({ ...declared, from, to }).isArray = !head || TWO_NUMBERS.test(list);
    else outline.statements.push({ from: at, to });
  }
  return outline;
}

function withoutBlocks(file: NumberFile, text: string, { blockComment }: Dialect): string {
  if (!blockComment) return text;
  const marks = new RegExp(`(${blockComment[0].source})|${blockComment[1].source}`, "gm");
  let [code, depth] = ["", 0];
  for (const { 0: mark, 1: opens, index } of text.matchAll(marks)) {
    if (opens && depth++ === 0) code += text.slice(code.length, index);
    if (!opens && depth > 0 && --depth === 0) code = code.padEnd(index + mark.length);
  }
  if (depth > 0) file.fail(file.lineAt(code.length), "this comment is never closed");
  return code + text.slice(code.length);
}

/** Whether the statement that starts at `from` goes on past the end of a line. */
function continues(code: string, from: number, end: number, assigns: boolean): boolean {
  const text = code.slice(Math.max(from, end - 2000), end).trim();
  const after = code.slice(end, end + 200);
  if (text === "" || text.startsWith("#") || /^\s*#/.test(after)) return false;
  const dangles = assigns ? /[-+*/=,]$/ : /[\d)\]] *[*/]$/;
  return dangles.test(text) || (/[\])}]$/.test(text) && /^\s*(?:[*/=]|\.[a-z]|[-+] )/i.test(after));
}
