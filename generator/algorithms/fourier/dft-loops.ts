import { gcd, isPrime, primeFactors } from "../../algebra/integers.ts";
import { lazy } from "../../arrays.ts";
import type { Planner } from "../../model/loops.ts";
import { ELEMENT_BYTES } from "../../program/ports.ts";
import {
  copy,
  multipliedBy,
  planes,
  reading,
  slice,
  swap,
  writing,
  type Sink,
  type Source,
} from "../../program/signals.ts";
import type { Stage } from "../../program/stages.ts";
import { slotsOf } from "../../program/walk.ts";
import { layered, widthsFor } from "../in-registers/index.ts";
import { isSmooth } from "../radices.ts";
import { dftByChirps } from "./bluestein-loops.ts";
import { factoringOf } from "./factoring.ts";
import { dftInWorkArray } from "./in-place/complex.ts";
import { mixedRadix } from "./mixed-radix.ts";
import { raderByLoops } from "./rader-loops.ts";
import { stockham } from "./stockham.ts";
import { cooleyTukeyByLoops, goodThomasByLoops, type Dft } from "./two-factor-loops.ts";

/** y[k] = Σ x[j] e^(−2πijk/n). */
export function dftByLoops(planner: Planner, n: number, x: Source, y: Sink): Stage[] {
  return inRegisters(planner, n, -1, x, y) ?? throughMemory(planner, n, x, y);
}

/** Unscaled. Swapping re with im on both sides turns a transform into its inverse. */
export function inverseDftByLoops(planner: Planner, n: number, x: Source, y: Sink): Stage[] {
  return (
    inRegisters(planner, n, 1, x, y) ??
    throughMemory(planner, n, reading(x, swap), writing(y, swap))
  );
}

/** The whole transform in vector registers, where it fits and is faster so. */
function inRegisters(
  planner: Planner,
  n: number,
  sign: 1 | -1,
  x: Source,
  y: Sink,
): Stage[] | undefined {
  const { machine } = planner;
  // Each prime p adds up to p weights a point, and they must leave room in the cache.
  const weights = n * primeFactors(n).reduce((sum, p) => sum + p, 0);
  if (n === 1 || 2 * weights * ELEMENT_BYTES[machine.element]! > machine.cacheBytes)
    return undefined;
  const widths = widthsFor(2 * n, machine);
  if (widths.length === 0) return undefined;
  const [probe] = copy("probe", 2, x, y);
  const slots = probe ? slotsOf(probe).filter(({ buffer }) => !buffer.table) : [];
  const strides = slots.map(({ at }) => at.stride(probe!.loops[0]!.counter));
  // Layers that spill are long, and gain only where passes would have to part re from im.
  const isInterleaved = strides.every((stride) => stride === 2);
  const ways = widths
    .filter((lanes) => isInterleaved || 2 * n <= machine.registers * lanes)
    .map((lanes) => lazy(() => layered(stockham(n, sign, lanes / 2), lanes, machine, x, y)));
  const key = `DFT(${n}) in registers, ${strides} ${probe?.graph.nodes.length}`;
  const way = planner.fastest(
    key,
    [undefined, ...ways],
    (each, draft) => each?.() ?? throughMemory(draft, n, x, y),
  );
  return way?.();
}

/** Where butterflies cannot cover n, the other algorithms compete. */
function throughMemory(planner: Planner, n: number, x: Source, y: Sink): Stage[] {
  if (planner.machine.small && isSmooth(n)) return dftInWorkArray(planner, n, x, y);
  const factoring = factoringOf(n, planner.machine);
  if (factoring) return mixedRadix(planner, factoring.radices, x, y);
  const [from, to] = [planes("from", n, 2), planes("to", n, 2)];
  const way = planner.fastest(`DFT(${n})`, waysFor(n), (each, draft) =>
    each(draft, n, from.get, to.set),
  );
  return way(planner, n, x, y);
}

function waysFor(n: number): Dft[] {
  if (isPrime(n)) return [raderByLoops(dftByLoops), dftByChirps];
  const p = primeFactors(n).at(-1)!;
  // Good and Thomas's positions must fit in 32 bits before they are reduced.
  const isCoprime = gcd(p, n / p) === 1 && n * (p + n / p) < 2 ** 31;
  return [
    cooleyTukeyByLoops(p, dftByLoops),
    ...(isCoprime ? [goodThomasByLoops(p, dftByLoops)] : []),
    dftByChirps,
  ];
}

/** The DFT of x[0], x[1]·w[0], x[2]·w[1], … */
export function twiddledDft(planner: Planner, n: number, x: Source, w: Source, y: Sink): Stage[] {
  const turned = planes("turned", n, 2);
  return [
    ...copy("first", 1, x, turned.set),
    ...copy("turn", n - 1, reading(slice(x, 1), multipliedBy(w)), slice(turned.set, 1)),
    ...dftByLoops(planner, n, turned.get, y),
  ];
}
