import { gcd } from "../../algebra/integers.ts";
import { times } from "../../arrays.ts";
import { derive, Index, ORIGIN } from "../../program/affine.ts";
import type { Machine } from "../../program/machine.ts";
import { planes, slice, type Sink, type Source } from "../../program/signals.ts";
import { call, procedure, repeat, type Stage } from "../../program/stages.ts";
import { negative, passesOf, type Limits, type Term } from "./passes.ts";
import {
  IN_FLIGHT,
  mostTerms,
  runningSums,
  runsOver,
  type Run,
  type Sums,
} from "../running-sums.ts";
import { stencil } from "./stencil.ts";

/** y[k·pitch] = Σ taps[t]·line[k·step + t·spacing], for t < length: a filter, with its taps last first. */
export interface Sliding {
  readonly length: number;
  /** Slots in a value: 1 or 2. */
  readonly parts: number;
  readonly step: number;
  readonly spacing: number;
  readonly pitch: number;
  readonly line: Source;
  readonly taps: Source;
  readonly y: Sink;
  /**
   * If it is given, there are this many rows of taps, and `step` counts in fractions of a sample:
   * the whole part of an output's time says where it starts, and the rest which row it takes.
   */
  readonly phases?: number;
  /** y may be the end of the line, so the last outputs must come first. */
  readonly isInPlace?: boolean;
  /** A vector's worth of values before the line may be read. */
  readonly hasLead?: boolean;
}

/** Where the first output has its samples, its taps and its result. With phases, `row` is its time. */
export interface Place {
  readonly from: Index;
  readonly row: Index;
  readonly to: Index;
}

/** One way to make the sums of a Sliding, `granule` outputs to a trip. */
export interface Slider {
  readonly granule: number;
  run(trips: Index | number, place: Place): Stage[];
}

/** Outputs that one trip computes in each lane. They share their loads. */
export const UNROLL = IN_FLIGHT;

export const ALONG_A_LINE: Limits = { products: 8, unrolled: 8 };

/** The outputs whose partial sums wait between passes: few enough to stay in the fastest cache. */
export const PASS_OUTPUTS = 1024;

/** The place of a later output. */
export function placeOf({ step, pitch, phases }: Sliding, first: Place, k: Index | number): Place {
  const [on, to] = [Index.of(k).times(step), first.to.plus(Index.of(k).times(pitch))];
  return phases
    ? { ...first, row: first.row.plus(on), to }
    : { ...first, from: first.from.plus(on), to };
}

/**
 * A slider as a procedure, so that all its uses share their code. A constant row stays one, so that
 * known taps can fold into that code; and so does a constant number of trips, if it `isUnrolled`.
 */
export function sliderOf(
  name: string,
  granule: number,
  body: (trips: Index, place: Place) => Stage[],
  isUnrolled = false,
): Slider {
  return {
    granule,
    run(count, place) {
      const given = { trips: Index.of(count), ...place };
      if (given.trips.constant === 0) return [];
      const passed = (["trips", "from", "row", "to"] as const).filter(
        (each) =>
          given[each].constant === undefined ||
          !(each === "row" || (each === "trips" && isUnrolled)),
      );
      const shared = procedure(name, passed, (...values) => {
        const { trips, ...own } = {
          ...given,
          ...Object.fromEntries(passed.map((each, i) => [each, values[i]])),
        };
        return body(trips, own);
      });
      return [call(shared, ...passed.map((each) => given[each]))];
    },
  };
}

/** How a slider takes its taps. */
export type Taking = Partial<Pick<Sums<Term>, "runs" | "shifts">>;

/** One output to a lane, in `across` vectors of this width. */
export function outputsInLanes(
  machine: Machine,
  sliding: Sliding,
  across: number,
  width: number,
  { runs = sharingLoads(machine, sliding, across, width), shifts }: Taking = {},
): Slider {
  const { parts, spacing, line, taps, y } = sliding;
  return sliderOf("slide", across * width, (trips, first) =>
    repeat(trips, (turn) => {
      const trip = sliding.isInPlace ? turn.before(trips.minus(1)) : turn;
      const at = (vector: number, lane: Index): Place =>
        placeOf(sliding, first, trip.times(across * width).plus(lane.plus(vector * width)));
      return runningSums(machine, {
        ...{ across, width, parts, runs, shifts },
        factors(g, { offset, tap, negated }, vector, lane) {
          const x = line(g, at(vector, lane).from.plus(offset.times(spacing)));
          return [negated ? negative(g, x) : x, taps(g, first.row.plus(tap))];
        },
        give: (g, vector, lane, sum) => y(g, at(vector, lane).to, sum),
      });
    }),
  );
}

/** The same with the sums in memory, so that each pass keeps its few taps in registers. The step must be 1. */
export function outputsInPasses({ lanes }: Machine, sliding: Sliding, across: number): Slider {
  const { length, parts, spacing, pitch, line, taps, y } = sliding;
  const [granule, sums] = [across * lanes, planes("sums", PASS_OUTPUTS, parts)];
  const most = Math.floor(PASS_OUTPUTS / granule);
  return sliderOf("passes", granule, (trips, first) => {
    const filter = { rows: 1, columns: length, pitch: 0, taps: slice(taps, first.row) };
    const passes = passesOf(filter, ALONG_A_LINE).map(({ count, terms }) => ({
      count,
      terms: (turn: Index) =>
        terms(turn).map((term) => ({ ...term, offset: term.offset.times(spacing) })),
    }));
    const run = (blocks: Index, { from, to }: Place): Stage[] =>
      stencil(filter, passes, { down: 1, across, lanes, width: 0 }, blocks, {
        line: slice(line, from),
        sums,
        y: slice(y, to, pitch),
      });
    if (length <= ALONG_A_LINE.products) return run(trips, first);
    return repeat(derive("quotient", trips.plus(most - 1), most), (i) =>
      run(
        derive("min", trips.minus(i.times(most)), most),
        placeOf(sliding, first, i.times(most * granule)),
      ),
    );
  });
}

/** Taps that lie one vector of outputs apart meet the same samples, so a trip takes those. */
function sharingLoads(
  machine: Machine,
  { length, parts, step, spacing }: Sliding,
  across: number,
  width: number,
): Run<Term>[] {
  const most = mostTerms(machine, parts);
  const gap = (width * step) / gcd(width * step, spacing);
  const rows = across > 1 && length >= 2 * gap ? Math.floor(length / gap) : 0;
  const termAt = (tap: Index): Term => ({ offset: tap, tap });
  // With less than two whole rows, only the first taps have partners.
  const paired = across > 1 && rows === 0 && most > 1 ? Math.max(0, length - gap) : 0;
  const [first, end] = paired > 0 ? [paired, gap] : [rows * gap, length];
  return [
    ...runsOver(paired, most >> 1).map(({ counts, terms }) => ({
      counts,
      terms: (trip: Index) => terms(trip).flatMap((t) => [termAt(t), termAt(t.plus(gap))]),
    })),
    ...runsOver(rows, most).map(({ counts, terms }) => {
      // A trip of few rows takes several columns.
      const columns = gcd(
        gap,
        2 ** Math.floor(Math.log2(most / Math.max(1, terms(ORIGIN).length))),
      );
      return {
        counts: [...counts, gap / columns],
        terms: (trip: Index, across: Index) =>
          times(columns, (c) =>
            terms(trip).map((row) => termAt(row.times(gap).plus(across.times(columns).plus(c)))),
          ).flat(),
      };
    }),
    ...runsOver(end - first, most).map(({ counts, terms }) => ({
      counts,
      terms: (trip: Index) => terms(trip).map((t) => termAt(t.plus(first))),
    })),
  ];
}

/** For taps that are constants: their zeros cost nothing, and equal ones share a product. */
export function foldingTaps({ length, taps }: Sliding, limits: Limits): Taking {
  const passes = passesOf({ rows: 1, columns: length, pitch: 0, taps }, limits);
  return { runs: passes.map(({ count, terms }) => ({ counts: [count], terms })) };
}

/** For so few taps that they all stay in registers. To shift its samples, the line must have a lead. */
export function allTapsAtOnce({ length }: Sliding, shifts: boolean): Taking {
  const terms = times(length, (t): Term => ({ offset: Index.of(t), tap: Index.of(t) }));
  return { runs: [{ counts: [], terms: () => terms }], shifts };
}
