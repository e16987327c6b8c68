import type { Index } from "./affine.ts";
import type { StoredType } from "./ports.ts";
import type { Stage } from "./stages.ts";
import type { Table } from "./tables.ts";

/** An array. Buffers of one name are one array. */
export interface Buffer {
  readonly name: string;
  readonly length: number;
  /**
   * Who passes it in: the caller, a filter that it is the state of, or the exported function, which
   * makes a local one for each call. Without a role it is the kernel's own: made once, as zeros.
   * A buffer of "registers" holds running sums between the sweeps of one procedure. Each of those
   * sweeps reaches it at constants plus a lane, and has one vector, or one value, to a trip.
   */
  readonly role?: "input" | "output" | "state" | "local" | "registers";
  /** What it holds, if not the kernel's own type: see Port.element. Fixed point sets it in lowering. */
  readonly element?: StoredType;
  /** It holds complex values, and a sweep lists each imaginary part just after its real part. */
  readonly pairs?: boolean;
  /** For sums in fixed point: a bound on their size, of which a branch has made sure. */
  readonly most?: number;
  /** It holds 32-bit integers for `lookup`, and not values. */
  readonly positions?: boolean;
  /** What it is filled with, before the first call. */
  readonly table?: Table;
  /** Stages that compute it, before the first call. */
  readonly setup?: readonly Stage[];
}

export interface Slot {
  readonly buffer: Buffer;
  readonly at: Index;
}

/** Whether it is one of the caller's arrays. */
export function isPort({ role }: Buffer): boolean {
  return role === "input" || role === "output";
}

export function isInRegisters({ role }: Buffer): boolean {
  return role === "registers";
}

/** Whether two slots are in one buffer, and stay the same distance apart. */
export function moveTogether(a: Slot, b: Slot): boolean {
  return a.buffer.name === b.buffer.name && a.at.movesWith(b.at);
}

/** Slots that move together, so that one running position serves each group. */
export function groupSlots(slots: readonly Slot[]): Slot[][] {
  const groups: Slot[][] = [];
  for (const slot of slots) {
    const group = groups.find(([first]) => moveTogether(first!, slot));
    if (group) group.push(slot);
    else groups.push([slot]);
  }
  return groups;
}

/** Each buffer once, in the order first met. */
export function distinct(buffers: readonly Buffer[]): Buffer[] {
  return [...new Map(buffers.map((buffer) => [buffer.name, buffer])).values()];
}

/** A table of positions for `lookup`, such as a permutation. */
export function positionTable(name: string, values: readonly number[]): Buffer {
  return { name, length: values.length, positions: true, table: { rule: "positions", values } };
}
