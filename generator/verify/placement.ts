import { times } from "../arrays.ts";
import { arraysOf, type Layout } from "../program/layout.ts";
import { type Port, slots } from "../program/ports.ts";
import { type Elements, elementsIn } from "./elements.ts";
import type { Passed, Slots } from "./runner.ts";
import { dirty, sliced } from "./subject.ts";

/** Offsets and strides. Ports take them in turn, so no two of a call have the same. */
const SPACINGS = [
  [1, 2],
  [3, 3],
  [0, 1],
] as const;

/** A copy of a port's slots in the job's layout. `turn` picks the spacing. */
export function place<T>(
  port: Port,
  values: Slots,
  layout: Layout,
  elements: Elements<T>,
  turn: number,
): Passed {
  const count = arraysOf(port, layout).length;
  if (count === 1 && !layout.strided) return { arrays: [sliced(values)], spacing: [] };
  const spacing = layout.strided ? SPACINGS[turn % SPACINGS.length]! : ([] as const);
  const [offset = 0, stride = 1] = spacing;
  const arrays = times(count, () =>
    dirty(elementsIn(port, elements), offset + (stride * slots(port)) / count),
  );
  visit(port, { arrays, spacing }, (array, at, slot) => (array[at] = values[slot]));
  return { arrays, spacing };
}

/** The slots that these arguments hold. */
export function slotsIn<T>(port: Port, passed: Passed, elements: Elements<T>): Slots {
  if (passed.arrays.length === 1 && passed.spacing.length === 0) return passed.arrays[0]!;
  const values = elementsIn(port, elements).array(slots(port));
  visit(port, passed, (array, at, slot) => (values[slot] = array[at]));
  return values;
}

function visit(
  port: Port,
  { arrays, spacing: [offset = 0, stride = 1] }: Passed,
  act: (array: Slots, at: number, slot: number) => void,
): void {
  const parts = port.complex ? 2 : 1;
  const width = parts / arrays.length;
  for (let part = 0; part < parts; part++) {
    const array = arrays[part % arrays.length]!;
    for (let j = 0; j < port.length; j++)
      act(array, offset + j * stride * width + (part % width), j * parts + part);
  }
}
