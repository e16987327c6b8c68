import { builtin } from "./builtins.ts";
import { tokensOf } from "./directives.ts";
import { instructionCalled, type Named } from "./instructions.ts";
import { isPointer, isScalar, isVector, Operations, variable } from "./operations.ts";
import { Reader } from "./reader.ts";
import { castTo, commonType, literalOf } from "./scalars.ts";
import {
  BASIC_TYPES,
  bytesIn,
  COUNT,
  FLOAT,
  VOID,
  type CValue,
  type Numeric,
  type VectorType,
} from "./types.ts";

const LEVELS = ["||", "&&", "|", "^", "&", "== !=", "< <= > >=", "<< >>", "+ -", "* / %"];
const PRECEDENCE = new Map(LEVELS.flatMap((signs, i) => signs.split(" ").map((sign) => [sign, i])));
const ASSIGNMENT = /^(?:[-+*/%&|^]|<<|>>)?=$/;
const CONSTANTS = new Map([
  ["INFINITY", "Infinity"],
  ["NAN", "NaN"],
]);

/** The grammar of C's expressions. Each rule gives its JavaScript as it reads. */
export class Expressions {
  /** Reads a block in brackets, whose value is that of its last statement. */
  block: () => CValue = () => this.reader.fail("has a block inside an expression");

  constructor(
    private readonly reader: Reader,
    readonly on = new Operations(),
  ) {
    reader.expression = () => this.sequence();
  }

  sequence(): CValue {
    const first = this.assignment();
    if (!this.reader.takes(",")) return first;
    const { type, js } = this.sequence();
    return { type, js: `(${first.js}, ${js})` };
  }

  assignment(): CValue {
    const { reader, on } = this;
    const target = this.conditional();
    if (!ASSIGNMENT.test(reader.peek() ?? "")) return target;
    const [sign, value] = [reader.next().slice(0, -1), this.assignment()];
    return on.assign(target, sign ? on.binary(target, sign, value) : value);
  }

  /** The lanes of a vector, after their opening brace. Those left out are zero. */
  lanes(type: VectorType): CValue<VectorType> {
    const given = this.reader.list("}", () => this.on.implicit(this.assignment(), type.of));
    const values = given.filter(isScalar);
    return this.on.vectors.map("lanes", type, values, (l, ...all) => all[l]?.(0) ?? literalOf("0"));
  }

  /** One instruction of a processor, on lone values or on every lane. */
  execute({ mnemonic, meaning, bits, isMasked }: Named, args: readonly CValue[]): CValue {
    const { reader, on } = this;
    const [gives, ...takes] = [meaning.gives, ...meaning.takes].map(
      (name) => BASIC_TYPES.get(name) as Numeric,
    );
    const operands = isMasked ? args.slice(0, takes.length) : args;
    if (operands.length !== takes.length) reader.fail(`gives ${mnemonic} ${args.length} operands`);
    const compute = (values: readonly CValue[]): CValue<Numeric> => {
      const formula = new Reader(tokensOf(meaning.formula));
      values.forEach((value, i) => formula.declare("abcd"[i]!, value));
      return castTo(new Expressions(formula, on).sequence() as CValue<Numeric>, gives!);
    };
    const first = operands.find(isVector);
    if (!first) {
      const values = operands.map((operand, i) => on.implicit(operand, takes[i]!));
      return on.vectors.once(mnemonic, values as CValue<Numeric>[], compute);
    }
    const width = bits ?? 8 * bytesIn(first.type);
    const vectorOf = (of: Numeric): VectorType => ({ kind: "vector", of, lanes: width / of.bits });
    const type = vectorOf(gives!);
    const every = 2n ** BigInt(type.lanes) - 1n;
    if (isMasked && (BigInt(/^\d*/.exec(args.at(-1)!.js)![0]) & every) !== every)
      reader.fail(`masks some lanes of ${mnemonic}`);
    const vectors = operands.map((each, i) => on.cast(each, vectorOf(takes[i]!))).filter(isVector);
    return on.vectors.map(mnemonic, type, vectors, (l, ...lanes) =>
      compute(lanes.map((lane) => lane(l))),
    );
  }

  private conditional(): CValue {
    const condition = this.binary(0);
    if (!this.reader.takes("?")) return condition;
    const yes = this.sequence();
    this.reader.expect(":");
    const no = this.conditional();
    if (!isScalar(condition) || !isScalar(yes) || !isScalar(no))
      return this.reader.fail("chooses between what are not numbers");
    const type = commonType(yes.type, no.type);
    return {
      type,
      js: `(${condition.js} ? ${castTo(yes, type).js} : ${castTo(no, type).js})`,
    };
  }

  private binary(least: number): CValue {
    const { reader } = this;
    let left = this.unary();
    for (let level; (level = PRECEDENCE.get(reader.peek()!) ?? -1) >= least;)
      left = this.on.binary(left, reader.next(), this.binary(level + 1));
    return left;
  }

  private unary(): CValue {
    const { reader, on } = this;
    if (reader.takes("__extension__")) return this.unary();
    if (/^[-+~!*&]$/.test(reader.peek()!)) return on.unary(reader.next(), this.unary());
    if (reader.takes("sizeof")) {
      reader.expect("(");
      const type = reader.startsType() ? reader.baseType() : this.sequence().type;
      reader.expect(")");
      return { type: COUNT, js: String(bytesIn(type)) };
    }
    if (reader.peek() !== "(" || !reader.startsType(1)) return this.postfix(this.primary());
    reader.next();
    const type = reader.pointers(reader.baseType());
    reader.expect(")");
    return type.kind === "vector" && reader.takes("{")
      ? this.postfix(this.lanes(type))
      : on.cast(this.unary(), type);
  }

  /** `++` and `--` are read only as statements, where their value does not matter. */
  private postfix(value: CValue): CValue {
    const { reader, on } = this;
    if (reader.takes("[")) {
      const element = on.subscript(value, this.sequence());
      reader.expect("]");
      return this.postfix(element);
    }
    if (reader.peek() === "->" || reader.peek() === ".") {
      const struct = reader.next() === "." ? value.type : isPointer(value) ? value.type.to : VOID;
      const name = reader.next();
      const field = struct.kind === "struct" ? struct.fields.get(name) : undefined;
      return this.postfix(variable(`${value.js}._${name}`, field ?? reader.fail("names no field")));
    }
    if (reader.peek() !== "++" && reader.peek() !== "--") return value;
    const { js } = on.assign(value, on.binary(value, reader.next()[0]!, literalOf("1")));
    return { type: { kind: "void" }, js };
  }

  private primary(): CValue {
    const { reader } = this;
    const token = reader.next();
    if (/^\.?\d/.test(token)) return literalOf(token);
    if (token.startsWith('"')) return { type: VOID, js: token };
    if (token === "(") {
      const value = reader.takes("{") ? this.block() : this.sequence();
      reader.expect(")");
      return value;
    }
    if (reader.takes("(")) return this.call(token);
    if (CONSTANTS.has(token)) return { type: FLOAT, js: CONSTANTS.get(token)! };
    return reader.lookUp(token) ?? reader.fail(`does not declare ${token}`);
  }

  private call(name: string): CValue {
    const { reader, on } = this;
    if (name === "__builtin_convertvector") {
      const from = this.assignment();
      reader.expect(",");
      const type = reader.baseType();
      reader.expect(")");
      if (isVector(from) && type.kind === "vector") return on.vectors.copy(from, type);
      reader.fail("converts what is not a vector");
    }
    const args = reader.list(")", () => this.assignment());
    if (name === "__builtin_shufflevector") {
      const [a, b, ...picks] = args;
      const lanes = picks.map(({ js }) => Number(/-?\d+/.exec(js)));
      if (a && b && isVector(a) && isVector(b)) return on.vectors.shuffle(a, b, lanes);
      reader.fail("shuffles what is not a vector");
    }
    const { type, js } = reader.lookUp(name) ?? {};
    if (type?.kind !== "function") {
      const instruction = instructionCalled(name);
      if (instruction) return this.execute(instruction, args);
      return builtin(name, args, on) ?? reader.fail(`does not declare ${name}`);
    }
    if (args.length !== type.takes.length)
      reader.fail(`calls ${name} with ${args.length} arguments`);
    const passed = args.map((arg, i) => on.implicit(arg, type.takes[i]!));
    const list = passed.map((arg) => (isPointer(arg) ? `${arg.js}, ${arg.at}` : arg.js));
    return { type: type.returns, js: `${js}(${list.join(", ")})` };
  }
}
