import type { Parser } from "@lezer/common";
import type { Complex } from "../../algebra/complex.ts";

/** A number, or a list of values. */
export type Evaluated = Complex | Evaluated[];

export function mapEntries(value: Evaluated, change: (entry: Complex) => Complex): Evaluated {
  return Array.isArray(value) ? value.map((item) => mapEntries(item, change)) : change(value);
}

/** The left side of an assignment. */
export interface Declaration {
  readonly name: string;
  /** The element type, as written. */
  readonly type?: string;
  /** The texts between the brackets of `h[2][3]`. */
  readonly sizes?: readonly string[];
  readonly isConstant?: boolean;
  /** Whether it is a key, an item or an argument, and so no name in the code. */
  readonly isMember?: boolean;
}

/** How a language writes an array of numbers. One evaluator reads them all, by these rules. */
export interface Dialect {
  /** Goes after "read as". */
  readonly name: string;
  /** What finds the arrays in a program. It is loaded on first use. */
  readonly grammar?: () => Parser;
  /** Rewrites what the grammar does not know, and keeps the length. */
  readonly prepare?: (text: string) => string;
  /** How an array starts that the grammar takes for something else. */
  readonly opens?: RegExp;
  /** Comments, continuations and strings. */
  readonly comments: RegExp;
  /** For what `comments` cannot match, such as comments that nest. */
  readonly blockComment?: readonly [open: RegExp, close: RegExp];
  /** Statements that neither hold an array nor change one. */
  readonly harmless?: RegExp;
  /** Undefined where the text is no plain variable, as in `h[2]` or `h /`. */
  readonly declaration?: (text: string, value: string) => Declaration | undefined;

  /** The brackets that open a list. "(" opens one only if there is a comma inside. */
  readonly lists: string;
  /** Whether `[1 -2]` is two entries. */
  readonly spacesSeparate?: boolean;
  /** Whether, in spite of that, `1. +2.j` is one. */
  readonly padsComplex?: boolean;
  /** What lists inside a list do: stack as rows, or join as blocks, as in MATLAB. */
  readonly inner: "nest" | "join" | "unknown";
  /** Whether a list times a number scales it: always, after a call such as array(), or never. */
  readonly scales: "lists" | "arrays" | "nothing";

  /** A sticky pattern: the digits as group 1, any imaginary suffix as group 2, then other suffixes. */
  readonly number: RegExp;
  /** What 010 is. It is refused by default. */
  readonly leadingZero?: "octal" | "decimal";
  /** The power operators, and the way that a chain of each groups. */
  readonly powers: Readonly<Record<string, "left" | "right" | "unknown">>;
  /** Whether 1/2 is 0. */
  readonly dividesWhole?: boolean;
  /** Whether `2 Pi` is a product. */
  readonly juxtaposes?: boolean;
  /** Whether a word that is too large for a signed type wraps around. */
  readonly wraps?: boolean;
  /** The bracket around a function's arguments, if not "(". */
  readonly calls?: "[";
  /** A sticky pattern for casts before a value, with the type as group 1. */
  readonly cast?: RegExp;
  /** A sticky pattern for what may follow a list and changes nothing, such as `as const`. */
  readonly trailer?: RegExp;
  /** Each constant, as an expression of ours. */
  readonly constants: Readonly<Record<string, string>>;
  /** Replacements that spell a name as `constants` and calls.ts do: `np.sqrt` as `sqrt`. */
  readonly names?: readonly (readonly [RegExp, string])[];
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
