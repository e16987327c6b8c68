import { remember } from "../arrays.ts";
import { Index, substitution, variablesOf } from "./affine.ts";
import type { Buffer, Slot } from "./buffers.ts";
import type { Stage } from "./stages.ts";
import { mapSweeps, slotsOf, sweepsOf } from "./walk.ts";

/**
 * Runs the stages of `count` independent items together: the loop over items goes inside every
 * sweep, where it can fill the lanes. Each work array gets `width` copies, slot by slot, so `count`
 * may be at most that. Items are numbered from `first`.
 */
export function sideBySide(
  first: Index | number,
  count: Index | number,
  width: number,
  stagesOf: (item: Index) => Stage[],
): Stage[] {
  const item = {};
  const stages = stagesOf(Index.variable(item));
  const sweeps = sweepsOf(stages);
  const followsItem = ({ at }: Slot): boolean => variablesOf(at).includes(item);
  const shared = new Set(
    sweeps
      .flatMap(slotsOf)
      .filter(followsItem)
      .map(({ buffer }) => buffer.name),
  );
  const written = new Set(sweeps.flatMap(({ stores }) => stores.map(({ buffer }) => buffer.name)));

  const copies = new Map<string, Buffer>();
  const copiesOf = ({ name, length }: Buffer): Buffer =>
    remember(copies, name, () => ({ name: `${name}By${width}`, length: length * width }));
  return mapSweeps(stages, (sweep) => {
    const counter = {};
    const own = Index.of(count).constant === 1 ? Index.of(0) : Index.variable(counter);
    const numbered = substitution((variable) => (variable === item ? own.plus(first) : undefined));
    const moved = ({ buffer, at }: Slot): Slot =>
      written.has(buffer.name) && !shared.has(buffer.name)
        ? { buffer: copiesOf(buffer), at: at.times(width).plus(own) }
        : { buffer, at: numbered(at) };
    const loops =
      own.constant === 0 ? sweep.loops : [...sweep.loops, { counter, count: Index.of(count) }];
    const [loads, stores] = [sweep.loads.map(moved), sweep.stores.map(moved)];
    return { ...sweep, loops, loads, stores, packing: undefined };
  });
}
