import type { Slot, Sweep } from "../../plan/loops/program.ts";

/** Slots of one buffer that stay the same distance apart, so that one running index serves all. */
export function groupSlots(slots: readonly Slot[]): Slot[][] {
  const groups: Slot[][] = [];
  for (const slot of slots) {
    const group = groups.find(([first]) => movesWith(first!, slot));
    if (group) group.push(slot);
    else groups.push([slot]);
  }
  return groups;
}

export function movesWith(a: Slot, b: Slot): boolean {
  return a.buffer.name === b.buffer.name && a.at.movesWith(b.at);
}

/** Whether a load gives the same value all through the loops from `level` inwards. */
export function isInvariant(
  { loops, stores }: Sweep,
  { buffer, at }: Slot,
  level: number,
): boolean {
  return (
    loops.slice(level).every(({ counter }) => at.stride(counter) === 0) &&
    stores.every((store) => store.buffer.name !== buffer.name)
  );
}
