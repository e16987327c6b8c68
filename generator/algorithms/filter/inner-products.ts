import { range, times } from "../../arrays.ts";
import { derive, Index } from "../../program/affine.ts";
import type { Machine } from "../../program/machine.ts";
import { view, type Element, type Signal } from "../../program/signals.ts";
import { repeat, sweep, type Codelet, type Stage } from "../../program/stages.ts";
import { placeOf, sliderOf, type Place, type Slider, type Sliding } from "../convolution/slide.ts";
import { accumulated, mostTerms, runningSums, runsOver } from "../running-sums.ts";

/** The outputs whose lanes are added up together: enough to fill the widest vector. */
const BATCH = 16;

/**
 * One tap to a lane, for `across` outputs at a time, whose lanes are then added up. It suits outputs
 * that are too few to fill a vector, or too far apart. The taps must be neighbours in the line.
 */
export function tapsInLanes(
  machine: Machine,
  sliding: Sliding,
  across: number,
  width: number,
): Slider {
  const { length, parts, phases, line, taps, y } = sliding;
  const [vectors, narrow] = [Math.floor(length / width), Math.min(width, machine.block)];
  const scratch = (lanes: number): Signal =>
    view({ name: `lanes${lanes}`, length: parts * BATCH * lanes }, parts, 1, BATCH * lanes);
  const [wide, folded] = [scratch(width), scratch(narrow)];

  const factors = (g: Codelet, { from, row }: Place, t: Index): [Element, Element] => [
    line(g, from.plus(t)),
    taps(g, row.plus(t)),
  ];
  const startOf = (first: Place, k: Index): Place => {
    const place = placeOf(sliding, first, k);
    if (!phases) return place;
    const [whole, phase] = [
      derive("quotient", place.row, phases),
      derive("remainder", place.row, phases),
    ];
    return { ...place, from: place.from.plus(whole), row: phase.times(length) };
  };
  const multiply = (trips: Index, first: Place): Stage[] =>
    repeat(trips, (trip) => {
      const outputs = times(across, (u) => trip.times(across).plus(u));
      const starts = outputs.map((k) => startOf(first, k));
      return runningSums(machine, {
        ...{ across, width, parts, runs: runsOver(vectors, mostTerms(machine, parts)) },
        factors: (g, vector, u, lane) => factors(g, starts[u]!, vector.times(width).plus(lane)),
        give: (g, u, lane, sum) =>
          width === 1
            ? y(g, starts[u]!.to, sum)
            : wide.set(g, outputs[u]!.times(width).plus(lane), sum),
      });
    });
  if (width === 1) return sliderOf("products", across, multiply);

  const sum = (g: Codelet, values: readonly Element[]): Element =>
    times(parts, (part) => g.sum(values.map((z) => z[part]!)));
  const addUp = (count: Index, first: Place): Stage[] => [
    ...sweep("fold", [narrow < width ? count : 0, narrow], (g, k, lane) => {
      const pieces = times(width / narrow, (i) =>
        wide.get(g, k.times(width).plus(lane.plus(i * narrow))),
      );
      folded.set(g, k.times(narrow).plus(lane), sum(g, pieces));
    }),
    // The taps that fill no vector join here.
    ...sweep("total", [count], (g, k) => {
      const place = placeOf(sliding, first, k);
      const lanes = times(narrow, (lane) => folded.get(g, k.times(narrow).plus(lane)));
      const rest = range(vectors * width, length).map((t) => factors(g, place, Index.of(t)));
      y(g, place.to, accumulated(g, sum(g, lanes), rest));
    }),
  ];
  const batch = (trips: Index, first: Place): Stage[] => [
    ...multiply(trips, first),
    ...addUp(trips.times(across), first),
  ];
  const most = BATCH / across;
  const inBatches = (trips: Index, first: Place): Stage[] => {
    const [whole, rest] = [derive("quotient", trips, most), derive("remainder", trips, most)];
    const after = (batches: Index): Place => placeOf(sliding, first, batches.times(BATCH));
    return [...repeat(whole, (i) => batch(Index.of(most), after(i))), ...batch(rest, after(whole))];
  };
  return sliderOf("products", across, inBatches, true);
}
