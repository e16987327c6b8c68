import { mod, primeFactors, product } from "../../../algebra/integers.ts";
import { Scalar } from "../../../algebra/scalar.ts";
import { range, times } from "../../../arrays.ts";
import type { Planner } from "../../../model/loops.ts";
import { Index, ORIGIN } from "../../../program/affine.ts";
import {
  conjugate,
  copy,
  multiply,
  scaledBy,
  slice,
  type Element,
  type Signal,
  type Sink,
  type Source,
} from "../../../program/signals.ts";
import { sweep, type Codelet, type Stage } from "../../../program/stages.ts";
import { butterfly } from "../mixed-radix.ts";
import { twiddlesOf, type Dft } from "./complex.ts";
import { cellsOfSink, cellsOfSource, type Cells } from "../../cells.ts";
import { parkingIn, signalIn, slotBySlot } from "./parking.ts";
import { permute, reversed } from "./permute.ts";

// Real data of odd length. A block of m slots holds the spectrum of m samples: bin 0 first, and
// bin k's real part at k and its imaginary part at m − k. A pass joins blocks in those same slots.
// The array of bins must have no gaps.

/** Where blocks of one length wait: their bins 0, and their other bins. */
interface Level {
  readonly real: Signal;
  readonly complex: Signal;
}

export function oddRealDftInPlace(planner: Planner, dft: Dft, x: Source, y: Sink): Stage[] {
  const [{ n }, cells] = [dft, slotBySlot(cellsOfSink(y))];
  const [primes, array] = [primeFactors(n), signalIn(cells)];
  const samples = times(n, (i) => reversed(i, primes));
  return [
    ...permute(`samples${n}`, samples, x, array),
    ...passes(planner, dft, cells).flat(),
    ...permute(`bins${n}`, slotsOfBins(n), array.get, array),
    ...sweep("ends", [], (g) => {
      array.set(g, Index.of(n), array.get(g, Index.of(1)));
      array.set(g, Index.of(1), [0]);
    }),
  ];
}

export function inverseOddRealDftInPlace(planner: Planner, dft: Dft, x: Source, y: Sink): Stage[] {
  const [{ n }, cells] = [dft, cellsOfSink(y)];
  const [array, bins] = [signalIn(cells), signalIn(slotBySlot(cellsOfSource(x))).get];
  const [blockwise, backwards] = [new Array<number>(n), primeFactors(n).reverse()];
  slotsOfBins(n).forEach((slot, i) => (blockwise[slot] = i));
  return [
    ...copy("ends", 2, slice(bins, 0, n), array.set),
    ...copy("copy", n - 2, slice(bins, 2), slice(array.set, 2)),
    ...permute(`blocks${n}`, blockwise, array.get, array),
    ...passes(planner, dft, cells).reverse().flat(),
    ...permute(
      `natural${n}`,
      times(n, (i) => reversed(i, backwards)),
      array.get,
      array,
    ),
  ];
}

/** Where a block has each of the first n slots of interleaved bins. Slot 1 stands in for slot n. */
function slotsOfBins(n: number): number[] {
  return times(n, (i) => (i % 2 === 0 ? i / 2 : n - ((i === 1 ? n : i) >> 1)));
}

/** For each prime, the pass that joins so many blocks or, in an inverse, parts them. */
function passes(planner: Planner, { n, inverse, by }: Dft, cells: Cells): Stage[][] {
  const primes = primeFactors(n);
  const ends: Level = { real: signalIn(cells), complex: signalIn(cells) };
  const parked = (): Level => ({ real: parkingIn(cells, false)(), complex: parkingIn(cells)() });
  const levels = [ends, ...primes.slice(1).map(parked), ends];

  return primes.map((radix, pass) => {
    const done = product(primes.slice(0, pass));
    const twiddle = twiddlesOf(radix, done, (done + 1) / 2);
    const scaled = scaledBy(pass === (inverse ? primes.length - 1 : 0) ? by : Scalar.ONE);
    const body = (g: Codelet, k: Index, block: Index): void => {
      const start = block.times(radix * done);
      const part = (t: number): Bin => binOf(levels[pass]!, start.plus(t * done), done, k);
      const whole = (q: number): Bin =>
        binOf(levels[pass + 1]!, start, radix * done, k.plus(q * done));
      const turned = (z: Element, t: number): Element => {
        if (t === 0 || k.constant === 0) return z;
        return multiply(g, z, inverse ? conjugate(g, twiddle(g, k, t)) : twiddle(g, k, t));
      };
      if (inverse) {
        const z = butterfly(
          planner,
          g,
          times(radix, (q) => scaled(g, whole(q).get(g), k)),
        );
        return range(0, radix).forEach((t) => part(t).set(g, turned(z[mod(-t, radix)]!, t)));
      }
      const z = butterfly(
        planner,
        g,
        times(radix, (t) => turned(scaled(g, part(t).get(g), k), t)),
      );
      // Where k is 0, the later half are the conjugates of the earlier.
      range(0, k.constant === 0 ? (radix + 1) / 2 : radix).forEach((q) => whole(q).set(g, z[q]!));
    };
    const blocks = n / done / radix;
    return [
      ...sweep(`real${radix}`, [blocks], (g, block) => body(g, ORIGIN, block)),
      ...sweep(`radix${radix}`, [(done - 1) / 2, blocks], (g, i, block) =>
        body(g, i.plus(1), block),
      ),
    ].map((stage) => ({ ...stage, period: radix }));
  });
}

interface Bin {
  get(g: Codelet): Element;
  set(g: Codelet, z: Element): void;
}

/** Bin k of the block of m slots at `start`. A bin of the later half is held as its conjugate. */
function binOf({ real, complex }: Level, start: Index, m: number, k: Index): Bin {
  if (k.constant === 0)
    return { get: (g) => real.get(g, start), set: (g, z) => real.set(g, start, z) };
  const isLate = 2 * k.offset > m;
  const held = isLate ? k.before(m) : k;
  const places = [start.plus(held), start.plus(held.before(m))];
  const flipped = (g: Codelet, z: Element): Element => (isLate ? conjugate(g, z) : z);
  return {
    get: (g) =>
      flipped(
        g,
        places.flatMap((at) => complex.get(g, at)),
      ),
    set: (g, z) => flipped(g, z).forEach((part, p) => complex.set(g, places[p]!, [part])),
  };
}
