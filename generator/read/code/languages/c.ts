import { host } from "../../../host/index.ts";
import { C_COMMENTS, type Declaration, type Dialect, STRINGS } from "../language.ts";
import { blankedOut } from "../outline.ts";

const DIGITS = String.raw`(?:\d[\d']*(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?`;
const HEX = String.raw`0[xX][\da-fA-F]*\.?[\da-fA-F]*[pP][-+]?\d+|0[xX][\da-fA-F]+|0[bB][01]+`;
/** Attributes, continuations, and what Java and C# add to a declaration. */
const FOREIGN_WORDS =
  /__attribute__\s*\(\(.*?\)\)+|\b(?:_Alignas|alignas|__ALIGNED|__declspec)\s*\(.*?\)+|\b(?:PROGMEM|__(?:constant|flash)\w*|final|readonly|(?:public|private|protected|internal)(?= +[a-z]))\b|(?:\[,*\])+(?= +\w+\s*=| *\{ *[-.\d{]| +\w+\s*;)|\bDECLARE_\w+\(\d+,|(?:,(?= *\w+\)\[)|\)(?=\[))(?<=\bDECLARE_[^;]{0,99})|\\\n/g;

/** C, and the arrays of C++, Java and C#, which are written alike. */
export const c: Dialect = {
  name: "C",
  grammar: () => host.library("@lezer/cpp").parser,
  prepare: (text) =>
    text
      .replace(FOREIGN_WORDS, blankedOut)
      // A macro that is a list is a variable.
      .replace(
        /^([ \t]*#define +)(\w+)( +)(\{.*\})/gm,
        (_, lead, name, gap, list) =>
          `${blankedOut(lead).slice(1)}${name}${"=".padEnd(gap.length)}${list};`,
      ),
  opens: /^\{|^[^;{]{0,80}\bMat.*\) *<</,
  comments: new RegExp(`${C_COMMENTS}|${STRINGS}|\\\\\\n`, "g"),
  declaration,
  lists: "{",
  inner: "nest",
  scales: "arrays",
  number: new RegExp(`(${HEX}|${DIGITS})()(?:[fFdD]|[uUlL]{0,3})`, "y"),
  leadingZero: "octal",
  powers: {},
  dividesWhole: true,
  wraps: true,
  cast: /(?:\(\s*(?=((?:(?:const|unsigned|signed|long) )*(?:float|double|int|short|long|\w+_[tT]))\s*\))[\w\s]*\)|(?:new (\w*) *(?:\[[\w, ]*\] *)*|\([\w ]+\[\w*\]\) *|(?:std::)?(?:array|vector|valarray)(<[^{;]*>)? *)(?=\{))/y,
  constants: {
    M_PI: "pi",
    PI: "pi",
    M_PI_2: "pi/2",
    M_PI_4: "pi/4",
    M_E: "e",
    M_SQRT2: "sqrt(2)",
    M_SQRT1_2: "sqrt(1/2)",
    I: "i",
  },
  plainName: (name) =>
    name
      .replace(/^(?:std::|Math\.)/, "")
      .replace(/^(sqrt|sin|cos|tan|exp|log|pow)[fl]$/, "$1")
      .replace(/^CMPLXF?$|^(?:complex|Complex\w*)(?:<.*>)?$/, "complex")
      .replace(/^(?:to_)?(?:array|vector)\b.*/, "array"),
};

function declaration(text: string, value: string): Declaration | undefined {
  const [, type = "", name, brackets = ""] =
    /^([^]*[\s*&>\]:.])?([A-Za-z_]\w*)\s*((?:\[[^\]]*\]\s*)*)$/.exec(text.trim()) ?? [];
  // With no type before it, h[2] is an element.
  if (!name || (type === "" && /\[[^\]]/.test(brackets))) return undefined;
  const fixed = /\barray\s*<(?:.*,([^<>]*)>\s*|[^<>]*(?:<[^<>,]*>)?),([^<>]*)>\s*(?:$|\{)/
    .exec(type + value.slice(0, value.indexOf("{") + 1).replace(/^\(/, ""))
    ?.slice(1)
    .filter(Boolean)
    .reverse();
  const sizes = fixed ?? [...brackets.matchAll(/\[([^\]]*)\]/g)].map(([, size]) => size!);
  return { name, type, sizes, isConstant: /\bconst(?:expr)?\b/.test(type) };
}
