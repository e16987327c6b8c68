import type { Planner } from "../../model/loops.ts";
import { derive, type Index } from "../../program/affine.ts";
import {
  add,
  copy,
  multiply,
  onto,
  planeLength,
  planes,
  reading,
  scaledBy,
  slice,
  view,
  type Signal,
  type Sink,
  type Source,
} from "../../program/signals.ts";
import { call, ifAtMost, procedure, repeat, type Stage } from "../../program/stages.ts";
import { spectralOf } from "../convolution/spectral.ts";
import type { Cell, Channels } from "./state.ts";

/**
 * Convolution in blocks of one length: the spectra of the latest blocks of input, in a ring, and of
 * the taps that each age of block meets. The current block has age 0.
 */
export interface Level {
  readonly block: number;
  readonly bins: number;
  readonly ages: number;
  /** How many earlier blocks count. Setting it to 0 starts the level afresh. */
  readonly held: Cell;
  /** The spectrum of the response, while it is summed. */
  readonly sum: Signal;
  /** Transforms the taps. They follow a block of zeros. */
  prepare(padded: Source): Stage[];
  /** Transforms the current block. */
  take(samples: Source): Stage[];
  /** The block of one age times the taps of another. */
  product(age: Index, tapsAge: Index): Source;
  /** Sums the products of these ages. */
  gather(youngest: Index | number, oldest: Index | number): Stage;
  /** Gives the samples that the sum stands for. */
  give(to: Sink): Stage[];
  /** Makes the current block an earlier one. */
  readonly advance: Stage[];
}

/** A level whose blocks have this length, for the first `span` taps. */
export function levelOf(
  planner: Planner,
  channels: Channels,
  block: number,
  span: number,
  parts: number,
): Level {
  const { state } = channels;
  const { bins, unscale, forward, inverse } = spectralOf(planner, 2 * block, parts);
  const [ages, plane] = [Math.ceil((span - 1) / block) + 1, state.roomFor(planeLength(bins))];
  // As a formula, the start reaches a sweep as one integer, which spares each load an addition.
  const spectra =
    (start: Index | number) =>
    (i: Index): Signal =>
      view(state.samples, 2, 1, plane, derive("max", i.times(2 * plane).plus(start), 0));
  const inputs = spectra(channels.reserve(ages * 2 * plane));
  const filters = spectra(state.reserve(ages * 2 * plane).start);
  const [slot, held] = [channels.cell(), channels.cell()];
  // Only the first half of `window` is ever written, so the second stays zeros.
  const window = planes(`window${block}`, 2 * block, parts);
  const frame = planes(`frame${block}`, 2 * block, parts);
  const sum = planes(`sum${block}`, bins, 2);

  const product: Level["product"] = (age, tapsAge) => {
    const x = inputs(derive("remainder", slot.value.plus(ages).minus(age), ages));
    const h = filters(tapsAge);
    return (g, k) => multiply(g, x.get(g, k), h.get(g, k));
  };
  const take = procedure(`take${block}`, [], () => forward(window.get, inputs(slot.value).set));
  const give = procedure(`give${block}`, [], () => inverse(sum.get, frame.set));
  // Two ages to a sweep halve the traffic of the sum.
  const pair = (age: Index): Source => {
    const [younger, older] = [product(age, age), product(age.plus(1), age.plus(1))];
    return (g, k) => add(g, younger(g, k), older(g, k));
  };
  const gather = procedure(`gather${block}`, ["youngest", "oldest"], (youngest, oldest) => {
    const more = oldest.minus(youngest);
    const [one, two] = [product(youngest, youngest), pair(youngest)].map((first) =>
      copy("product", bins, first, sum.set),
    );
    return [
      ...ifAtMost(derive("remainder", more, 2), 0, one!, two),
      ...repeat(derive("quotient", more, 2), (i) =>
        copy("product", bins, pair(oldest.minus(i.times(2).plus(1))), onto(sum)),
      ),
    ];
  });
  return {
    ...{ block, bins, ages, held, sum, product },
    prepare: (padded) =>
      repeat(ages, (age) => {
        const taps = reading(slice(padded, age.times(block)), scaledBy(unscale));
        return [
          ...copy("scale", 2 * block, taps, frame.set),
          ...forward(frame.get, filters(age).set),
        ];
      }),
    take: (samples) => [...copy("load", block, samples, window.set), call(take)],
    gather: (youngest, oldest) => call(gather, youngest, oldest),
    give: (to) => [call(give), ...copy("unload", block, slice(frame.get, block), to)],
    advance: [
      slot.set(derive("remainder", slot.value.plus(1), ages)),
      held.set(derive("min", held.value.plus(1), ages - 1)),
    ],
  };
}
