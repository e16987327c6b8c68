import { remember } from "../arrays.ts";
import type { Buffer, Slot } from "./buffers.ts";
import type { Stage } from "./stages.ts";
import { buffersOf, mapSweeps } from "./walk.ts";

/**
 * Buffers of one name are one array, but two ways of one routine may fill a table differently. This
 * gives a function that renames, in the stages of a second way, each table that may clash with `first`.
 * What a setup computes cannot be compared, so its table is always renamed.
 */
export function apartFrom(
  first: readonly Stage[],
  suffix: string,
): (stages: readonly Stage[]) => Stage[] {
  const taken = new Map(buffersOf(first).map((buffer) => [buffer.name, buffer]));
  const clashes = ({ name, table, setup, positions }: Buffer): boolean => {
    if (setup) return true;
    const other = taken.get(name);
    return other !== undefined && !positions && textOf(table) !== textOf(other.table);
  };
  const own = new Map<string, Buffer>();
  const renamed = (buffer: Buffer): Buffer => {
    if (own.has(buffer.name)) return own.get(buffer.name)!;
    if (!buffer.table && !buffer.setup) return buffer;
    if (!clashes(buffer)) return remember(own, buffer.name, () => buffer);
    // A setup stores into its own table, so that must be known by then.
    const setup: Stage[] | undefined = buffer.setup && [];
    own.set(buffer.name, { ...buffer, name: buffer.name + suffix, setup });
    setup?.push(...apart(buffer.setup!));
    return own.get(buffer.name)!;
  };
  const moved = (slots: readonly Slot[]): Slot[] =>
    slots.map((slot) => ({ ...slot, buffer: renamed(slot.buffer) }));
  const apart = (stages: readonly Stage[]): Stage[] =>
    mapSweeps(stages, (sweep) => ({
      ...sweep,
      loads: moved(sweep.loads),
      stores: moved(sweep.stores),
    }));
  return apart;
}

function textOf(table: Buffer["table"]): string | undefined {
  return JSON.stringify(table, (_, value) => (typeof value === "bigint" ? String(value) : value));
}
