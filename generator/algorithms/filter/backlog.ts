import { derive, type Index } from "../../program/affine.ts";
import { copy, onto, planeLength, zeros } from "../../program/signals.ts";
import { ifAtMost, repeat, type Stage } from "../../program/stages.ts";
import type { Level } from "./level.ts";
import type { Channels } from "./state.ts";

/**
 * A long filter has many ages, and to sum them all as a block starts would stall that one call. But
 * all except the youngest two are known a block earlier, so the calls of that block share them out.
 */
export interface Backlog {
  /** Does the share of samples `from` … `to` − 1 in the next block's sum. */
  work(from: Index, to: Index): Stage[];
  /** Sums the level's products from age 0 or 1 on, with what was done ahead. */
  gather(youngest: Index): Stage[];
  /** For when the taps or the past have changed. */
  readonly discard: Stage[];
}

export function backlogOf(channels: Channels, level: Level): Backlog {
  const { block, bins, ages, held, sum } = level;
  const all = (youngest: Index): Stage[] => [level.gather(youngest, held.value)];
  if (ages <= 2) return { work: () => [], gather: all, discard: [] };

  const [ahead, isReady] = [channels.planes(planeLength(bins), 2), channels.cell()];
  const due = (samples: Index): Index =>
    derive("quotient", derive("times", derive("min", held.value, ages - 2), samples), block);
  return {
    work: (from, to) => [
      ...ifAtMost(from, 0, copy("clear", bins, zeros, ahead.set)),
      ...repeat(due(to).minus(due(from)), (i) => {
        const age = due(from).plus(i).plus(1);
        return copy("product", bins, level.product(age, age.plus(1)), onto(ahead));
      }),
      ...ifAtMost(block, to, [isReady.set(1)]),
    ],
    gather: (youngest) =>
      ifAtMost(isReady.value, 0, all(youngest), [
        level.gather(youngest, 1),
        ...copy("join", bins, ahead.get, onto(sum)),
        isReady.set(0),
      ]),
    discard: [isReady.set(0)],
  };
}
