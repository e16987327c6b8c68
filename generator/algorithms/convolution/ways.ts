import { planes } from "../../program/signals.ts";
import type { Stage } from "../../program/stages.ts";
import { modulo } from "../../program/walk.ts";
import type { Convolver } from "./convolvers.ts";
import { isAhead, type Setting } from "./setting.ts";
import { knownTaps } from "./taps.ts";

/** One way to convolve. It is made once by a draft planner, to be priced, and again if it wins. */
export interface Way {
  make(setting: Setting): Convolver;
  /** The time of its main work alone, if that is known before it is made. */
  readonly estimate?: number;
}

/** A way whose estimate is this many times another's cannot win, so it is not even made. */
const HOPELESS = 4;

/** The fastest of some ways to one convolution, which `what` describes. */
export function fastestWay(setting: Setting, what: object, ways: readonly Way[]): Convolver {
  const { planner, method, prepared, square, taps, parts, channels } = setting;
  const least = Math.min(...ways.map(({ estimate = Infinity }) => estimate));
  const best = planner.fastest(
    JSON.stringify([what, method, prepared, square, taps?.length, parts, channels]),
    ways.filter(({ estimate = 0 }) => estimate <= HOPELESS * least),
    (way, draft) => stagesOfCall({ ...setting, planner: draft }, way),
  );
  return best.make(setting);
}

/** An estimate for the definition: its products and sums, of which zeros among known taps need none. */
export function timeOfSums({ planner, parts, taps }: Setting, outputs: number, m: number): number {
  const { lanes, costs } = planner.machine;
  const terms = Math.min(m, taps?.filter((tap) => !tap.isZero).length ?? m);
  return (
    (outputs * parts * (parts * terms * (1 + costs.product) + costs.load + costs.store)) / lanes
  );
}

function stagesOfCall(setting: Setting, way: Way): Stage[] {
  const [{ parts, taps, square, modulus, pixels: element }, convolver] = [
    setting,
    way.make(setting),
  ];
  const [x, y] = ["x", "y"].map((name) => planes(name, 0, parts, { element }));
  const u = planes("filter", convolver.size, convolver.parts);
  const filter = taps && convolver.takesTaps ? knownTaps(taps, parts, setting) : u.get;
  return modulo(modulus, [
    ...(isAhead(setting) || square ? [] : convolver.prepare(planes("h", 0, parts).get, u.set)),
    ...convolver.apply(x!.get, square ? undefined : filter, y!.set),
  ]);
}
