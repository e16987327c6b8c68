import { times } from "../arrays.ts";
import { Index, ORIGIN } from "../program/affine.ts";
import type { Machine } from "../program/machine.ts";
import { add, multiply, view, type Element, type Signal } from "../program/signals.ts";
import { sweep, type Codelet, type Stage } from "../program/stages.ts";
import { dot, evenly } from "./convolution/passes.ts";

// Long sums of products, which stay in registers from their first term to their last.

/** A few terms, again for each trip of a nest of loops. */
export interface Run<Term> {
  readonly counts: readonly number[];
  terms(...counters: Index[]): Term[];
}

/** The sums that are made together: `across` vectors of `width` lanes. */
export interface Shape {
  readonly across: number;
  readonly width: number;
  /** Slots in a value: 1 or 2. */
  readonly parts: number;
}

export interface Sums<Term> extends Shape {
  readonly runs: readonly Run<Term>[];
  /** The halves of each sum are added together until it has only this many lanes to give. */
  readonly narrowed?: number;
  /** See Sweep.shifts. */
  readonly shifts?: boolean;
  /** The sample and the tap of one term, in one lane of one vector. */
  factors(g: Codelet, term: Term, vector: number, lane: Index): readonly [Element, Element];
  give(g: Codelet, vector: number, lane: Index, sum: Element): void;
}

/** Independent sums that keep a core busy: it starts two products a cycle, and each takes four. */
export const IN_FLIGHT = 8;

/** A sum that rounds more often than this could pass the promised error. */
const MOST_ROUNDINGS = 1024;

/** The most vectors that one trip sums. They take half of the registers. */
export function mostAcross({ registers, runningSums }: Machine, parts: number): number {
  return Math.ceil((runningSums?.across ?? Math.min(IN_FLIGHT, registers >> 1)) / parts);
}

/** The terms of one trip. Each holds a tap and a sample, in the registers that the sums leave. */
export function mostTerms(machine: Machine, parts: number): number {
  if (machine.runningSums) return Math.ceil(machine.runningSums.terms / parts ** 2);
  const spare = machine.registers - mostAcross(machine, 1);
  return Math.max(1, Math.floor(Math.min(IN_FLIGHT, spare / 2) / parts));
}

/** The numbers from 0 to `count` − 1, at most `most` to a trip. */
export function runsOver(count: number, most: number): Run<Index>[] {
  if (count === 0) return [];
  const size = evenly(count, most);
  const [trips, rest] = [Math.floor(count / size), count % size];
  return [
    { counts: [trips], terms: (trip) => times(size, (t) => trip.times(size).plus(t)) },
    { counts: [Math.min(rest, 1)], terms: () => times(rest, (t) => Index.of(count - rest + t)) },
  ];
}

export function runningSums<Term>(machine: Machine, sums: Sums<Term>): Stage[] {
  const { across, width, parts, factors, give } = sums;
  const tripsOf = ({ counts }: Run<Term>): number => counts.reduce((all, n) => all * n, 1);
  const runs = sums.runs.filter((run) => tripsOf(run) > 0).sort((a, b) => tripsOf(a) - tripsOf(b));
  const longest = runs.at(-1)!;
  const termsOf = (run: Run<Term>): number => run.terms(...run.counts.map(() => ORIGIN)).length;
  // A product that joins its sum at once must wait for the last. Where registers allow, each sum is
  // dealt among enough of them to hide that wait. Elsewhere a trip adds up its own products first.
  const hasRoom = machine.registers >= 4 * IN_FLIGHT && width === machine.lanes && !machine.small;
  const isLoop = tripsOf(longest) > 1;
  const wanted = hasRoom && isLoop ? Math.floor((2 * IN_FLIGHT) / (across * parts)) : 1;
  const copies = Math.max(1, Math.min(wanted, termsOf(longest)));
  const isLong = tripsOf(longest) * termsOf(longest) * parts > copies * MOST_ROUNDINGS;
  const joinsAtOnce = (hasRoom || machine.small) && !isLong;

  const buffer = {
    name: "sum",
    length: copies * across * parts * width,
    role: "registers",
  } as const;
  const held = (vector: number, copy: number): Signal =>
    view(buffer, parts, 1, width, (vector * copies + copy) * parts * width);
  const step = (run: Run<Term>, isFirst: boolean): Stage[] =>
    sweep("sum", [...run.counts, width], (g, ...counters) => {
      const [lane, terms] = [counters.at(-1)!, run.terms(...counters.slice(0, -1))];
      for (let vector = 0; vector < across; vector++) {
        for (let copy = 0; copy < (isFirst ? copies : Math.min(copies, terms.length)); copy++) {
          const pairs = terms
            .filter((_, t) => t % copies === copy)
            .map((term) => factors(g, term, vector, lane));
          const sum = held(vector, copy);
          const old = isFirst ? [0] : sum.get(g, lane);
          sum.set(
            g,
            lane,
            joinsAtOnce ? accumulated(g, old, pairs) : add(g, old, accumulated(g, [0], pairs)),
          );
        }
      }
    });
  const handOver = (
    lanes: number,
    total: (g: Codelet, vector: number, lane: Index) => Element,
  ): Stage[] => {
    const eachTo = (to: Sums<Term>["give"]): Stage[] =>
      sweep(
        "give",
        [lanes],
        (g, lane) => void times(across, (vector) => to(g, vector, lane, total(g, vector, lane))),
      );
    if (lanes <= (sums.narrowed ?? width)) return eachTo(give);
    const whole = (vector: number): Signal =>
      view({ ...buffer, name: `sumOf${lanes}At` }, parts, 1, lanes, vector * parts * lanes);
    return [
      ...eachTo((g, vector, lane, sum) => whole(vector).set(g, lane, sum)),
      ...handOver(lanes / 2, (g, vector, lane) =>
        add(g, whole(vector).get(g, lane), whole(vector).get(g, lane.plus(lanes / 2))),
      ),
    ];
  };
  const nothing: Run<Term> = { counts: [], terms: () => [] };
  const [first, ...others] = tripsOf(runs[0]!) === 1 ? runs : [nothing, ...runs];
  return [
    ...step(first!, true).map((stage) => (sums.shifts ? { ...stage, shifts: true } : stage)),
    ...others.flatMap((run) => step(run, false)),
    ...handOver(width, (g, vector, lane) => {
      const all = times(copies, (copy) => held(vector, copy).get(g, lane));
      return times(parts, (part) => g.sum(all.map((z) => z[part]!)));
    }),
  ];
}

/** total + Σ x·h. Each product joins the total itself in one fused operation, unless equal taps can share it. */
export function accumulated(
  g: Codelet,
  total: Element,
  pairs: readonly (readonly [Element, Element])[],
): Element {
  const sizes = pairs.map(([, [re]]) => (typeof re === "number" ? re : re!.abs()));
  const sharesTaps = new Set(sizes).size < sizes.length;
  if (sharesTaps) return add(g, total, dot(g, pairs));
  return pairs.reduce((sum, [[re, im], h]) => {
    const real = add(g, sum, multiply(g, [re!], h));
    return im === undefined ? real : add(g, real, multiply(g, [0, im], h));
  }, total);
}
