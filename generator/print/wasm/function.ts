import { chunk } from "../../arrays.ts";
import {
  elementOf,
  type Code,
  type Instruction,
  type Statement,
  type Subroutine,
} from "../../lower/code.ts";
import { variableFor, variablesIn } from "../../lower/registers.ts";
import { Index, type Formula, type Variable } from "../../program/affine.ts";
import type { Buffer, Slot } from "../../program/buffers.ts";
import { bytesOf } from "./memory.ts";
import { fromPixels, toPixels } from "./pixels.ts";
import { printComputation } from "./vectors.ts";

/** What a function needs from the module around it. */
export interface Surroundings {
  readonly code: Code;
  /** Of the kernel's own arrays. The others are parameters. */
  readonly addresses: ReadonlyMap<string, number>;
  constant(bytes: Uint8Array, meaning: string): string;
}

export function indent(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

const get = (name: string | undefined): string => `(local.get $${name})`;
const set = (name: string | undefined, value: string): string => `(local.set $${name} ${value})`;
const i32 = (value: number): string => `(i32.const ${value})`;
const increase = ({ name }: Variable, by: number): string =>
  set(name, `(i32.add ${get(name)} ${i32(by)})`);

/** The text of one function. Arrays and pointers are addresses in bytes. */
export class FunctionPrinter {
  private readonly locals: string[] = [];

  constructor(private readonly around: Surroundings) {}

  /** `head` is its name, or its export. */
  print(head: string, { arrays, integers, statements }: Subroutine): string {
    const parameters = [...arrays, ...integers].map(({ name }) => ` (param $${name} i32)`);
    for (const [name] of variablesIn(statements)) this.local(name, "v128");
    const lines = this.block(statements);
    const declarations = chunk(this.locals, 6).map((some) => some.join(" "));
    return `${[`(func ${head}${parameters.join("")}`, ...indent(indent([...declarations, ...lines]))].join("\n")}\n  )`;
  }

  private local(name: string | undefined, type = "i32"): string {
    this.locals.push(`(local $${name} ${type})`);
    return name!;
  }

  private block(statements: readonly Statement[]): string[] {
    return statements.flatMap((statement) => this.statement(statement));
  }

  private statement(statement: Statement): string[] {
    switch (statement.op) {
      case "fence":
        return [];
      case "let": {
        const {
          variable: { name, into },
          value,
        } = statement;
        if (!into) return [set(this.local(name), this.integer(value))];
        return [
          `${set(this.local(name), this.address({ buffer: into, at: value }))} ;; ${into.name}`,
        ];
      }
      case "assign":
        return [`(i32.store ${this.address(statement)} ${this.integer(statement.value)})`];
      case "for": {
        const { counter, count, step, body } = statement;
        const done = `(br_if 1 (i32.ge_s ${get(counter.name)} ${this.integer(count)}))`;
        const inside = [done, ...this.block(body), increase(counter, step), "(br 0)))"];
        return [set(this.local(counter.name), i32(0)), "(block (loop", ...indent(inside)];
      }
      case "walk": {
        const { count, step, moves, body } = statement;
        const left = this.local(`left${this.locals.length}`);
        const again = `(br_if 0 (i32.gt_s (local.tee $${left} (i32.sub ${get(left)} ${i32(step)})) ${i32(0)})))`;
        const moved = moves.map(([pointer, by]) =>
          increase(pointer, by * this.bytes(pointer.into!)),
        );
        const loop = ["(loop", ...indent([...this.block(body), ...moved, again])];
        const guarded = [`(if (i32.gt_s ${get(left)} ${i32(0)}) (then`, ...indent(loop), "))"];
        return [set(left, this.integer(count)), ...(count.constant === undefined ? guarded : loop)];
      }
      case "if": {
        const { a, b, body, otherwise } = statement;
        const head = `(if (i32.le_s ${this.integer(a)} ${this.integer(b)}) (then`;
        const rest = (): string[] =>
          otherwise.length > 0 ? [") (else", ...indent(this.block(otherwise))] : [];
        return [head, ...indent(this.block(body)), ...rest(), "))"];
      }
      case "call": {
        const { callee, values } = statement;
        const args = [
          ...callee.arrays.map(({ name }) => get(name)),
          ...values.map((value) => this.integer(value)),
        ];
        return [`(call ${[`$${callee.name}`, ...args].join(" ")})`];
      }
      case "store":
        return this.store(statement);
      default:
        return [set(this.local(`v${statement.to}`, "v128"), this.value(statement))];
    }
  }

  /** A load takes a whole vector, however few lanes it needs: the memory has room for that. */
  private value(instruction: Exclude<Instruction, { op: "store" }>): string {
    const variable = "slot" in instruction && variableFor(instruction.slot);
    if (variable) return get(variable);
    if ("slot" in instruction && instruction.slot.buffer.element) {
      const load = instruction.op === "load" ? "load32_zero" : "load8_splat";
      return fromPixels(
        `(v128.${load} ${this.operand(instruction.slot).join(" ")})`,
        instruction.type,
      );
    }
    if ("slot" in instruction && this.isNarrow(instruction)) {
      const load = instruction.op === "load" ? "load64_zero" : "load16_splat";
      return `(i32x4.extend_low_i16x8_u (v128.${load} ${this.operand(instruction.slot).join(" ")}))`;
    }
    if (instruction.op === "load") return `(v128.load ${this.operand(instruction.slot).join(" ")})`;
    if (instruction.op === "splat")
      return `(v128.load${8 * this.bytes(instruction.slot.buffer)}_splat ${this.operand(instruction.slot).join(" ")})`;
    const operands = instruction.args.map((arg) => get(`v${arg}`));
    return printComputation(instruction, instruction.type, operands, this.around.constant);
  }

  /** Some lanes go in as few pieces as have an instruction: 1, 2, 4 or 8 bytes each. */
  private store(instruction: Extract<Instruction, { op: "store" }>): string[] {
    const { slot, first, count, args, type } = instruction;
    if (variableFor(slot)) return [set(variableFor(slot), get(`v${args[0]}`))];
    const [[offset, base], value] = [this.operand(slot), get(`v${args[0]}`)];
    const isNarrow = this.isNarrow(instruction);
    const vector = slot.buffer.element
      ? toPixels(value, type, this.around.constant)
      : isNarrow
        ? `(i16x8.narrow_i32x4_u ${value} ${value})`
        : value;
    if (count === type.lanes && !isNarrow) return [`(v128.store ${offset} ${base} ${vector})`];
    const piece = 2 ** Math.floor(Math.log2(count));
    const head = `(v128.store${8 * piece * this.bytes(slot.buffer)}_lane ${offset} ${first / piece} ${base} ${vector})`;
    if (piece === count) return [head];
    const rest = {
      slot: { ...slot, at: slot.at.plus(piece) },
      first: first + piece,
      count: count - piece,
    };
    return [head, ...this.store({ ...instruction, ...rest })];
  }

  /** Whether it moves values that are narrower in memory than in a register. */
  private isNarrow({ slot, type }: Extract<Instruction, { slot: Slot }>): boolean {
    return this.bytes(slot.buffer) < bytesOf(type.element);
  }

  private bytes(buffer: Buffer): number {
    return bytesOf(elementOf(buffer, this.around.code));
  }

  /** An address as a load or a store takes it. Its offset is unsigned, and its base cannot wrap. */
  private operand({ buffer, at }: Slot): [offset: string, base: string] {
    const isPointed = [...at.strides.keys()].some(({ into }) => into);
    const offset = isPointed && at.offset > 0 ? at.offset : 0;
    return [
      `offset=${offset * this.bytes(buffer)}`,
      this.address({ buffer, at: at.plus(-offset) }),
    ];
  }

  private address({ buffer, at }: Slot): string {
    const pointer = [...at.strides.keys()].find(({ into }) => into);
    const rest = (pointer ? at.minus(Index.variable(pointer)) : at).times(this.bytes(buffer));
    const start = this.around.addresses.get(buffer.name);
    if (!pointer && start !== undefined)
      return this.integer(rest.plus(start), "(global.get $base)");
    return this.integer(rest, get((pointer ?? buffer).name));
  }

  private integer({ offset, strides }: Index, ...more: string[]): string {
    const terms = [...strides].map(([{ name, formula }, by]) => {
      const value = formula ? this.formula(formula) : get(name);
      return by === 1 ? value : `(i32.mul ${value} ${i32(by)})`;
    });
    const all = [...more, ...terms];
    if (offset !== 0 || all.length === 0) all.push(i32(offset));
    return all.reduce((sum, term) => `(i32.add ${sum} ${term})`);
  }

  private formula(of: Formula): string {
    if (of.op === "lookup") return `(i32.load ${this.address({ buffer: of.buffer, at: of.a })})`;
    const both = `${this.integer(of.a)} ${this.integer(of.b)}`;
    if (of.op === "min" || of.op === "max")
      return `(select ${both} (i32.${of.op === "min" ? "lt" : "gt"}_s ${both}))`;
    return `(i32.${{ times: "mul", quotient: "div_u", remainder: "rem_u" }[of.op]} ${both})`;
  }
}
