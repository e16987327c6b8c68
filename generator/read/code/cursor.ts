import { quoted } from "../../messages.ts";
import { ELIDED, ELLIPSIS } from "../entry.ts";
import { refuse } from "../source.ts";
import type { Dialect, Evaluated } from "./language.ts";
import type { Outline } from "./outline.ts";

const DEEPEST = 50;

/** A place in one value's code, which has no comments left. */
export class Cursor {
  /** Whether spaces and line ends separate entries here, as they do straight inside [1 -2]. */
  inRow = false;
  /** The lists that a call such as array() has made into arrays. */
  readonly arrays = new WeakSet<Evaluated[]>();
  /** The integer type of the last conversion, whose arithmetic may round or overflow. */
  integerType = "";
  private depth = 0;

  constructor(
    readonly outline: Outline,
    readonly language: Dialect,
    readonly code: string,
    public at: number,
  ) {}

  /** The next character that is not a space, or "" at the end. It moves past the spaces. */
  peek(): string {
    for (; ; this.at++) {
      const next = this.code[this.at] ?? "";
      if (next !== " " && next !== "\t" && (next !== "\n" || this.inRow)) return next;
    }
  }

  get afterSpace(): boolean {
    return /\s/.test(this.code[this.at - 1] ?? "");
  }

  /** Moves past `text` if it comes next. */
  take(text: string): boolean {
    if (this.peek() !== text[0] || !this.code.startsWith(text, this.at)) return false;
    this.at += text.length;
    return true;
  }

  /** Moves past a sticky pattern if it comes next. */
  match(pattern: RegExp | undefined): RegExpExecArray | null {
    if (!pattern) return null;
    this.peek();
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.code);
    if (found) this.at = pattern.lastIndex;
    return found;
  }

  plainName(name: string): string {
    return (
      this.language.names?.reduce((plain, [from, to]) => plain.replace(from, to), name) ?? name
    );
  }

  since(start: number): string {
    return this.code.slice(start, this.at).trim();
  }

  /** Reads one level further in, and moves past `closer`, if there is one. */
  inside<T>(closer: string, inRow: boolean, read: (cursor: Cursor) => T): T {
    if (++this.depth > DEEPEST) refuse("the brackets are nested too deeply");
    const outer = this.inRow;
    this.inRow = inRow;
    const value = read(this);
    if (closer && !this.take(closer)) this.unexpected(`"," or "${closer}"`);
    this.inRow = outer;
    this.depth--;
    return value;
  }

  /** Refuses what comes next, by name where it is known. */
  unexpected(wanted: string): never {
    const rest = this.match(/.{0,80}/y)![0].trim();
    const mayContinue = rest === "..." && this.language.inner === "unknown";
    if (mayContinue) refuse(`${ELIDED}. If the dots continue a line of MATLAB, name the file .m`);
    if (rest.search(ELLIPSIS) === 0) refuse(ELIDED);
    if (rest.startsWith(":")) refuse("a range or a key is not read. Write the entries out");
    if (rest.startsWith("#")) refuse("a directive inside an array is not followed");
    if (rest.startsWith('"')) refuse("a string is not a number");
    const [operator] = /^(?:\*\*|\/\/|<<|>>|[\^%&|@\\])/.exec(rest) ?? [];
    if (operator) refuse(`the operator ${operator} is not read in ${this.language.name}`);
    return refuse(`expected ${wanted}, but ${rest ? `found ${quoted(rest)}` : "the line ends"}`);
  }
}
