import { range, times } from "../../arrays.ts";
import { derive, Index, lookup } from "../../program/affine.ts";
import { positionTable } from "../../program/buffers.ts";
import type { Machine } from "../../program/machine.ts";
import { view, type Element } from "../../program/signals.ts";
import { repeat, sweep, type Codelet, type Stage } from "../../program/stages.ts";
import { placeOf, sliderOf, type Place, type Slider, type Sliding } from "../convolution/slide.ts";
import { accumulated, mostTerms, runningSums, runsOver } from "../running-sums.ts";

/** The most outputs whose lanes wait to be added up. Where the rate is kept, only a call's last few come here. */
function batchOf({ step, phases }: Sliding): number {
  return step > 1 || phases ? 64 : 16;
}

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
  const { length, parts, line, taps, y } = sliding;
  const [vectors, narrow] = [Math.floor(length / width), Math.min(width, machine.block)];
  const plane = batchOf(sliding) * narrow;
  const waiting = view({ name: "lanes", length: parts * plane }, parts, 1, plane);
  const walk = walkOf(sliding);

  const factors = (g: Codelet, { from, row }: Place, t: Index): [Element, Element] => [
    line(g, from.plus(t)),
    taps(g, row.plus(t)),
  ];
  const multiply = (trips: Index, first: Place): Stage[] =>
    repeat(trips, (trip) => {
      const outputs = times(across, (u) => trip.times(across).plus(u));
      const places = outputs.map((k) => walk.within(first, k));
      return runningSums(machine, {
        ...{
          across,
          width,
          parts,
          narrowed: narrow,
          runs: runsOver(vectors, mostTerms(machine, parts)),
        },
        factors: (g, vector, u, lane) => factors(g, places[u]!, vector.times(width).plus(lane)),
        give: (g, u, lane, sum) =>
          width === 1
            ? y(g, places[u]!.to, sum)
            : waiting.set(g, outputs[u]!.times(narrow).plus(lane), sum),
      });
    });

  const sum = (g: Codelet, values: readonly Element[]): Element =>
    times(parts, (part) => g.sum(values.map((z) => z[part]!)));
  const addUp = (count: Index, first: Place): Stage[] => {
    // The taps that fill no vector join here.
    const total = (g: Codelet, k: Index): void => {
      const place = placeOf(sliding, first, k);
      const lanes = times(narrow, (lane) => waiting.get(g, k.times(narrow).plus(lane)));
      const rest = range(vectors * width, length).map((t) => factors(g, place, Index.of(t)));
      y(g, place.to, accumulated(g, sum(g, lanes), rest));
    };
    const groups = derive("quotient", count, narrow);
    return [
      // Wider loads would have to wait for the stores to reach the cache.
      ...sweep("total", [groups, narrow], (g, group, k) => total(g, group.times(narrow).plus(k))),
      ...repeat(count.isMultipleOf(narrow) ? 0 : derive("remainder", count, narrow), (k) =>
        sweep("total", [], (g) => total(g, groups.times(narrow).plus(k))),
      ),
    ];
  };
  const batch = sliderOf(
    "products",
    across,
    (trips, first) => [
      ...multiply(trips, first),
      ...(width > 1 ? addUp(trips.times(across), first) : []),
    ],
    true,
  );

  const most = batchOf(sliding) / across;
  return {
    granule: across,
    run(count, first) {
      const trips = Index.of(count);
      return repeat(derive("quotient", trips.plus(most - 1), most), (i) => {
        const left = trips.isMultipleOf(most)
          ? most
          : derive("min", trips.minus(i.times(most)), most);
        return batch.run(left, walk.start(placeOf(sliding, first, i.times(most * across))));
      });
    },
  };
}

/** Where the outputs of a batch have their samples and their taps. */
interface Walk {
  start(first: Place): Place;
  within(start: Place, k: Index): Place;
}

/**
 * Outputs take the phases in an order that repeats. Tables of that order spare each output a
 * division, so a batch starts by finding its turn in them.
 */
function walkOf(sliding: Sliding): Walk {
  const { phases, step, length } = sliding;
  if (!phases) return { start: (first) => first, within: (start, k) => placeOf(sliding, start, k) };

  const moments = times(phases + batchOf(sliding) - 1, (turn) => turn * step);
  const newest = positionTable(
    "newest",
    moments.map((time) => Math.floor(time / phases)),
  );
  const rows = positionTable(
    `rows${length}`,
    moments.map((time) => (time % phases) * length),
  );
  const inverse = moments.findIndex((time) => time % phases === 1);
  return {
    start({ from, row: time, to }) {
      const turn = derive("remainder", derive("remainder", time, phases).times(inverse), phases);
      const whole = derive("quotient", time, phases).minus(lookup(newest, turn));
      return { from: from.plus(whole), row: turn, to };
    },
    within: ({ from, row: turn, to }, k) => ({
      from: from.plus(lookup(newest, turn.plus(k))),
      row: lookup(rows, turn.plus(k)),
      to: to.plus(k.times(sliding.pitch)),
    }),
  };
}
