import { Complex } from "../../algebra/complex.ts";
import { residue } from "../../algebra/modular.ts";
import { modularConvolver } from "../modular/convolver.ts";
import { constant } from "../modular/ntt.ts";
import { byBlockForms } from "./block-forms.ts";
import {
  circular,
  folded,
  overlapSave,
  twisted,
  zeroPadded,
  type Convolver,
  type Window,
} from "./convolvers.ts";
import { byDefinition } from "./direct-loops.ts";
import { canHalve, inHalves } from "./halves.ts";
import { ONE_ROW, planeOf, type Image } from "./plane.ts";
import { fitsRightAngle, rightAngle } from "./right-angle.ts";
import { isAhead, isUnbounded, type Setting } from "./setting.ts";
import { fastLength, spectralOf, timeOfTransform } from "./spectral.ts";
import { swapped } from "./swapped.ts";
import { fastestWay, timeOfSums, transformsFor, type Way } from "./ways.ts";

// The ways to compute a convolution in one dimension by loops.

/** A window of the linear convolution. */
export function linearConvolver(setting: Setting, window: Window): Convolver {
  const { n, m, count } = window;
  const { planner, method, modulus, type, taps } = setting;
  // A ring's taps can only be constants in the code.
  if (type === "ring" && taps) return byDefinition(setting, window);
  const turn = (each: Setting, make: typeof byDefinition): Convolver =>
    swapped(each, m, (inner) => make(inner, { ...window, n: m, m: n }));
  if (m > n && (!isAhead(setting) || isUnbounded(setting))) return turn(setting, linearConvolver);

  const plain = (each: Setting): Convolver =>
    m > n ? turn(each, byDefinition) : byDefinition(each, window);
  if (method === "direct") return m > n && taps ? byDefinition(setting, window) : plain(setting);
  if (modulus) return modularConvolver(planner, { ...setting, modulus }, window, plain(setting));
  if (isUnbounded(setting)) {
    const forms: Way[] = m > 1 ? [{ make: (each) => byBlockForms(each, window) }] : [];
    return fastestWay(setting, window, [{ make: plain }, ...forms]);
  }
  const sums: Way = {
    make: (each) => byDefinition(each, window),
    least: timeOfSums(setting, count, m),
  };
  return fastestWay(setting, window, [
    ...(method === "fft" ? [] : [sums]),
    ...byTransforms(setting, window),
    ...(m > n ? [{ make: (each: Setting) => turn(each, linearConvolver) }] : []),
  ]);
}

/** One transform of all of x, or overlap-save on blocks of a few times the filter's length. */
function byTransforms(setting: Setting, window: Window): Way[] {
  const [{ n, m, from, count }, { planner, parts }] = [window, setting];
  const whole = fastLength(planner, Math.max(n, m, from + count, n + m - 1 - from), parts);
  const onBlocks = (length: number, blocks: number, convolve: typeof zeroPadded): Way => ({
    make: (each) => convolve(spectralOf(each.planner, length, parts), window),
    least: transformsFor(setting, blocks) * timeOfTransform(planner, length, parts),
  });
  const once = onBlocks(whole, 1, zeroPadded);
  const split: Way = { ...once, make: (each) => rightAngle(each.planner, parts, window) };
  const lengths = [4, 8, 16].map((ratio) => ratio * 2 ** (32 - Math.clz32(m - 1)));
  return [
    once,
    ...(fitsRightAngle(parts, window) ? [split] : []),
    ...lengths
      .filter((length) => length < whole)
      .map((length) => onBlocks(length, Math.ceil(count / (length - m + 1)), overlapSave)),
  ];
}

/** x is extended by its boundary, and the outputs are then the valid ones. */
export function boundedConvolver(setting: Setting, { across, boundary }: Image): Convolver {
  const line = planeOf(setting, "extended", { down: ONE_ROW, across, boundary });
  const { m, outputs } = across;
  const inner = linearConvolver(setting, { n: line.pitch, m, from: m - 1, count: outputs });
  return { ...inner, apply: (x, u, y) => [...line.load(x), ...inner.apply(line.get, u, y)] };
}

/** The product modulo zⁿ − α. */
export function wrappedConvolver(setting: Setting, n: number, alpha: Complex): Convolver {
  const { planner, parts, modulus, method, square } = setting;
  const window = { n, m: n, from: 0, count: 2 * n - 1 };
  const fold = (each: Setting, linear: typeof byDefinition, weight: Complex): Convolver =>
    folded(linear(each, window), n, parts, weight);
  if (modulus) {
    const [re, im] = [alpha.re, alpha.im].map((c) => constant(residue(c, modulus), modulus));
    const weight = new Complex(re!, im);
    if (!alpha.isReal) return fold(setting, linearConvolver, weight);
    const plain = fold(setting, byDefinition, weight);
    return modularConvolver(planner, { ...setting, modulus }, { n, alpha: alpha.re }, plain);
  }

  const isCyclic = alpha.equals(Complex.ONE);
  const ways: Way[] = [{ make: (each) => fold(each, linearConvolver, alpha) }];
  if (isCyclic && canHalve(setting, n)) ways.push({ make: (each) => inHalves(each, n) });
  if (isUnbounded(setting)) return fastestWay(setting, { n, wraps: true }, ways);

  const least = transformsFor(setting, 1) * timeOfTransform(planner, n, parts);
  if ((method ?? "fft") === "fft" && least < Infinity) {
    if (isCyclic)
      ways.push({ make: (each) => circular(spectralOf(each.planner, n, parts)), least });
    if (alpha.equals(Complex.ONE.neg()))
      ways.push({
        make: (each) => twisted(spectralOf(each.planner, (n * parts) / 2, 2), n),
        least,
      });
  }
  if ((method ?? "direct") === "direct" && isCyclic && !square) {
    const image = {
      down: ONE_ROW,
      across: { n, m: n, from: 0, outputs: n },
      boundary: "wrap",
    } as const;
    const make: Way["make"] = (each) => boundedConvolver({ ...each, method: "direct" }, image);
    ways.push({ make, least: timeOfSums(setting, n, n) });
  }
  return fastestWay(setting, { n, wraps: true }, ways);
}
