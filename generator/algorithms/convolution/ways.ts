import { remember } from "../../arrays.ts";
import type { Machine } from "../../program/machine.ts";
import { timeOf } from "../../program/price.ts";
import { planes } from "../../program/signals.ts";
import type { Stage } from "../../program/stages.ts";
import type { Convolver } from "./convolvers.ts";
import { isAhead, type Setting } from "./setting.ts";
import { knownTaps } from "./taps.ts";

/** One way to convolve. It is made once by a draft planner, to be priced, and again if it wins. */
export interface Way {
  make(setting: Setting): Convolver;
  /** It takes at least this long: the time of its main work alone, which is known before it is made. */
  readonly least?: number;
}

/** For each choice that has been made on a machine, the time of its most promising way. */
const bars = new WeakMap<Machine, Map<string, number>>();

/** The fastest of some ways to one convolution, which `what` describes. */
export function fastestWay(setting: Setting, what: object, ways: readonly Way[]): Convolver {
  const { planner, method, prepared, square, taps, parts, channels } = setting;
  const key = JSON.stringify([what, method, prepared, square, taps?.length, parts, channels]);
  const drafts = new Map<Way, Stage[]>();
  const draftOf = (way: Way): Stage[] =>
    remember(drafts, way, () => stagesOfCall({ ...setting, planner: planner.draft() }, way));

  // Making a way is slow, so those that cannot beat the most promising one are left out.
  const first = ways.reduce((a, b) => ((b.least ?? Infinity) < (a.least ?? Infinity) ? b : a));
  const known = bars.get(planner.machine) ?? new Map<string, number>();
  bars.set(planner.machine, known);
  const bar = (): number => remember(known, key, () => timeOf(draftOf(first), planner.machine));
  const rivals = ways.filter((way) => way === first || !way.least || way.least < bar());
  return planner.fastest(key, rivals, draftOf).make(setting);
}

/** The least time of the definition. Known taps may be zeros, or share their products. */
export function timeOfSums({ planner, parts, taps }: Setting, outputs: number, m: number): number {
  const { lanes, costs, fma } = planner.machine;
  const terms = taps ? Math.min(m, taps.filter((tap) => !tap.isZero).length) : parts * m;
  return (outputs * parts * terms * (taps || fma ? 1 : 1 + costs.product)) / lanes;
}

/** Two transforms for each block, and one for a filter that comes with the call. */
export function transformsFor(setting: Setting, blocks: number): number {
  return 2 * blocks + (isAhead(setting) || setting.square ? 0 : 1);
}

function stagesOfCall(setting: Setting, way: Way): Stage[] {
  const [{ parts, taps, square, pixels, type, planner }, convolver] = [setting, way.make(setting)];
  // Where registers hold doubles, floats are converted as they are loaded and stored, as pixels are.
  const element = type === "f32" && planner.machine.element !== type ? "u8" : pixels;
  const [x, y] = ["x", "y"].map((name) => planes(name, 0, parts, { element }));
  const u = planes("filter", convolver.size, convolver.parts);
  const h = planes("h", 0, parts).get;
  // In a memory of its own y is never h, so plain sums read h where it lies.
  if (convolver.takesTaps && planner.machine.ownMemory && !taps && !square)
    return convolver.apply(x!.get, h, y!.set);
  const filter = taps && convolver.takesTaps ? knownTaps(taps, parts, setting) : u.get;
  return [
    ...(isAhead(setting) || square ? [] : convolver.prepare(h, u.set)),
    ...convolver.apply(x!.get, square ? undefined : filter, y!.set),
  ];
}
