import { quoted } from "../../messages.ts";
import { ELIDED, ELLIPSIS } from "../entry.ts";
import type { NumberFile } from "../number-file.ts";
import type { Declaration, Dialect } from "./language.ts";

export const TWO_NUMBERS = /(?<![\w.])\.?\d[\w.]*[^\w.][^]*?(?<![\w.])\.?\d/;
/** A string or a function. */
const NO_VALUE = /^(?:"\s*"$|function\b|\([^()]*\) *=> *\{)/;
const LONGEST = 2000;
const [BRACKET, MARK] = [/[()[\]{}]|$/g, /[()[\]{};,\n]|(?<![=!<>])=(?![=>])|$/g];
/** Calls that are known to leave an array as it is. */
const READS_ONLY =
  /^(?:[\w.:]+[.:])?(?:f?print\w*!?|log|plot|stem|imshow|cout|assert\w*!?|begin|set(?:Taps|Coef\w*)?|(?:sepF|f)ilter2D|convolve\w*|\w*(?:fir|conv)_(?:init\w*|[fq]\d+))\s*[(<]/;

export interface Span {
  readonly from: number;
  readonly to: number;
}

/** Whatever has a value, which lies in its span. Its name is its path, or "" for a bare value. */
export interface Variable extends Declaration, Span {
  isArray: boolean;
  /** The name in the code through which it can be changed, and where that name is known. */
  readonly handle?: string;
  readonly scope?: Span;
  /** Whether an unknown function takes it. Then it is read only by name. */
  readonly isArgument?: boolean;
}

/** What a file sets, and its other statements. `code` has its comments and strings blanked. */
export class Outline {
  readonly variables: Variable[] = [];
  readonly statements: Span[] = [];
  /** The names that the file sets, which hide the language's own. */
  readonly names = new Set<string>();

  constructor(
    readonly file: NumberFile,
    readonly code: string,
    readonly language: Dialect,
  ) {}

  /** As much of a span as it takes to tell what it is. */
  textOf({ from, to }: Span): string {
    return this.code.slice(from, Math.min(to, from + LONGEST)).trim();
  }

  leadTo(at: number): string {
    return this.code.slice(Math.max(0, at - LONGEST), at).trimEnd();
  }

  /** A span with the strings of its keys restored, and with h["a"] as h.a. */
  sourceOf({ from, to }: Span): string {
    const key = (blank: string, at: number): string =>
      this.file.text.slice(from + at, from + at + blank.length);
    const text = this.code
      .slice(from, Math.min(to, from + LONGEST))
      .replace(/(?<=\[|^\s*)" *"/g, key);
    return text.replace(/\[["'](\w+)["']\]/g, ".$1").trim();
  }

  add(value: Omit<Variable, "isArray">, path = value.name): Variable {
    const handle = value.isMember
      ? value.handle
      : /^(?:self\.|this\.)?([^.]*)/.exec(value.name)![1];
    const scope = value.name.includes(".") ? undefined : value.scope;
    const variable = { ...value, name: path, handle, scope, isArray: false };
    if (!NO_VALUE.test(this.textOf(value))) this.variables.push(variable);
    if (!value.isMember) this.names.add(value.name);
    return variable;
  }

  /** The first separator or closing bracket from `at` on that is in no brackets, and that `isEnd`. */
  endOf(at: number, isEnd: (mark: string, at: number) => boolean): number {
    const { file, code } = this;
    for (const open: number[] = []; ; at++) {
      const marks = open.length > 0 ? BRACKET : MARK;
      marks.lastIndex = at;
      const { 0: mark, index } = marks.exec(code)!;
      at = index;
      if (mark === "" && open.length > 0) {
        const dots = file.text.slice(open[0]).search(/\.\.\..*\]/);
        if (dots >= 0 && !ELLIPSIS.test(code)) file.fail(file.lineAt(open[0]! + dots), ELIDED);
        file.fail(file.lineAt(open[0]!), `this "${code[open[0]!]}" is never closed`);
      }
      if (/[([{]/.test(mark)) open.push(at);
      else if (open.pop() === undefined && (mark === "" || isEnd(mark, at))) return at;
    }
  }

  /** The code up to the end of a value. A grammar that met an error may have ended it too soon. */
  codeOf({ from, to, isMember }: Variable): string {
    const last = isMember || !this.language.lists.includes("(") ? ",\n" : "\n";
    const isEnd = (mark: string, at: number): boolean =>
      ";)]}".includes(mark) || (at >= to && last.includes(mark));
    return this.code.slice(0, this.endOf(from, isEnd));
  }

  /** With no name given, a key or an item counts only if it is an array, and an argument never. */
  candidates(part: string | undefined): Variable[] {
    return this.variables.filter(
      (one) => part || !one.isMember || (one.isArray && !one.isArgument),
    );
  }

  /** The variable to read. Code that could change it is refused, as it is never run. */
  pick(part: string | undefined): Variable {
    const {
      file,
      variables,
      statements: [first],
    } = this;
    const blame = (span: Span, fault: string): never =>
      file.fail(file.lineAt(span.from), `${quoted(this.textOf(span))} ${fault}`);
    if (variables.length === 0 && first) blame(first, "is no plain assignment of an array");
    // In `taps = h / 16`, taps is an array too, and may be the one that is meant.
    const h = mentionOf(variables.find(({ isArray }) => isArray));
    const after = String.raw`${h} *(?:\.?[*/'^]|\.(?:T|map|concat)\b|\[::)`;
    const scaled = RegExp(String.raw`${after}|(?:\w *[*/] *|flip\w*\(|\.\.\.)${h}(?![[(.])`);
    for (const one of variables) one.isArray ||= scaled.test(this.textOf(one));
    const variable = file.pick(this.candidates(part), "variable", part);
    const change = !variable.isConstant && this.changeOf(variable);
    const danger = `may change ${quoted(variable.name)}, and code is never run`;
    return change ? blame(change, `${danger}. Save the final values`) : variable;
  }

  private changeOf(variable: Variable): Span | undefined {
    const [h, { from = 0, to = Infinity } = {}] = [mentionOf(variable), variable.scope];
    const changes = this.statements.filter((statement) => {
      // An assignment changes only its left side, and a call anything that it is given.
      const text = this.sourceOf(statement).split("{")[0]!;
      const target = /^[^(=]*(?:\([^=]*\)[^(=]*)?(?<![=!<>])=(?![=>])/.exec(text)?.[0];
      const isReplaced = statement.to < variable.from && /^[\w$. ]+=$/.test(target ?? "");
      const mayChange = target ? !isReplaced : /[([.]/.test(text);
      return mayChange && !READS_ONLY.test(text) && RegExp(h).test(target ?? text);
    });
    const inPlace = String.raw`${h}\.(?:reverse|sort|iter_mut)\(|(?:out *=|&mut |\( *\w+ *& *\w+ *:) *${h}`;
    for (const { 0: text, index } of this.code.matchAll(RegExp(inPlace, "g")))
      changes.push({ from: index, to: index + text.length });
    const isOwn = (span: Span): boolean => span.from <= variable.from && variable.from < span.to;
    return changes.find((span) => span.from >= from && span.to <= to && !isOwn(span));
  }
}

/** A pattern for any use of a variable's handle, but to set another of its members. */
function mentionOf({ handle = "", name = "" }: Partial<Variable> = {}): string {
  const [word, own] = [handle.replaceAll("$", "\\$") || "(?!)", name.split(/\W+/).join("|")];
  return String.raw`(?<![\w$])${word}(?![\w$]|(?:\.\w+)*\.(?!(?:${own})\b)\w+ *=)`;
}
