import { host } from "../../host/index.ts";
import { blankedOut, type Declaration, type Dialect } from "./language.ts";

/** 1, 1.5, .5 or 1e-3, as the source of a pattern. */
const DECIMAL = String.raw`(?:\d[\d_]*(?:\.(?!\.\.)[\d_]*)?|\.\d[\d_]*)(?:[eE][-+]?\d+)?`;
const HEX = String.raw`0[xX][\da-fA-F_]+|0[bB][01_]+`;
const C_COMMENTS = String.raw`\/\*[^]*?(?:\*\/|$)|\/\/[^\n]*`;
const STRINGS = String.raw`"(?:[^"\\\n]|\\.){0,2000}"|(?<![\w\])}.'])'(?:[^'\\\n]|\\.){0,2000}'`;
const ROOTS = { SQRT2: "sqrt(2)", SQRT1_2: "sqrt(1/2)" };

const DIGITS = String.raw`(?:\d[\d']*(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?`;
const C_HEX = String.raw`0[xX][\da-fA-F]*\.?[\da-fA-F]*[pP][-+]?\d+|0[xX][\da-fA-F]+|0[bB][01]+`;
/** Attributes, continuations, and what Java and C# add to a declaration. */
const FOREIGN_WORDS =
  /__attribute__\s*\(\(.*?\)\)+|\b(?:_Alignas|alignas|__ALIGNED|__declspec)\s*\(.*?\)+|\b(?:PROGMEM|__(?:constant|flash)\w*|final|readonly|(?:public|private|protected|internal)(?= +[a-z]))\b|(?:\[,*\])+(?= +\w+\s*=| *\{ *[-.\d{]| +\w+\s*;)|\bDECLARE_\w+\(\d+,|(?:,(?= *\w+\)\[)|\)(?=\[))(?<=\bDECLARE_[^;]{0,99})|\\\n/g;
const STD_ARRAY =
  /\barray\s*<(?:.*\barray.*,([^<>]*)>\s*|[^<>]*(?:<[^<>,]*>)?),([^<>]*)>\s*(?:$|\{)/;
const LIST_MACRO = /^([ \t]*#define) ( *\w+) ( *\{.*\})/gm;

/** C, and the arrays of C++, Java and C#, which are written alike. */
export const c: Dialect = {
  name: "C",
  grammar: () => host.library("@lezer/cpp").parser,
  prepare: (text) => text.replace(FOREIGN_WORDS, blankedOut).replace(LIST_MACRO, asAssignment),
  opens: /^\{|^[^;{]{0,80}\bMat.*\) *<</,
  comments: RegExp(`${C_COMMENTS}|${STRINGS}|\\\\\\n`, "g"),
  declaration,
  lists: "{",
  inner: "nest",
  scales: "arrays",
  number: RegExp(`(${C_HEX}|${DIGITS})()(?:[fFdD]|[uUlL]{0,3})`, "y"),
  leadingZero: "octal",
  powers: {},
  dividesWhole: true,
  wraps: true,
  cast: /(?:\(\s*(?=((?:(?:const|unsigned|signed|long) )*(?:float|double|int|short|long|\w+_[tT]))\s*\))[\w\s]*\)|(?:new (\w*) *(?:\[[\w, ]*\] *)*|\([\w ]+\[\w*\]\) *|(?:std::)?(?:array|vector|valarray)(<[^{;]*>)? *)(?=\{))/y,
  constants: { PI: "pi", PI_2: "pi/2", PI_4: "pi/4", M_E: "e", I: "i", ...ROOTS },
  names: [
    [/^(?:std::|Math\.|M_(?=PI|SQRT))/, ""],
    [/^(sqrt|sin|cos|tan|exp|log|pow)[fl]$/, "$1"],
    [/^static_cast<(?:std::)?(\w+?)(?:_t)?>$/, "$1"],
    [/^CMPLXF?$|^(?:complex|Complex\w*)(?:<.*>)?$/, "complex"],
    [/^(?:to_)?(?:array|vector)\b.*/, "array"],
  ],
};

/** A macro that is a list is a variable. */
function asAssignment(_: string, define: string, name: string, list: string): string {
  return `${blankedOut(define)}${name}=${list};`;
}

function declaration(text: string, value: string): Declaration | undefined {
  const [, type = "", name, brackets = ""] =
    /^([^]*[\s*&>\]:.])?([A-Za-z_]\w*)\s*((?:\[[^\]]*\]\s*)*)$/.exec(text.trim()) ?? [];
  // With no type before it, h[2] is an element.
  if (!name || (type === "" && /\[[^\]]/.test(brackets))) return undefined;
  const [, inner, outer] = STD_ARRAY.exec(type + (/^[^({]*\{/.exec(value)?.[0] ?? "")) ?? [];
  const sizes = outer
    ? [outer, ...(inner ? [inner] : [])]
    : (brackets.match(/(?<=\[)[^\]]*/g) ?? []);
  return { name, type, sizes, isConstant: /\bconst(?:expr)?\b/.test(type) };
}

/** JavaScript and TypeScript. */
export const javascript: Dialect = {
  name: "JavaScript",
  grammar: () => host.library("@lezer/javascript").parser.configure({ dialect: "ts" }),
  comments: RegExp(`${C_COMMENTS}|${STRINGS}|\`[^\`]*\`|^#![^\\n]*`, "g"),
  harmless:
    /^(?:import\b[^]*|(?:export(?: default)?|module\.exports *=)[\w\s,{}$]*|console\.log\([\w$]*\))$/,
  lists: "[",
  inner: "nest",
  scales: "nothing",
  number: RegExp(`(${HEX}|0o[0-7]+|${DECIMAL})()n?`, "y"),
  powers: { "**": "right" },
  wraps: true,
  // Node prints a typed array as Float32Array(3) [ 1, 2, 1 ].
  cast: /(\w+Array)\(\d+\) *(?=\[)|new +/y,
  trailer: /(?:as|satisfies) +(?:readonly )?\w+(?:\[\])*/y,
  constants: { PI: "pi", E: "e", LN2: "log(2)", ...ROOTS },
  names: [
    [/^Math\.|^Big(?=\w+Array)|(?<=\d)Array(?:\.from|\.of)?$/g, ""],
    [/^(?:Object\.freeze|Array\.from)$/, "array"],
  ],
};

/** Python, with the arrays of NumPy, PyTorch and SymPy, as written or as repr() prints them. */
export const python: Dialect = {
  name: "Python",
  grammar: () => host.library("@lezer/python").parser,
  comments: RegExp(`#[^\\n]*|"""[^]*?"""|'''[^]*?'''|${STRINGS}|\\\\\\n`, "g"),
  harmless: /^(?:(?:import|from) [^]*|(?:print|plt\.\w+|np\.save\w*)\([\w\s,"]*\)|__all__ *=[^]*)$/,
  lists: "[(",
  inner: "nest",
  scales: "arrays",
  number: RegExp(`(${HEX}|0o[0-7]+|${DECIMAL})([jJ]?)`, "y"),
  powers: { "**": "right" },
  trailer: /\.tolist\(\)/y,
  constants: { pi: "pi", tau: "tau", e: "e", E: "e", I: "i", "S.Half": "1/2" },
  names: [
    [/^(?:np|numpy|jnp|torch|sp|sym|sympy|math|cmath|fractions)\./, ""],
    [/^(?:asarray|matrix|tensor|Tensor|as_tensor|FloatTensor|DoubleTensor|Array|S)$/, "array"],
    [/^(?:Immutable|Mutable)?(?:Dense)?Matrix$/, "column"],
    [/^(?:Rational|Fraction)$/, "divide"],
    [/^Integer$/, "int"],
    [/^arc(?=sin|cos|tan)/, "a"],
  ],
};

/** What print() shows of an array: no commas, and spaces inside complex entries. */
export const numpyPrint: Dialect = {
  ...python,
  name: "NumPy's print",
  grammar: undefined,
  spacesSeparate: true,
  padsComplex: true,
};

export const rust: Dialect = {
  name: "Rust",
  grammar: () => host.library("@lezer/rust").parser,
  comments: RegExp(`${C_COMMENTS}|"(?:[^"\\\\\\n]|\\\\.){0,2000}"`, "g"),
  declaration(text) {
    const [, words = "", name, type = ""] = /^([^:]*?)(\w+)\s*(?::([^]*))?$/.exec(text) ?? [];
    const sizes = [...type.matchAll(/;([^\]]*)\]/g)].map(([, size]) => size!).reverse();
    const isConstant = /\b(?:let|const|static) +$/.test(words);
    return name ? { name, type: type.replace(/;[^\]]*/g, ""), sizes, isConstant } : undefined;
  },
  lists: "[",
  inner: "nest",
  scales: "arrays",
  number: RegExp(`(${HEX}|0o[0-7_]+|${DECIMAL})()(?:_?[fiu](?:8|16|32|64|size))?`, "y"),
  leadingZero: "decimal",
  powers: {},
  dividesWhole: true,
  cast: /&(?:mut )?|(?:vec|array)! */y,
  trailer: /\.(?:to_vec|into)\(\)/y,
  constants: { PI: "pi", TAU: "tau", E: "e", SQRT_2: "sqrt(2)", FRAC_1_SQRT_2: "sqrt(1/2)" },
  names: [
    [/^Complex\d*::new$/, "complex"],
    [/^arr[12]$/, "array"],
    [/.*consts::/, ""],
  ],
};

/** A point before an operator belongs to the operator, as in 1./x. */
const MATLAB_DECIMAL = String.raw`(?:\d+(?:\.(?![*/^']|\.\.)\d*)?|\.\d+)(?:[eEdD][-+]?\d+)?`;

/** A % straight after a digit is a percentage, which is refused, unless words follow it. */
const PERCENT_COMMENT = String.raw`(?<!\d)%[^\n]*|%(?= *[A-Za-z])[^\n]*`;

/** Three dots with only numbers after them are NumPy's sign for entries left out. */
const CONTINUATION = String.raw`\.\.\.(?![-+\d.,eij \t\]]*\d[-+\d.,eij \t\];]*(?:\n|$)|,)[^\n]*(?:\n(?:[ \t]*[%#][^\n]*\n)*|$)`;

/** MATLAB and Octave. */
export const matlab: Dialect = {
  name: "MATLAB",
  comments: RegExp(`${PERCENT_COMMENT}|#[^\\n]*|${CONTINUATION}|${STRINGS}`, "g"),
  blockComment: [/^[ \t]*[%#]\{[ \t]*$/, /^[ \t]*[%#]\}[ \t]*$/],
  harmless: /^(?:function\b[^]*|(?:disp|plot|stem|freqz|fvtool|save)\([^=]*\))$/,
  lists: "[",
  spacesSeparate: true,
  inner: "join",
  scales: "lists",
  number: RegExp(`(${HEX}|${MATLAB_DECIMAL})([ijIJ]?)`, "y"),
  leadingZero: "decimal",
  powers: { "^": "left", ".^": "left", "**": "left" },
  constants: { pi: "pi", e: "e", i: "i", j: "i" },
};

export const mathematica: Dialect = {
  name: "Mathematica",
  comments: RegExp(`${STRINGS}|\\\\\\n`, "g"),
  blockComment: [/\(\*/, /\*\)/],
  harmless: /^(?:Print|MatrixForm|ListPlot)\[\w+\]$/,
  lists: "{",
  inner: "nest",
  scales: "lists",
  // 1.5`20*^-3 has 20 digits of precision, and is 0.0015.
  number: /((?:\d+(?:\.(?!\.)\d*)?|\.\d+)(?:`[\d.]*)?(?:\*\^[-+]?\d+|[eE][-+]?\d+)?)()/y,
  powers: { "^": "right" },
  juxtaposes: true,
  calls: "[",
  trailer: /\/\/ *(?:MatrixForm|N)\b/y,
  constants: { Pi: "pi", π: "pi", E: "e", I: "i", Degree: "pi/180" },
  names: [
    [/^(?:N|MatrixForm)$/, "array"],
    [/^Rational$/, "divide"],
    [/^(?:(Pow)er|(Conj)ugate|(A)rc(\w+))$/, "$1$2$3$4"],
  ],
};

/** Between two numbers, // divides in Python and Julia, and % is a remainder. */
const SLASH_COMMENT = String.raw`\/\*[^]*?(?:\*\/|$)|(?:(?<![\d)] ?)\/\/|\/\/(?! ?[\d(]))[^\n]*`;
const NO_REMAINDER = String.raw`(?!(?<=\d ?)% ?\d+ *[,\]\n])`;

/** Brackets with no sign of their language. What the languages disagree on is refused. */
export const brackets: Dialect = {
  name: "a list in brackets",
  comments: RegExp(
    `#[^\\n]*|${SLASH_COMMENT}|${NO_REMAINDER}(?:${PERCENT_COMMENT})|${STRINGS}`,
    "g",
  ),
  harmless: /^(?:print|disp)\(\w+\)$/,
  lists: "[(",
  spacesSeparate: true,
  inner: "unknown",
  scales: "lists",
  number: RegExp(`(${HEX}|${MATLAB_DECIMAL})([ijJ]?)f?`, "y"),
  powers: { "^": "unknown", ".^": "left", "**": "right" },
  constants: { pi: "pi", π: "pi", tau: "tau", e: "e", i: "i", j: "i", I: "i" },
};
