import { Complex } from "../../algebra/complex.ts";
import { log, logSize, pi } from "../../algebra/elementary.ts";
import { Scalar } from "../../algebra/scalar.ts";
import { range } from "../../arrays.ts";
import type { Planner } from "../../model/loops.ts";
import { derive, Index } from "../../program/affine.ts";
import {
  add,
  computed,
  copy,
  multipliedBy,
  multiply,
  planes,
  reading,
  slice,
  zeros,
  type Source,
  type Transform,
} from "../../program/signals.ts";
import { call, procedure, repeat, sweep, type Stage } from "../../program/stages.ts";
import type { Exponent } from "../../program/tables.ts";
import { bluesteinByLoops } from "./bluestein-loops.ts";
import { fastSize } from "./factoring.ts";

/** y[k] = Σ x[j]·a^(−j)·w^(jk), for k below m. */
export interface ChirpParameters {
  readonly m: number;
  readonly w: Complex;
  readonly a: Complex;
}

/** e^(a k² + b k) for k < n. */
export function chirpTable(name: string, n: number, a: Complex, b: Complex): Source {
  const exponent = ({ re, im }: Complex): Exponent => [re.value, im.div(pi()).toFixedPoint(127n)];
  return planes(name, n, 2, { table: { rule: "chirp", n, a: exponent(a), b: exponent(b) } }).get;
}

/** y[k] = Σ x[j]·a^(−j)·w^(jk) for j < n and k < m. */
export function chirpZByLoops(planner: Planner, n: number, parameters: ChirpParameters): Transform {
  const blocks = BLOCK_SIZES.map(
    (times) => fastSize(Math.max(n * times, LEAST_BLOCK), planner.machine) - n + 1,
  );
  if (parameters.m <= 2 * blocks.at(-1)! || !canBeTurned(n, parameters))
    return atOnce(planner, n, parameters);
  const [from, to] = [planes("from", n, 2), planes("to", parameters.m, 2)];
  const block = planner.fastest(`CZT(${n}) in blocks`, blocks, (each, draft) =>
    inBlocks(draft, n, parameters, each)(from.get, to.set),
  );
  return inBlocks(planner, n, parameters, block);
}

/** Far more outputs than inputs are made in blocks, whose transforms are so many times as long as x. */
const [BLOCK_SIZES, LEAST_BLOCK] = [[4, 8], 128];

/** The number of a block is written in this base, with one table for each digit. */
const BASE = 4;

/**
 * The outputs from k on are the first outputs of x[j]·w^(jk). So tables and scratch space grow with n,
 * and only as the logarithm of m.
 */
function inBlocks(
  planner: Planner,
  n: number,
  parameters: ChirpParameters,
  block: number,
): Transform {
  const [{ m, w }, whole] = [parameters, Math.floor(parameters.m / block)];
  const places = [1];
  while (places.at(-1)! * BASE * block < m) places.push(places.at(-1)! * BASE);
  const turns = places.map((place) => {
    const digits = range(0, Math.min(BASE, Math.ceil(m / block / place)));
    return computed(`turns${place * block}`, digits.length * n, 2, (to) =>
      digits.flatMap((digit) => {
        const k = digit * place * block;
        const powers = chirpTable(`turn${k}`, n, Complex.ZERO, log(w).scale(Scalar.of(k)));
        return copy("turns", n, powers, slice(to, digit * n));
      }),
    );
  });
  const [turned, outputs] = [planes("turned", n, 2), planes("outputs", block, 2)];
  const first = atOnce(planner, n, { ...parameters, m: block })(turned.get, outputs.set);
  const transform = procedure("block", [], () => first);
  return (x, y) => {
    const stagesOf = (b: Index, count: number): Stage[] => {
      const rows = places.map((place) =>
        derive("remainder", derive("quotient", b, place), BASE).times(n),
      );
      const source = turns.reduce(
        (z, table, i) => reading(z, multipliedBy(slice(table, rows[i]!))),
        x,
      );
      return [
        ...copy("turn", n, source, turned.set),
        call(transform),
        ...copy("unload", count, outputs.get, slice(y, b.times(block))),
      ];
    };
    return [
      ...repeat(whole, (b) => stagesOf(b, block)),
      ...(m % block > 0 ? stagesOf(Index.of(whole), m % block) : []),
    ];
  };
}

/** Whether the powers of w alone stay within a float, or else vanish along with the terms that they are in. */
function canBeTurned(n: number, { m, w, a }: ChirpParameters): boolean {
  return Math.abs(logSize(w)) * n * m < 40 || (logSize(w) <= 0 && logSize(a) >= 0);
}

function atOnce(planner: Planner, n: number, parameters: ChirpParameters): Transform {
  if (needsHorner(n, parameters)) return horner(n, parameters);
  const { m, w, a } = parameters;
  const half = log(w).scale(Scalar.of(1, 2));
  const chirps = {
    before: chirpTable("before", n, half, log(a).neg()),
    filter: chirpTable("filter", Math.max(n, m), half.neg(), Complex.ZERO),
    after: chirpTable("after", m, half, Complex.ZERO),
  };
  return (x, y) => bluesteinByLoops(planner, n, m, chirps, x, y);
}

/** Horner's rule at each point of the spiral. It is quadratic, but has no chirp to lose digits in. */
function horner(n: number, { m, w, a }: ChirpParameters): Transform {
  const [points, sums] = [chirpTable("points", m, Complex.ZERO, log(w)), planes("sums", m, 2)];
  const weights = chirpTable("weights", n, Complex.ZERO, log(a).neg());
  return (x, y) => [
    ...copy("clear", m, zeros, sums.set),
    ...repeat(n, (step) =>
      sweep("horner", [m], (g, k) => {
        const j = step.before(n - 1);
        const term = a.equals(Complex.ONE) ? x(g, j) : multiply(g, x(g, j), weights(g, j));
        sums.set(g, k, add(g, multiply(g, sums.get(g, k), points(g, k)), term));
      }),
    ),
    ...copy("unload", m, sums.get, y),
  ];
}

/** The range of sizes in the chirp, which is 1 on the unit circle. */
function rangeOf(n: number, { m, w }: ChirpParameters): number {
  return Math.exp((Math.abs(logSize(w)) * (Math.max(n, m) - 1) ** 2) / 2);
}

/** Up to this many terms, a spiral that leaves the unit circle is summed, and needs no chirp. */
export const MOST_SUMMED_TERMS = 2 ** 18;

function needsHorner(n: number, parameters: ChirpParameters): boolean {
  return rangeOf(n, parameters) > 3 && n * parameters.m <= MOST_SUMMED_TERMS;
}

/** How much `chirpZ` magnifies rounding. */
export function chirpCondition(n: number, parameters: ChirpParameters): number {
  return needsHorner(n, parameters) ? 1 : rangeOf(n, parameters);
}
