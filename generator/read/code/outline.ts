import { quoted } from "../../messages.ts";
import { ELIDED, ELLIPSIS } from "../entry.ts";
import type { NumberFile } from "../number-file.ts";
import type { Declaration, Dialect } from "./language.ts";

/** What comes with code that is copied from a console, a notebook or Markdown. */
export const PROMPTS = /^(?:>>>? |(?:In |Out)\[\d+\](?:\/\/\w+Form)?[:=]|```.*)/gm;
export const TWO_NUMBERS = /(?<![\w.])\.?\d[\w.]*[^\w.][^]*?(?<![\w.])\.?\d/;
const [BRACKET, MARK] = [/[()[\]{}]|$/g, /[()[\]{};,\n]|(?<![=!<>])=(?![=>])|$/g];
/** Calls that are known to leave an array as it is. */
const READS_ONLY =
  /^(?:[\w.:]+[.:])?(?:f?print(?:f|ln)?!?|log|plot|stem|imshow|cout|(?:sepF|f)ilter2D|convolve\w*|arm_(?:fir|conv)_\w+)\s*[(<]/;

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
    return this.code.slice(from, Math.min(to, from + 2000)).trim();
  }

  /** The same with its strings restored, and with h["a"] as h.a. */
  sourceOf({ from, to }: Span): string {
    const restored = (blank: string, at: number): string =>
      this.file.text.slice(from + at, from + at + blank.length);
    const text = this.code
      .slice(from, Math.min(to, from + 2000))
      .replace(/(?<=\[|^\s*)" *"/g, restored);
    return text.replace(/\[["'](\w+)["']\]/g, ".$1").trim();
  }

  add(value: Omit<Variable, "isArray">, path = value.name): Variable {
    const { name, isMember } = value;
    const handle = isMember ? value.handle : /^(?:self\.|this\.)?([^.]*)/.exec(name)![1];
    const scope = name.includes(".") ? undefined : value.scope;
    const variable = { ...value, name: path, handle, scope, isArray: false };
    if (!/^"\s*"$/.test(this.textOf(value))) this.variables.push(variable);
    if (!isMember) this.names.add(name);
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

  /** With no name given, a key or an item counts only if it is an array, and an argument never. */
  candidates(part: string | undefined): Variable[] {
    return this.variables.filter(
      (one) => part || !one.isMember || (one.isArray && !one.isArgument),
    );
  }

  /** The variable to read. Code that could change it is refused, as it is never run. */
  pick(part: string | undefined): Variable {
    const { file, variables, statements } = this;
    const refuse = (span: Span, fault: string): never =>
      file.fail(file.lineAt(span.from), `${quoted(this.textOf(span))} ${fault}`);
    if (variables.length === 0 && statements[0])
      refuse(statements[0], "is no plain assignment of an array");
    // In `taps = h / 16`, taps is an array too, and may be the one that is meant.
    const h = mentionOf(variables.find(({ isArray }) => isArray));
    const scaled = new RegExp(
      String.raw`${h} *(?:\.?[*/'^]|\.(?:T|map)\b)|\w *[*/] *${h}(?![[(.])`,
    );
    for (const other of variables)
      other.isArray ||= !other.isMember && scaled.test(this.textOf(other));
    const variable = file.pick(this.candidates(part), "variable", part);
    const change = variable.isConstant ? undefined : this.changeOf(variable);
    if (!change) return variable;
    return refuse(
      change,
      `may change ${quoted(variable.name)}, and code is never run. Save the final values`,
    );
  }

  private changeOf(variable: Variable): Span | undefined {
    const [h, { from = 0, to = Infinity } = {}] = [mentionOf(variable), variable.scope];
    const mention = new RegExp(h);
    const changes = this.statements.filter((statement) => {
      const text = this.sourceOf(statement).split("{")[0]!;
      if (!mention.test(text) || this.language.harmless?.test(text) || READS_ONLY.test(text))
        return false;
      // An assignment changes only its left side, and a call anything that it is given.
      const target = /^[^(=]*(?:\([^=]*\)[^(=]*)?(?<![=!<>])=(?![=>])/.exec(text)?.[0];
      if (statement.to < variable.from && /^[\w$. ]+=$/.test(target ?? "")) return false;
      return target ? mention.test(target) : /[([.]/.test(text);
    });
    const inPlace = String.raw`${h}\.(?:reverse|sort|iter_mut)\(|(?:out *=|&mut |\( *\w+ *& *\w+ *:) *${h}`;
    for (const { 0: text, index } of this.code.matchAll(new RegExp(inPlace, "g"))) {
      changes.push({ from: index, to: index + text.length });
    }
    const isOwn = (span: Span): boolean => span.from <= variable.from && variable.from < span.to;
    return changes.find((span) => span.from >= from && span.to <= to && !isOwn(span));
  }
}

/** A pattern for any use of a variable's handle, but to set another of its members. */
function mentionOf({ handle = "", name = "" }: Partial<Variable> = {}): string {
  const [word, own] = [handle.replaceAll("$", "\\$") || "(?!)", name.split(/\W+/).join("|")];
  return String.raw`(?<![\w$])${word}(?![\w$]|(?:\.\w+)*\.(?!(?:${own})\b)\w+ *=)`;
}

/** Spaces in place of a text, so that all else stays where it was. */
export function blankedOut(text: string): string {
  return " ".repeat(text.length);
}

/** A text with its comments blanked, and its strings reduced to their quotes. */
export function blanked(text: string, { comments }: Dialect): string {
  return text.replace(comments, (found) =>
    /^["'`]/.test(found) ? `"${blankedOut(found.slice(2))}"` : blankedOut(found),
  );
}

/** The last of some words, perhaps with a type after a colon. */
export function plainDeclaration(text: string): Declaration | undefined {
  const [, name] = /^(?:[\p{L}\w]+\s+)*([\p{L}\w$.]+)\s*(?::[^=]*)?$/u.exec(text) ?? [];
  return name ? { name } : undefined;
}
