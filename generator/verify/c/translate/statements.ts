import { assembly } from "./assembly.ts";
import { Expressions } from "./expressions.ts";
import { variable } from "./operations.ts";
import type { Reader } from "./reader.ts";
import { castTo } from "./scalars.ts";
import {
  arrayName,
  DOUBLE,
  isNumericType,
  VOID,
  type CType,
  type CValue,
  type Pointer,
} from "./types.ts";

const KEYWORDS = ["for", "while", "if", "__asm__"];

/** The grammar of C's declarations and statements. A name of C is `_name` in JavaScript. */
export class Statements {
  private readonly expressions: Expressions;
  private returns: CType = VOID;

  constructor(private readonly reader: Reader) {
    this.expressions = new Expressions(reader);
    this.expressions.block = () => this.valuedBlock();
  }

  file(): string {
    const { reader } = this;
    const parts: string[] = [];
    while (reader.peek() !== undefined) {
      reader.takes("__extension__");
      parts.push(this.declaration());
    }
    return [this.expressions.on.vectors.prelude(), ...parts].join("\n");
  }

  private declaration(): string {
    const { reader } = this;
    if (reader.takes("typedef")) {
      reader.typedefs.set(...reader.declarator(reader.baseType()));
      reader.expect(";");
      return "";
    }
    const [isConst, base] = [reader.peek() === "const", reader.baseType()];
    const variables: string[] = [];
    do {
      const [name, type] = reader.declarator(base);
      if (reader.takes("(")) return this.function(name, type);
      variables.push(this.variable(name, type, isConst));
    } while (reader.takes(","));
    reader.expect(";");
    return `let ${variables.join(", ")};`;
  }

  private variable(name: string, type: CType, isConst: boolean): string {
    const { reader, expressions } = this;
    const { on } = expressions;
    const [js, isGiven] = [`_${name}`, reader.takes("=")];
    if (type.kind === "pointer" && type.length) {
      reader.declare(name, variable(js, type));
      return `${js} = ${isGiven ? this.array(type) : blank(type)}`;
    }
    const value = !isGiven
      ? this.unset(type)
      : type.kind === "vector" && reader.takes("{")
        ? expressions.lanes(type)
        : on.implicit(expressions.assignment(), type);
    if (type.kind !== "vector") {
      reader.declare(name, variable(js, type));
      return `${js} = ${value.js}${type.kind === "pointer" ? `, ${js}$ = ${value.at}` : ""}`;
    }
    // A constant can stay in the register of the expression that made it.
    const set = (from: string): string =>
      on.vectors.copy({ type, js: from }, type, { type, js }).js;
    reader.declare(name, isConst ? { type, js } : { type, js, set });
    const isFresh = isConst && value.js.endsWith(")");
    return `${js} = ${isFresh ? value.js : on.vectors.copy({ type, js: value.js }, type).js}`;
  }

  /** What a variable holds before it is assigned to. */
  private unset(type: CType): CValue {
    if (type.kind === "vector") return this.expressions.on.vectors.register(type);
    if (!isNumericType(type)) this.reader.fail("leaves a variable without a value");
    return castTo({ type: DOUBLE, js: type.kind === "float" ? "NaN" : "12345" }, type);
  }

  private valuedBlock(): CValue {
    const { reader, expressions } = this;
    return reader.scoped(() => {
      const lines: string[] = [];
      for (;;) {
        if (reader.startsType() || KEYWORDS.includes(reader.peek()!)) lines.push(this.statement());
        else {
          const { type, js } = expressions.sequence();
          reader.expect(";");
          if (reader.takes("}"))
            return { type, js: `(() => { ${lines.join(" ")} return ${js}; })()` };
          lines.push(`${js};`);
        }
      }
    });
  }

  private array({ to, length }: Pointer): string {
    const { reader, expressions } = this;
    reader.expect("{");
    const values = reader.list("}", () => expressions.on.implicit(expressions.assignment(), to).js);
    if (!isNumericType(to) || values.length > length!) return reader.fail("overfills an array");
    const array = `new ${arrayName(to)}(${length})`;
    return `((array) => (array.set([${values.join(", ")}]), array))(${array})`;
  }

  private function(name: string, returns: CType): string {
    const { reader } = this;
    if (reader.peek() === "void" && reader.peek(1) === ")") reader.next();
    const parameters = reader.list(")", () => reader.declarator(reader.baseType()));
    const takes = parameters.map(([, type]) => type);
    if ([returns, ...takes].some(({ kind }) => kind === "vector"))
      reader.fail("passes a vector, which compilers warn of");
    reader.declare(name, { type: { kind: "function", returns, takes }, js: `_${name}` });
    if (reader.takes(";")) return "";
    this.returns = returns;
    return reader.scoped(() => {
      const names = parameters.map(([parameter, type]) => {
        const value = variable(`_${parameter}`, type);
        reader.declare(parameter, value);
        return value.at ? `${value.js}, ${value.at}` : value.js;
      });
      return `function _${name}(${names.join(", ")}) { let slot = 0; ${this.statement()} }`;
    });
  }

  private statement(): string {
    const { reader, expressions } = this;
    const until = (close: string, type?: CType): string => {
      if (reader.takes(close)) return "";
      const value = expressions.sequence();
      reader.expect(close);
      return (type ? expressions.on.implicit(value, type) : value).js;
    };
    if (reader.startsType() || reader.peek() === "typedef") return this.declaration();
    if (reader.takes("__asm__")) return assembly(reader, expressions);
    if (reader.takes("return")) return `return ${until(";", this.returns)};`;
    if (reader.takes("{")) {
      return reader.scoped(() => {
        const lines: string[] = [];
        while (!reader.takes("}")) lines.push(this.statement());
        return `{\n${lines.join("\n")}\n}`;
      });
    }
    if (!KEYWORDS.includes(reader.peek()!)) return `${until(";")};`;
    const keyword = reader.next();
    reader.expect("(");
    return reader.scoped(() => {
      const head =
        keyword === "for" ? `${this.statement()} ${until(";")}; ${until(")")}` : until(")");
      const body = this.statement();
      const rest = keyword === "if" && reader.takes("else") ? ` else ${this.statement()}` : "";
      return `${keyword} (${head}) ${body}${rest}`;
    });
  }
}

/** JavaScript for a new variable, array or struct that holds rubbish. */
export function blank(type: CType): string {
  if (type.kind === "struct")
    return `{ ${[...type.fields].map(([name, field]) => `_${name}: ${blank(field)}`).join(", ")} }`;
  return type.kind === "pointer" && isNumericType(type.to)
    ? `rubbish(new ${arrayName(type.to)}(${type.length}))`
    : "-1";
}
