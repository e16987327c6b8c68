import type { Expressions } from "./expressions.ts";
import { instructionInAssembly } from "./instructions.ts";
import { isVector } from "./operations.ts";
import type { Reader } from "./reader.ts";
import { literalOf } from "./scalars.ts";
import { bytesIn, type CValue } from "./types.ts";

/** An AVR fills one register after another, each with the next byte that Z points to. */
const READS_PROGRAM_MEMORY =
  /^\.set (\w+), %r0; \.rept %(\d); lpm \1, Z\+; \.set \1, \1 \+ 1; \.endr$/;

interface Operand {
  readonly constraint: string;
  readonly value: CValue;
}

/**
 * An `__asm__` statement of one instruction, or of none, which only hides a value from the compiler.
 * An instruction with one source too few also reads its result, as its first operand.
 */
export function assembly(reader: Reader, expressions: Expressions): string {
  const { on } = expressions;
  if (!reader.takes("volatile")) reader.takes("__volatile__");
  reader.expect("(");
  const text = reader.next().slice(1, -1);
  const operands: Operand[] = [];
  while (reader.takes(":") || reader.takes(",")) {
    const constraint = reader.peek()!.startsWith('"') ? reader.next().slice(1, -1) : "";
    if (reader.peek() === "(")
      operands.push({ constraint, value: reader.bracketed(() => expressions.sequence()) });
  }
  reader.expect(")");
  reader.expect(";");
  const numbered = (i: string): Operand =>
    operands[Number(i)] ?? reader.fail(`has no operand ${i}`);

  // An input with a digit for its constraint starts in that output's register.
  const ties = operands
    .filter(({ constraint }) => /^\d$/.test(constraint))
    .map(({ constraint, value }) => `${on.assign(numbered(constraint).value, value).js};`);
  const [, , count] = READS_PROGRAM_MEMORY.exec(text.replaceAll("\\n", "; ")) ?? [];
  if (count !== undefined) {
    const [{ value: to }, from] = [numbered("0"), numbered("1")];
    if (from.constraint !== "+z" || numbered(count).value.js !== String(bytesIn(to.type)))
      reader.fail("does not read one whole value from program memory");
    return `${on.assign(to, on.unary("*", from.value)).js};`;
  }
  const [mnemonic, ...words] = text.replace(", asr ", ", ").match(/[%#]?[\w.]+/g) ?? [];
  if (mnemonic === undefined) return `{ ${ties.join(" ")} }`;

  const values = words.map((word) =>
    word.startsWith("%") ? numbered(word.replace(/\D/g, "")).value : literalOf(word.slice(1)),
  );
  // x86's assembly, as GCC writes it, has the result last. Arm's has it first.
  if (values.some(isVector)) values.reverse();
  const instruction = instructionInAssembly(mnemonic);
  const [result, ...sources] = values as [CValue, ...CValue[]];
  const accumulates = sources.length < instruction.meaning.takes.length;
  const value = expressions.execute(instruction, accumulates ? values : sources);
  return `{ ${ties.join(" ")} ${on.assign(result, on.cast(value, result.type)).js}; }`;
}
