import { isWord } from "../../program/ports.ts";
import { lookedUp } from "../../program/walk.ts";
import { statementsIn, type Code, type Statement } from "../code.ts";
import { indicesOf } from "../subroutines.ts";

/** What every printer of words spells with no branch, no division and no index by its operands. */
const STEADY: ReadonlySet<string> = new Set([
  ...["constant", "load", "splat", "store", "shuffle", "add", "subtract", "and", "shift"],
  ...["multiply", "high", "roughHigh", "partial", "addLow52", "high52", "below", "minimum"],
]);

/** Whether a kernel promises constant time: it takes machine words, and computes in them. */
export function isConstantTime({ program, element }: Code): boolean {
  return isWord(program.domain.type) && isWord(element);
}

/**
 * Throws if such a kernel could take a path, or touch an address, that depends on its data. Loops,
 * branches and addresses read only indices, so it is enough that no value can become an index.
 */
export function checkConstantTime(code: Code): void {
  if (!isConstantTime(code)) return;
  for (const { name, statements } of [...code.bodies.values(), ...code.subroutines])
    for (const statement of statementsIn(statements)) {
      const leak = leakIn(statement);
      if (leak) throw new Error(`${name} would not be constant-time: it ${leak}`);
    }
}

function leakIn(statement: Statement): string | undefined {
  const read = indicesOf(statement)
    .flatMap(lookedUp)
    .find(({ positions }) => !positions);
  if (read) return `takes an index from the values in ${read.name}`;
  if (!("type" in statement)) return undefined;
  if (statement.op === "store" && statement.slot.buffer.positions)
    return `stores a value among the indices in ${statement.slot.buffer.name}`;
  const { op, type } = statement;
  return STEADY.has(op) && isWord(type.element) ? undefined : `has ${op} on ${type.element}`;
}
