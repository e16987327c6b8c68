import { gcd } from "../../algebra/integers.ts";
import { lazy } from "../../arrays.ts";
import type { Planner } from "../../model/loops.ts";
import { derive, Index, ORIGIN, variablesOf } from "../../program/affine.ts";
import { ifAtMost, type Stage } from "../../program/stages.ts";
import {
  ALONG_A_LINE,
  allTapsAtOnce,
  foldingTaps,
  outputsInLanes,
  outputsInPasses,
  placeOf,
  sliderOf,
  UNROLL,
  type Place,
  type Slider,
  type Sliding,
} from "../convolution/slide.ts";
import { mostAcross } from "../running-sums.ts";
import { tapsInLanes } from "./inner-products.ts";

/** The sums of a Sliding for any number of outputs: most by a long slider, and the rest by shorter ones. */
export interface Cascade {
  run(count: Index | number, place: Place): Stage[];
  /** The slider that starts on this many outputs. */
  fastest(count: number): Slider;
}

export interface Extras {
  /** The taps are constants. */
  readonly areKnown?: boolean;
  /** A slider that takes all that it can, before any by the definition. */
  readonly first?: Slider;
}

/** `name` tells this Sliding from the kernel's others. */
export function cascadeOf(
  planner: Planner,
  name: string,
  sliding: Sliding,
  { areKnown = false, first }: Extras = {},
): Cascade {
  const { machine } = planner;
  const { length, parts, step, spacing, pitch, phases } = sliding;
  // A compiler that does all the loads first needs registers for the samples as well as the sums.
  const most = Math.ceil(mostAcross(machine, parts) / (machine.hoistsLoads ? 2 : 1));
  const mostInPasses =
    !(machine.hoistsLoads || machine.literal) || step > 1 || phases || sliding.isInPlace
      ? 0
      : (2 * UNROLL) / parts;
  const folding = lazy(() => foldingTaps(sliding, ALONG_A_LINE));
  const byOutputs = (across: number, width: number): Slider[] => {
    const areFew = width > 1 && step === 1 && length * parts <= machine.registers;
    const mayShift =
      areFew &&
      sliding.hasLead &&
      machine.widths.includes(width) &&
      2 * length * parts <= machine.registers;
    return [
      {},
      ...(areKnown && (step === 1 || width === 1) ? [folding()] : []),
      ...(areFew ? [allTapsAtOnce(sliding, false)] : []),
      ...(mayShift ? [allTapsAtOnce(sliding, true)] : []),
    ].map((taking) => outputsInLanes(machine, sliding, across, width, taking));
  };
  const widths = [...new Set([1, ...machine.widths])].filter((width) =>
    phases
      ? length % width === 0
      : spacing === 1 && !sliding.isInPlace && 1 < width && width <= length,
  );
  const byTaps = (across: number): Slider[] =>
    widths.map((width) => tapsInLanes(machine, sliding, across, width));

  /** The sliders that may start on this many outputs. */
  const offered = (count: number): Slider[] => {
    const vectors = Math.min(most, Math.floor(count / machine.lanes));
    const together = 2 ** Math.floor(Math.log2(Math.min(count, phases ? machine.block : most)));
    const inPasses = [mostInPasses, mostInPasses / 2].filter(
      (across) => across > 0 && across * machine.lanes <= count,
    );
    // V8 keeps running sums in registers poorly, so its long trips all go in passes.
    if (inPasses.length > 0)
      return inPasses.map((across) => outputsInPasses(machine, sliding, across));
    return [
      ...(phases ? [] : vectors > 0 ? byOutputs(vectors, machine.lanes) : byOutputs(1, count)),
      ...byTaps(together),
      ...(together > 1 ? byTaps(1) : []),
    ];
  };
  const key = [name, length, step, spacing, pitch, phases, areKnown].join(" ");
  const start = { from: ORIGIN, row: ORIGIN, to: ORIGIN };
  const fastest = (count: number): Slider =>
    planner.fastest(`${key} ${count}`, offered(count), (slider) => exactly(count, start, slider));
  const exactly = (count: number, place: Place, chosen?: Slider): Stage[] => {
    if (count === 0) return [];
    const slider = chosen ?? (first && first.granule <= count ? first : fastest(count));
    const rest = count % slider.granule;
    return [
      ...slider.run((count - rest) / slider.granule, place),
      ...exactly(rest, placeOf(sliding, place, count - rest)),
    ];
  };

  // Each granule divides the one before it, so a slider gets the count's remainder by that one.
  const tiers = lazy(() => {
    const vectors = machine.lanes > 1 ? [mostInPasses, most, most >> 1] : [mostInPasses, most];
    const narrower = machine.widths.filter((width) => width > 1).reverse();
    const counts = [
      ...vectors.map((n) => n * machine.lanes),
      ...narrower,
      gcd(spacing, machine.lanes),
      1,
    ];
    return counts
      .filter(Boolean)
      .map(fastest)
      .reduce(
        (kept, slider) => {
          const last = kept.at(-1)?.granule;
          const divides =
            last === undefined || (last > slider.granule && last % slider.granule === 0);
          return divides ? [...kept, slider] : kept;
        },
        first ? [first] : [],
      );
  });
  const inTiers = (count: Index, place: Place): Stage[] => {
    const all = tiers();
    const [stages, last] = [[] as Stage[], all.at(-1)!];
    let left = count;
    const from = (): Place => placeOf(sliding, place, count.minus(left));
    for (const { granule, run } of all.slice(0, -1)) {
      stages.push(...ifAtMost(granule, left, run(derive("quotient", left, granule), from())));
      left = derive("remainder", count, granule);
    }
    if (all.length === 1) return last.run(count, place);
    return [
      ...(all.length > 2 ? ifAtMost(all.at(-2)!.granule, count, stages) : stages),
      ...ifAtMost(1, left, last.run(left, from())),
    ];
  };

  return {
    run(given, place) {
      const count = Index.of(given);
      if (count.constant !== undefined) return exactly(count.constant, place);
      // A formula is worked out once, as the argument of a procedure.
      const isFormula = variablesOf(count).some(({ formula }) => formula);
      return isFormula ? sliderOf("sums", 1, inTiers).run(count, place) : inTiers(count, place);
    },
    fastest,
  };
}
