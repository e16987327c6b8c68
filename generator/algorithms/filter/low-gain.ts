import { derive, Index, lookup } from "../../program/affine.ts";
import { isInRegisters, type Slot } from "../../program/buffers.ts";
import type { Machine } from "../../program/machine.ts";
import { ifAtMost, repeat, type Stage } from "../../program/stages.ts";
import { mapSweeps } from "../../program/walk.ts";
import { cellsOfSource } from "../cells.ts";
import { outputsInLanes, placeOf, type Place, type Sliding } from "../convolution/slide.ts";
import type { State } from "./state.ts";

// In q31, a sum of products needs more than 64 bits unless the sizes of the taps add up to less than
// 2. Most filters' do, so the sum is taken when the taps are set, and picks a path twice as fast.

/** Just under 2, which leaves room for rounding. */
const LOW_GAIN = 1.98;

/** Each tap counts as the next whole number of these parts of full scale. Even a 16-bit int holds that. */
const PARTS = 2 ** 14;

export interface LowGain {
  /** After the taps have changed. */
  readonly prepare: readonly Stage[];
  run(count: Index, place: Place): Stage[];
}

/** For a filter whose taps are in its state. Undefined where it would gain nothing. */
export function lowGainPath(machine: Machine, state: State, sliding: Sliding): LowGain | undefined {
  const { length, parts, taps } = sliding;
  if (machine.element !== "q31" || machine.multiplier === "narrow" || parts > 1 || length >= PARTS)
    return undefined;
  const gain = state.cell();
  const addTap = (t: Index): Stage[] => {
    const { buffer, at } = cellsOfSource(taps)(t)[0]!;
    const tap = derive("quotient", lookup(buffer, at), 2 ** 31 / PARTS);
    return [
      gain.set(
        gain.value
          .plus(derive("max", tap, 0).times(2))
          .minus(tap)
          .plus(1),
      ),
    ];
  };

  // Its sums take half as many registers.
  const across = 2 * machine.runningSums!.across;
  const [short, long] = [
    outputsInLanes(machine, sliding, across, 1),
    outputsInLanes(machine, sliding, 1, 1),
  ];
  const bounded = (slot: Slot): Slot =>
    isInRegisters(slot.buffer)
      ? { ...slot, buffer: { ...slot.buffer, name: "shortSum", most: LOW_GAIN } }
      : slot;
  return {
    prepare: [gain.set(0), ...repeat(length, addTap)],
    run(count, place) {
      const trips = derive("quotient", count, across);
      const fast = mapSweeps(short.run(trips, place), (sweep) => ({
        ...sweep,
        loads: sweep.loads.map(bounded),
        stores: sweep.stores.map(bounded),
      }));
      const done = trips.times(across);
      const rest = long.run(count.minus(done), placeOf(sliding, place, done));
      return ifAtMost(Math.floor(LOW_GAIN * PARTS), gain.value, long.run(count, place), [
        ...fast,
        ...rest,
      ]);
    },
  };
}
