import { Fault } from "../../runner.ts";
import { BASIC_TYPES, bytesIn, isNumericType, type CType, type CValue } from "./types.ts";

/** Words that change nothing in what a correct program computes. */
export const QUALIFIERS: readonly string[] = [
  ...["const", "static", "inline", "restrict", "volatile"],
  ...["__extension__", "__restrict", "__volatile__", "__flash", "PROGMEM"],
];
const TYPE_WORDS = ["unsigned", "long", "short", "char", "int", "__int128"];

/** The tokens of a header, the names that are in scope, and the grammar of its types. */
export class Reader {
  readonly typedefs = new Map(BASIC_TYPES);
  private readonly scopes = [new Map<string, CValue>()];
  private at = 0;

  /** Reads an expression, for the types that are given by one. */
  expression: () => CValue = () => this.fail("names an unknown type");

  constructor(private readonly tokens: readonly string[]) {}

  peek(ahead = 0): string | undefined {
    return this.tokens[this.at + ahead];
  }

  next(): string {
    return this.tokens[this.at++] ?? this.fail("ends too soon");
  }

  takes(token: string): boolean {
    if (this.peek() !== token) return false;
    this.at++;
    return true;
  }

  expect(token: string): void {
    if (!this.takes(token)) this.fail(`lacks a ${token}`);
  }

  /** Items with commas between, up to a closing token. */
  list<T>(close: string, item: () => T): T[] {
    const items: T[] = [];
    while (!this.takes(close)) {
      items.push(item());
      if (this.peek() !== close) this.expect(",");
    }
    return items;
  }

  fail(what: string): never {
    const near = this.tokens.slice(Math.max(0, this.at - 6), this.at + 4).join(" ");
    throw new Fault(`its C ${what}, at: ${near}`);
  }

  scoped<T>(read: () => T): T {
    this.scopes.push(new Map());
    const result = read();
    this.scopes.pop();
    return result;
  }

  declare(name: string, value: CValue): void {
    this.scopes.at(-1)!.set(name, value);
  }

  lookUp(name: string): CValue | undefined {
    return this.scopes.findLast((scope) => scope.has(name))?.get(name);
  }

  globals(): ReadonlyMap<string, CValue> {
    return this.scopes[0]!;
  }

  startsType(ahead = 0): boolean {
    const word = this.peek(ahead) ?? "";
    if (word === "__extension__") return this.startsType(ahead + 1);
    const isKeyword = word === "__typeof__" || TYPE_WORDS.includes(word);
    return isKeyword || this.typedefs.has(word) || QUALIFIERS.includes(word);
  }

  /** The type that starts a declaration. */
  baseType(): CType {
    this.qualifiers();
    if (this.takes("__typeof__")) return this.bracketed(() => this.expression().type);
    // The members of a union are kept apart, so one that was never written still holds rubbish.
    if (this.takes("struct") || this.takes("union")) {
      if (this.peek() !== "{") this.next();
      this.expect("{");
      const fields = new Map<string, CType>();
      while (!this.takes("}")) {
        fields.set(...this.declarator(this.baseType()));
        this.expect(";");
      }
      return { kind: "struct", fields };
    }
    const words = [this.next()];
    while (TYPE_WORDS.includes(this.peek()!)) words.push(this.next());
    const type = this.typedefs.get(words.join(" ")) ?? this.fail("names an unknown type");
    return this.qualified(type);
  }

  bracketed<T>(read: () => T): T {
    this.expect("(");
    const result = read();
    this.expect(")");
    return result;
  }

  pointers(base: CType): CType {
    this.qualifiers();
    return this.takes("*") ? this.pointers({ kind: "pointer", to: base }) : base;
  }

  /** A name, with the stars before it, and the length and attributes after it. */
  declarator(base: CType): [name: string, type: CType] {
    let type = this.pointers(base);
    const name = this.next();
    if (this.takes("[")) {
      type = { kind: "pointer", to: type, length: Number(this.next()) };
      this.expect("]");
    }
    return [name, this.qualified(type)];
  }

  /** A type with the attributes that follow it, which can make it a vector. */
  private qualified(type: CType): CType {
    const bytes = this.qualifiers();
    return bytes && isNumericType(type)
      ? { kind: "vector", of: type, lanes: bytes / bytesIn(type) }
      : type;
  }

  /** Skips qualifiers and attributes, and gives the `vector_size` among them. */
  private qualifiers(): number | undefined {
    let bytes;
    for (;;) {
      if (QUALIFIERS.includes(this.peek()!)) this.at++;
      else if (!this.takes("__attribute__")) return bytes;
      else
        for (let depth = 0, token; (token = this.next()) !== ")" || --depth > 0;) {
          if (token === "(") depth++;
          if (token === "vector_size") bytes = Number(this.bracketed(() => this.expression().js));
        }
    }
  }
}
