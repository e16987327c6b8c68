import { statementsIn, type Register, type Subroutine } from "../../lower/code.ts";
import { grouped } from "../../messages.ts";
import { ELEMENT_BYTES } from "../../program/ports.ts";
import type { Unit } from "./unit.ts";
import { usageOf } from "./usage.ts";

/** What a caller may take for granted, in bytes. Some threads start with only twice as much. */
export const USUAL_STACK = 64 * 1024;

/** A frame's return address, saved registers, pointers and alignment. */
const FRAME = 512;

/** Compilers do not reuse every slot that they could. */
const SLOTS_PER_VALUE = 2;

/** The bytes of stack that a function needs. With no struct, its scratch arrays are there too. */
export function stackOf(body: Subroutine, hasStruct: boolean, unit: Unit): number {
  const { arrays, written } = usageOf(body);
  const scratch = hasStruct ? [] : arrays.filter(({ role, name }) => !role && written.has(name));
  return scratch.reduce(
    (sum, buffer) => sum + unit.roomFor(buffer) * unit.bytesOf(buffer),
    framesOf(body),
  );
}

export function stackNotes(bytes: number): string[] {
  if (bytes <= USUAL_STACK) return [];
  return [`It needs up to ${grouped(Math.ceil(bytes / 1024))} KiB of stack.`];
}

/** The values that it holds at once, which may all be spilt, and then its deepest chain of calls. */
function framesOf({ statements }: Subroutine): number {
  const live = new Map<Register, number>();
  const all = statementsIn(statements);
  const sizes = new Map(
    all.flatMap((each) =>
      "to" in each ? [[each.to, each.type.lanes * (ELEMENT_BYTES[each.type.element] ?? 8)]] : [],
    ),
  );
  const callees = new Set<Subroutine>();
  let [bytes, most] = [0, 0];
  for (const statement of all.reverse()) {
    if (statement.op === "call") callees.add(statement.callee);
    if ("to" in statement) bytes -= live.get(statement.to) ?? 0;
    for (const register of "args" in statement ? statement.args : []) {
      if (live.has(register)) continue;
      live.set(register, sizes.get(register) ?? 0);
      most = Math.max(most, (bytes += live.get(register)!));
    }
  }
  return FRAME + SLOTS_PER_VALUE * most + Math.max(0, ...[...callees].map(framesOf));
}
