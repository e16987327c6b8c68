import { ORIGIN } from "../../../program/affine.ts";
import type { Signal } from "../../../program/signals.ts";
import { newVersion } from "../../../program/versions.ts";
import type { Cells } from "../../cells.ts";

/**
 * An array that passes overwrite in turn. Each call gives a new version of it, for what one pass
 * hands to the next, so that fixed point can scale each pass apart.
 */
export type Parking = () => Signal;

/** Two neighbouring real elements as one complex element. */
export function inPairs(cells: Cells): Cells {
  return (j) => [...cells(j.times(2)), ...cells(j.times(2).plus(1))];
}

/** The slots of an array with no gaps, each as a real element. */
export function slotBySlot(cells: Cells): Cells {
  const { buffer, at } = cells(ORIGIN)[0]!;
  return (i) => [{ buffer, at: at.plus(i) }];
}

export function signalIn(cells: Cells): Signal {
  return {
    get: (g, i) => cells(i).map(({ buffer, at }) => g.load(buffer, at)),
    set: (g, i, z) => cells(i).forEach(({ buffer, at }, p) => g.store(buffer, at, z[p] ?? 0)),
  };
}

/** `pairs` promises that each real part is loaded and stored just before its imaginary part. */
export function parkingIn(cells: Cells, pairs = true): Parking {
  return () => {
    const version = {};
    return signalIn((i) =>
      cells(i).map(({ buffer, at }) => ({ buffer: { ...newVersion(buffer, version), pairs }, at })),
    );
  };
}
