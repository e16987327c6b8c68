import type { Counts } from "../graph/count.ts";
import { host } from "../host/index.ts";

/** "script" is TypeScript or JavaScript. */
export type Lexicon = "script" | "c" | "matlab";

/** What is left of a file when all that a formatter may change is taken out. */
export interface Skeleton {
  readonly tokens: readonly string[];
  /** The counts that doc comments state, by exported function. */
  readonly stated: ReadonlyMap<string, Counts>;
}

/** A comment, a string, a word, or any other character. A parser would take longer to load. */
const LEXEMES =
  /((?:\/\/.*\s*)+|\/\*[^]*?\*\/)|("[^"\\\n]*(?:\\.[^"\\\n]*)*"|'[^'\\\n]*(?:\\.[^'\\\n]*)*')|[\w$\u00a1-\ufefe]+|\S/g;

const ARITHMETIC = new Set("+-*/%");

/** It shows that a file was edited. Anyone can compute it, so it is no signature. */
export function fingerprintOf({ tokens, stated }: Skeleton): string {
  const counts = [...stated].map(([name, { adds, muls }]) => `\n${name} ${adds} ${muls}`);
  return host.sha256(tokens.join(" ") + counts.join("")).slice(0, 16);
}

export function skeletonOf(source: string, syntax: Lexicon): Skeleton {
  if (syntax === "matlab") return skeletonOfMatlab(source);
  const tokens: string[] = [];
  /** The counts in a comment, by the position of the token after it. */
  const docs = new Map<number, Counts>();
  let followsString = false;
  for (const [token, comment, string] of source.replace(/\\\r?\n/g, "").matchAll(LEXEMES)) {
    const counts = comment && statedCounts(comment);
    if (counts) docs.set(tokens.length, counts);
    if (comment) continue;
    // In C, strings side by side are one, and clang-format splits those that are long.
    const start = string && followsString && syntax === "c" ? tokens.pop()! : "";
    tokens.push(string ? start + string.replace(/["'\\]/g, "") : token);
    followsString = string !== undefined;
  }
  const stated = [...docs].flatMap(([at, counts]) => {
    const name = syntax === "c" ? functionInC(tokens, at) : exportInScript(tokens, at);
    return name === undefined ? [] : [[name, counts] as const];
  });
  return { tokens: withoutOptionalMarks(tokens), stated: new Map(stated) };
}

/** Semicolons, last commas, a union's first bar, and brackets that group no arithmetic. */
function withoutOptionalMarks(tokens: readonly string[]): string[] {
  return tokens
    .filter((token) => token !== ";")
    .filter((token, i, all) => {
      const [before = "", after = ""] = [all[i - 1], all[i + 1]];
      if (token === ",") return !/^[)\]}>]$/.test(after);
      if (token === "|") return !/^(?:[=:<(,]|extends|as)$/.test(before);
      if (token === "(") return ARITHMETIC.has(before);
      return token !== ")" || ARITHMETIC.has(after);
    });
}

/** The name of the function whose declaration starts at this token. */
function functionInC(tokens: readonly string[], at: number): string | undefined {
  const start = tokens.slice(at, at + 32).join(" ");
  return /^[^#;{(]*?(\S+) \(/.exec(start.replace(/__attribute__ \( \(.*?\) \)(?! \))/g, ""))?.[1];
}

function exportInScript(tokens: readonly string[], at: number): string | undefined {
  const [first, second, third] = tokens.slice(at, at + 3);
  if (first === "export") return second === "function" ? third : undefined;
  // CommonJS ends with module.exports = { ... }.
  const list = tokens.lastIndexOf("exports");
  const isListed = tokens[list - 2] === "module" && tokens.includes(second!, list);
  return first === "function" && isListed ? second : undefined;
}

/** A file exports its first function. The ends of lines are tokens, since they end statements. */
function skeletonOfMatlab(source: string): Skeleton {
  const code = source.replace(/^[ \t]*%\{\s*$[^]*?^[ \t]*%\}\s*$/gm, "");
  const lexemes = /%.*|\.\.\..*\r?\n|(?<![\w)\]}.'])'(?:[^'\n]|'')*'|\w+|[\S\n]/g;
  const tokens = (code.match(lexemes) ?? [])
    .filter((token) => !/^(?:%|\.\.\.)/.test(token))
    .filter((token, i, all) => token !== "\n" || !["\n", ";"].includes(all[i - 1] ?? ";"));
  if (tokens.at(-1) === "\n") tokens.pop();
  const name = tokens[tokens.indexOf("(") - 1];
  const counts = statedCounts(source);
  return { tokens, stated: new Map(name && counts ? [[name, counts]] : []) };
}

/** The last counts in a comment, however it has been wrapped. */
function statedCounts(comment: string): Counts | undefined {
  const pattern = /\b(\d[\d,]*)[\s*/%]+additions?,[\s*/%]+(\d[\d,]*)[\s*/%]+multiplications?/g;
  const found = [...comment.matchAll(pattern)].at(-1);
  const [adds, muls] = found?.slice(1).map((n) => Number(n.replaceAll(",", ""))) ?? [];
  return adds === undefined ? undefined : { adds, muls: muls! };
}
