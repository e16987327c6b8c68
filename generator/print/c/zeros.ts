import { statementsIn, type Instruction, type Subroutine } from "../../lower/code.ts";
import type { Buffer } from "../../program/buffers.ts";
import type { TableValues } from "./contents.ts";
import { usageOf } from "./usage.ts";
import { Tracer, type Caller } from "./walk.ts";

/** Slots `from` up to `to`. */
export type SlotRange = [from: number, to: number];

/**
 * For each scratch array, the span of the slots that are read before they are written. A kernel's
 * arrays start as zeros, but on the stack every call pays for that, so only these are cleared.
 */
export function spansToClear(
  body: Subroutine,
  scratch: readonly Buffer[],
  tables: ReadonlyMap<string, TableValues>,
): Map<string, SlotRange> {
  const spans = new Map<string, SlotRange>();
  const trace = (caller: Caller): void => {
    const written = new Map(scratch.map(({ name }) => [name, new Set<number>()]));
    const visit = (access: Instruction): void => {
      const slots = "slot" in access && written.get(access.slot.buffer.name);
      if (!slots) return;
      const [{ name }, first] = [access.slot.buffer, walk.valueOf(access.slot.at)];
      for (let slot = first; slot < first + ("count" in access ? access.count : 1); slot++) {
        if (access.op === "store") slots.add(slot);
        if (slots.has(slot)) continue;
        const [from, to] = spans.get(name) ?? [slot, slot];
        spans.set(name, [Math.min(from, slot), Math.max(to, slot + 1)]);
      }
    };
    const walk = new Tracer(structuredClone(new Map(tables)), () => visit, caller);
    walk.run(body.statements);
  };
  // A batch has a loop for each width of vector, and any of them may be the first to run.
  const all = [body, ...usageOf(body).callees].flatMap((each) => statementsIn(each.statements));
  const widths = new Set([1, ...all.flatMap((each) => ("type" in each ? each.type.lanes : []))]);
  const counts = body.integers.length > 0 ? widths : [0];
  const asksIfApart = all.some((each) => each.op === "if" && each.apart);
  for (const integers of scratch.length > 0 ? counts : [])
    for (const isInPlace of asksIfApart ? [false, true] : [false]) trace({ integers, isInPlace });
  for (const { name, length, positions } of scratch) if (positions) spans.set(name, [0, length]);
  return spans;
}
