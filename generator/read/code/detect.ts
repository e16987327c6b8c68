import type { NumberFile } from "../number-file.ts";
import type { Dialect } from "./language.ts";
import * as languages from "./languages.ts";

const { brackets, c, javascript, mathematica, matlab, numpyPrint, python, rust } = languages;

/** What comes with code that is copied from a console, a notebook or Markdown. */
export const PROMPTS = /^(?:>>>? |(?:In |Out)\[\d+\](?:\/\/\w+Form)?[:=]|```.*)/gm;

const ANY_COMMENT =
  /\/\*[^]*?(?:\*\/|$)|\(\*[^]*?(?:\*\)|$)|"""[^]*?"""|'''[^]*?'''|%\{[ \t]*\n[^]*?%\}|(?:\/\/|%|#(?!define +\w+[\s\\]*\{))[^\n]*/g;

/** A bracket that opens a list. Those of "Gain [dB]", "h[0]" and "(1+2j)" do not. */
const OPENING = new RegExp(
  [
    String.raw`=\s*(?:[[{]|c\(|\(\/)|<- *(?:c|matrix)\(|\.of\(|\bMatrix\(|#define|[&!]\[|\bMat\w*(?:<.*>)? ?\(.*\) *<<`,
    String.raw`(?:^[ \t]*-?|[:(*)] ?|(?:return|default) |[\w\]>] ?(?=\{\s*[-+.\d{])|\b[A-Z][A-Za-z]+\[(?=\{))[[{](?=[^\]}]{0,200}?(?:\d|\bpi\b)|[\s[{]*[\]}]|\s{100})`,
    String.raw`(?:^[ \t]*|=\s*|(?:array|tensor)\()\((?:[^(),]|\([^()]{0,200}\)){0,400}?(?:,(?!\d+\))|\([^()]{0,200},)`,
    String.raw`=.{0,200}\[\s*[-+.\d[][^\]]{0,200}[\s,;]`,
  ].join("|"),
  "m",
);

/** A line that starts with a number, and is no factor of the list below it. */
const TABLE_ROW = /^[ \t"|]*[-+]?\.?\d(?!.*\*[ \t]*$)/m;

const EXTENSIONS: readonly (readonly [RegExp, Dialect])[] = [
  [/^\.(?:[ch](?:pp|xx|c|h)?|ino|inc|cu|java|cs)$/, c],
  [/^\.[mc]?[jt]sx?$/, javascript],
  [/^\.py$/, python],
  [/^\.rs$/, rust],
  [/^\.(?:wls?|nb)$/, mathematica],
  [/^\.m$/, matlab],
];

const FOREIGN: readonly (readonly [RegExp, string])[] = [
  [/<- *(?:c|matrix)\(|= *c\(/, "R code is not read. Save the numbers with write.table"],
  [
    /^[ \t]*(?:real|integer|double precision|complex)\b.{0,80} ::|= *\(\//im,
    "Fortran code is not read. Keep only the numbers",
  ],
];

const C_MARKS =
  /\b(?:float|double|int|short|long|char|const|static|define|\w+_[tT])\b|\w\[\w*\] *=|[\d.][fFuUL]\b|\b0x|\bM_[A-Z]/;
const JAVASCRIPT_MARKS =
  /^[ \t]*(?:export|const|let|var|module\.exports)\b[ .]|\dArray\b|\bMath\./m;
const RUST_MARKS = /\bvec!\[|: *&?\[+[fiu](?:8|16|32|64)[;\]]/;
const PYTHON_MARKS =
  /\b(?:np|numpy|torch|sympy|math)\.\w|\b(?:array|matrix|tensor|\w*Matrix|Rational|Fraction)\(|^(?:import|from|def) |= *\{\s*["']/m;
/** A semicolon between rows, a transpose, an elementwise operator, or a type of MATLAB's. */
const MATLAB_MARKS =
  /\[[^\]=]*;|\]\s*;\s*\[|\]\.?'|[\])]\s*\.[*/^]|\.\.\. *[a-z]{2}|\b(?:single|double)\(\[|^function /m;

/** By the extension, or else by what only one language writes. Undefined if there is no literal. */
export function dialectOf(file: NumberFile): Dialect | undefined {
  if (!/[[{(]/.test(file.text)) return undefined;
  const named = EXTENSIONS.find(([extension]) => extension.test(file.extension))?.[1];
  // In a program, (* is a pointer or an unpacking, and opens no comment.
  const text = named?.grammar ? file.text.replaceAll("(*", "( *") : file.text;
  const code = text.replace(PROMPTS, "").replace(ANY_COMMENT, "");
  const opening = OPENING.exec(code);
  if (!opening) return undefined;
  const above = code.slice(0, code.lastIndexOf("\n", opening.index) + 1);
  if (!named && TABLE_ROW.test(above)) return undefined;
  const foreign = FOREIGN.find(([pattern]) => pattern.test(code));
  if (foreign && !named?.grammar) file.fail(file.lineAt(file.text.search(foreign[0])), foreign[1]);

  if (!named && RUST_MARKS.test(code)) return rust;
  if (!named && /\bMat_</.test(code)) return c;
  const hasBraces = /\{[\s{]*[-+.(\dA-Z]/.test(code) && !/=\s*\[|\(\[/.test(code);
  // Mathematica's packages end in .m too.
  if (named && !(named === matlab && hasBraces)) return named;
  if (hasBraces) {
    const hasComments =
      /\/\*|\/\/(?! *(?:MatrixForm|N)\b)|^#/m.test(file.text) && !file.text.includes("(*");
    return hasComments || C_MARKS.test(code) ? c : mathematica;
  }
  if (JAVASCRIPT_MARKS.test(code)) return javascript;
  if (MATLAB_MARKS.test(code)) return matlab;
  if (PYTHON_MARKS.test(code) || isComplexPrint(code))
    return code.includes(",") ? python : numpyPrint;
  return isMatlabStatement(file.text, code) ? matlab : brackets;
}

/** NumPy gives both parts of every complex entry, each with a point. */
function isComplexPrint(code: string): boolean {
  const entry = /\d\.\d*(?:e[-+]\d+)? *[-+]\d+\.\d*(?:e[-+]\d+)?j/g;
  const body = code.slice(code.indexOf("["));
  return /\dj|\.j/.test(body) && !/[.j]/.test(body.replace(entry, "").replaceAll("...", ""));
}

/** `h = [1 2];`, or a list that is continued where NumPy would not have shortened it. */
function isMatlabStatement(text: string, code: string): boolean {
  if (/^[ \t]*%\{[ \t]*$/m.test(text)) return true;
  if (/\[\s*\[[^]*\],\s*\[/.test(code.slice(0, 100_000)) || /\/[/*]/.test(text)) return false;
  const spaced = /[\d.] +[-+]?[\d.]|\] +\[|\^|\.\.\.|\][ ]*[*/]|\* *\[/;
  if (/\][^\][]{0,200};/.test(code) && spaced.test(code)) return true;
  const dotted = (code.match(/\[[^\][]*\]/g) ?? []).filter((list) => list.includes("..."));
  return dotted.length > 0 && !/\[\s*\[|\.\.\.[ \t]*\S/.test(code) && !dotted.some(mayBeShortened);
}

/** NumPy keeps as many entries on one side of the dots as on the other. */
function mayBeShortened(list: string): boolean {
  const sides = list.split("...").map((side) => side.match(/[\d.]+(?:e[-+]?\d+)?/g)?.length);
  return sides.length === 2 && sides[0] === sides[1];
}
