import { mod, primeFactors, product } from "../../../algebra/integers.ts";
import { Scalar } from "../../../algebra/scalar.ts";
import { groupBy, range, times } from "../../../arrays.ts";
import type { Planner } from "../../../model/loops.ts";
import { Index, lookup } from "../../../program/affine.ts";
import { positionTable } from "../../../program/buffers.ts";
import type { Machine } from "../../../program/machine.ts";
import { isFixed } from "../../../program/ports.ts";
import {
  conjugate,
  interleaved,
  multiply,
  scaledBy,
  type Element,
  type Sink,
  type Source,
} from "../../../program/signals.ts";
import { sweep, type Codelet, type Stage } from "../../../program/stages.ts";
import { butterfly } from "../mixed-radix.ts";
import { cellsOfSink } from "../../cells.ts";
import { parkingIn, type Parking } from "./parking.ts";
import { reverseDigits, reversed } from "./permute.ts";

// Cooley-Tukey by decimation in time, in a single array: for machines that have no room for another.

/** by·Σ x[j]·e^(∓2πijk/n). */
export interface Dft {
  readonly n: number;
  readonly inverse: boolean;
  readonly by: Scalar;
}

/** Larger butterflies spill so many registers that they gain no time for their flash. The first pass has no twiddles. */
const [LARGEST_RADIX, LARGEST_FIRST_RADIX] = [4, 8];

/** The primes that each pass combines. Their product is its radix. */
type Passes = readonly (readonly number[])[];

/** The passes work where `park` says, which may be both x and y. */
export function dftInPlace(planner: Planner, dft: Dft, x: Source, park: Parking, y: Sink): Stage[] {
  const passes = passesFor(planner, dft.n);
  const [ordered, radix] = [park(), product(passes[0]!)];
  const read: Reader = (g, block, slot) => ordered.get(g, block.times(radix).plus(slot));
  return [
    ...reverseDigits(planner, passes.flat(), x, ordered),
    ...combine(planner, dft, passes, read, park, y),
  ];
}

/** Unscaled, between any source and sink. The first pass gathers x into one work array. */
export function dftInWorkArray(planner: Planner, n: number, x: Source, y: Sink): Stage[] {
  const passes = passesFor(planner, n);
  const [first, rest] = [passes[0]!, passes.slice(1).flat()];
  const blocks = product(rest);
  const starts = positionTable(
    `starts${rest.join("_")}`,
    times(blocks, (block) => reversed(block, rest)),
  );
  // The slots of a block share one look-up.
  const found = new Map<Index, Index>();
  const read: Reader = (g, block, slot) => {
    if (!found.has(block)) found.set(block, rest.length > 1 ? lookup(starts, block) : block);
    return x(g, found.get(block)!.plus(reversed(slot, first) * blocks));
  };
  return combine(planner, { n, inverse: false, by: Scalar.ONE }, passes, read, workOf(n), y);
}

function workOf(n: number): Parking {
  return parkingIn(cellsOfSink(interleaved({ name: `work${2 * n}`, length: 2 * n }, 2).set));
}

/** e^(−2πi·t·k/(radix·done)), for 0 < t < radix and k < rows. */
export function twiddlesOf(
  radix: number,
  done: number,
  rows: number,
): (g: Codelet, k: Index, t: number) => Element {
  const table = { rule: "twiddles", radix, done, columns: 1 } as const;
  const length = 2 * rows * (radix - 1);
  const { get } = interleaved(
    { name: `roots${radix}x${done}to${rows}`, length, table, pairs: true },
    2,
  );
  return (g, k, t) => get(g, k.times(radix - 1).plus(t - 1));
}

/** Gives one input of the first pass, where x is in the order of reversed digits. */
type Reader = (g: Codelet, block: Index, slot: number) => Element;

function combine(
  planner: Planner,
  { n, inverse, by }: Dft,
  passes: Passes,
  read: Reader,
  park: Parking,
  y: Sink,
): Stage[] {
  const between = passes.slice(1).map(park);
  return passes.flatMap((primes, pass) => {
    const [radix, done] = [product(primes), product(passes.slice(0, pass).flat())];
    const [to, isLast] = [between[pass]?.set ?? y, pass === passes.length - 1];
    const twiddle = twiddlesOf(radix, done, isLast ? (done >> 1) + 1 : done);

    const keepsTwiddles = pass === 1 || keepsTwiddlesWell(planner.machine);
    const inOrder = <T>(loops: T[]): T[] => (keepsTwiddles ? loops : loops.toReversed());

    /** Butterflies k of every block, for `count` values of k from `first`. */
    const butterflies = (first: number, count: number, isMirrored = false): Stage[] =>
      sweep(`radix${radix}`, inOrder([count, n / done / radix]), (g, ...counters) => {
        const [i, block] = inOrder(counters) as [Index, Index];
        const k = i.plus(first);
        const at = (slot: number): Index =>
          block
            .times(radix * done)
            .plus(isMirrored ? k.before(done) : k)
            .plus(slot * done);
        const z: Element[] = [];
        for (const slot of range(0, radix)) {
          const t = reversed(slot, primes);
          const value =
            pass === 0
              ? scaledBy(by)(g, read(g, block, slot), k)
              : between[pass - 1]!.get(g, at(slot));
          const w = t > 0 && k.constant !== 0 && twiddle(g, k, t);
          z[t] = w ? multiply(g, value, inverse === isMirrored ? w : conjugate(g, w)) : value;
        }
        const bins = butterfly(planner, g, z);
        for (const q of range(0, radix))
          to(g, at(q), bins[mod((inverse ? -1 : 1) * (q + Number(isMirrored)), radix)]!);
      }).map((stage) => ({ ...stage, period: radix }));

    // The last pass has most of the twiddles. Those of butterfly done − k are the conjugates of
    // those of k, times roots that only rotate its outputs, so its table holds half of them.
    if (isLast)
      return [...butterflies(0, (done >> 1) + 1), ...butterflies(1, (done - 1) >> 1, true)];
    // Butterfly 0 needs no twiddles, and it is the largest share of the second pass.
    return pass === 1 ? [...butterflies(0, 1), ...butterflies(1, done - 1)] : butterflies(0, done);
  });
}

/**
 * Whether to load each row of twiddles once, for every block. A floating-point unit has registers for
 * them, and the smallest cores spill anyway. Between the two, it would be what made a butterfly spill.
 */
function keepsTwiddlesWell({ element, multiplier }: Machine): boolean {
  return !isFixed(element) || multiplier === "narrow";
}

/** The fastest way to group the primes of n, in an order that reads nearly the same backwards. */
function passesFor(planner: Planner, n: number): Passes {
  const powers = [...groupBy(primeFactors(n), (p) => p).values()];
  const half = powers.flatMap((power) => power.slice(0, power.length >> 1));
  const odd = powers.flatMap((power) => power.slice(0, power.length % 2));
  const primes = [...half, ...odd, ...half.toReversed()];

  const [first = [], second = [], ...rest] = groupedFromTheEnd(primes);
  const ways = [
    [first, ...(second.length > 0 ? [second] : []), ...rest],
    ...(product([...first, ...second]) <= LARGEST_FIRST_RADIX
      ? [[[...first, ...second], ...rest]]
      : []),
  ];
  return planner.fastest(`DFT(${n}) in place`, ways, (passes, draft) => {
    const [park, dft] = [workOf(n), { n, inverse: false, by: Scalar.ONE }];
    const { get, set } = park();
    const read: Reader = (g, block, slot) => get(g, block.times(product(passes[0]!)).plus(slot));
    return combine(draft, dft, passes, read, park, set);
  });
}

function groupedFromTheEnd(primes: readonly number[]): number[][] {
  const groups: number[][] = [];
  for (const p of primes.toReversed()) {
    if (groups[0] && product(groups[0]) * p <= LARGEST_RADIX) groups[0].unshift(p);
    else groups.unshift([p]);
  }
  return groups;
}
