import { Fault } from "../../runner.ts";

const TOKEN =
  /\.?\d(?:[eE][-+]|[\w.])*|\w+|"[^"]*"|<<=|>>=|->|\+\+|--|<<|>>|&&|\|\||##|[-+*/%&|^<>=!]=|\S/g;

/** What `&&`, `||` and `!` join in a condition, such as `defined __AVX2__` or `__GNUC__ < 12`. */
const QUESTION = /\w(?:\([^()]*\)|!=|(?<!&)&(?!&)|[^()&|!])*/g;

export interface Macro {
  readonly parameters?: readonly string[];
  readonly body: readonly string[];
}

/** A stretch of a header with no condition inside it. */
export type Piece = { readonly text: string } & (
  | { readonly kind: "code"; readonly tokens: readonly string[] }
  | { readonly kind: "define"; readonly name: string; readonly macro: Macro }
  | { readonly kind: "undef"; readonly name: string }
  | { readonly kind: "error" }
);

/** What follows one #if, #elif or #else. */
export interface Branch {
  readonly questions: readonly string[];
  holds(answers: readonly boolean[]): boolean;
  readonly parts: Part[];
}

export type Part = Piece | { readonly kind: "if"; readonly branches: Branch[] };

/** A header as the preprocessor sees it. The standard headers are built in, and so left out. */
export function partsOf(source: string): Part[] {
  const text = source.replace(/\\\r?\n/g, "").replace(/\/\*[^]*?\*\/|\/\/.*/g, " ");
  const top: Part[] = [];
  const open: Branch[][] = [];
  for (const chunk of text.split(/^([ \t]*#.*)/m)) {
    const [, directive, rest = ""] = /^[ \t]*#\s*(\w+)\s*(.*)/.exec(chunk) ?? [];
    const parts = open.at(-1)?.at(-1)!.parts ?? top;
    if (directive === undefined) {
      if (/\S/.test(chunk)) parts.push({ kind: "code", text: chunk, tokens: tokensOf(chunk) });
    } else if (directive.startsWith("if")) {
      const test = { ifdef: "defined ", ifndef: "!defined " }[directive] ?? "";
      open.push([branchOf(test + rest)]);
      parts.push({ kind: "if", branches: open.at(-1)! });
    } else if (["elif", "else", "endif"].includes(directive)) {
      if (open.length === 0) throw new Fault(`#${directive} has no #if`);
      if (directive === "endif") open.pop();
      else open.at(-1)!.push(branchOf(directive === "elif" ? rest : "1"));
    } else if (directive === "define") {
      const [, name, list, body] = /^(\w+)(?:\(([^)]*)\))?(.*)/.exec(rest)!;
      const parameters = list === undefined ? undefined : (list.match(/\w+/g) ?? []);
      const macro = { parameters, body: tokensOf(body!) };
      parts.push({ kind: "define", text: chunk, name: name!, macro });
    } else if (directive === "undef") parts.push({ kind: "undef", text: chunk, name: rest.trim() });
    else if (directive !== "include" && directive !== "pragma")
      parts.push({ kind: "error", text: chunk.trim() });
  }
  if (open.length > 0) throw new Fault("an #if has no #endif");
  return top;
}

export function tokensOf(text: string): string[] {
  return text.match(TOKEN) ?? [];
}

function branchOf(condition: string): Branch {
  const questions: string[] = [];
  const script = condition
    .replace(/\bdefined\s*\(\s*(\w+)\s*\)/g, "defined $1")
    .replace(QUESTION, (text) =>
      /^\d+\s*$/.test(text) ? text : `answers[${questions.push(tokensOf(text).join(" ")) - 1}]`,
    );
  if (!/^(?:answers\[\d+\]|[\d\s()!&|])+$/.test(script))
    throw new Fault(`#if ${condition} cannot be read`);
  const holds = new Function("answers", `return Boolean(${script});`) as Branch["holds"];
  return { questions, holds, parts: [] };
}
