import { Complex } from "../../algebra/complex.ts";
import { gcd } from "../../algebra/integers.ts";
import { times } from "../../arrays.ts";
import { derive, type Index } from "../../program/affine.ts";
import type { Machine } from "../../program/machine.ts";
import { copy, slice, zeros, type Source } from "../../program/signals.ts";
import { sweep, type Stage } from "../../program/stages.ts";
import { knownTaps, tapsTable } from "../convolution/taps.ts";
import type { Filter } from "./filter.ts";
import type { State } from "./state.ts";

/** A change of rate in its lowest terms. Where they shared a factor, only taps at its multiples meet a sample. */
export interface Ratio {
  readonly up: number;
  readonly down: number;
  readonly shared: number;
  /** The most taps that one output takes. */
  readonly terms: number;
}

export function ratioOf({ rate = { up: 1, down: 1 }, taps }: Pick<Filter, "rate" | "taps">): Ratio {
  const shared = gcd(rate.up, rate.down);
  return {
    up: rate.up / shared,
    down: rate.down / shared,
    shared,
    terms: Math.ceil(taps / rate.up),
  };
}

/** The taps as a row for each phase: h[phase + t·up] for each t, last first. */
export interface Phases {
  readonly values: Source;
  /** Whether they can fold into the code. */
  readonly areConstants: boolean;
  /** Takes up the first `count` taps of h. The rest are zeros. */
  prepare(h: Source, count: Index): Stage[];
}

/** Rows of this length, which start with zeros where they have fewer taps. */
export function phasesOf({ small }: Machine, filter: Filter, state: State, length: number): Phases {
  const [{ known, parts }, { up, shared }] = [filter, ratioOf(filter)];
  if (known) {
    const at = (i: number): number => Math.floor(i / length) + up * (length - 1 - (i % length));
    const rows = times(up * length, (i) => known[shared * at(i)] ?? Complex.ZERO);
    // On a small core, a table takes less room than code for each tap.
    return {
      values: (small ? tapsTable : knownTaps)(rows, parts),
      areConstants: !small && up === 1,
      prepare: () => [],
    };
  }
  const rows = state.planes(up * length, parts);
  const position = (j: Index): Index =>
    up === 1
      ? j.before(length - 1)
      : derive("remainder", j, up)
          .times(length)
          .plus(derive("quotient", j, up).before(length - 1));
  return {
    values: rows.get,
    areConstants: false,
    prepare: (h, count) => [
      ...copy("clear", up * length, zeros, rows.set),
      ...sweep(
        "arrange",
        [shared === 1 ? count : derive("quotient", count.plus(shared - 1), shared)],
        (g, j) => rows.set(g, position(j), slice(h, 0, shared)(g, j)),
      ),
    ],
  };
}
