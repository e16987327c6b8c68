import { Index, type Variable } from "../program/affine.ts";
import { groupSlots, isInRegisters, type Slot } from "../program/buffers.ts";
import type { Statement } from "./code.ts";
import type { Frame } from "./frame.ts";

/**
 * The body of a loop, with a pointer for each group of slots that move together. Compilers for small
 * cores would otherwise work out the address of each slot apart, and run out of registers.
 */
export function throughPointers(statements: readonly Statement[], frame: Frame): Statement[] {
  const moving = statements.flatMap((each) =>
    "slot" in each && !isInRegisters(each.slot.buffer) && each.slot.at.constant === undefined
      ? each.slot
      : [],
  );
  const [lets, placed] = [[] as Statement[], new Map<Slot, Slot>()];
  for (const group of groupSlots(moving)) {
    if (group.length < 2) continue;
    const lowest = group.reduce((a, b) => (b.at.offset < a.at.offset ? b : a));
    const variable: Variable = frame.variable("at", lowest.buffer);
    lets.push({ op: "let", variable, value: lowest.at });
    for (const slot of group)
      placed.set(slot, {
        ...slot,
        at: Index.variable(variable).plus(slot.at.offset - lowest.at.offset),
      });
  }
  return [
    ...lets,
    ...statements.map((each) =>
      "slot" in each ? { ...each, slot: placed.get(each.slot) ?? each.slot } : each,
    ),
  ];
}
