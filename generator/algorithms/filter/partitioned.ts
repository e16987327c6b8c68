import { gcd, primeFactors } from "../../algebra/integers.ts";
import { range } from "../../arrays.ts";
import type { Planner } from "../../model/loops.ts";
import { derive, Index, ORIGIN } from "../../program/affine.ts";
import {
  copy,
  onto,
  slice,
  sliceOf,
  zeros,
  type Signal,
  type Source,
} from "../../program/signals.ts";
import {
  call,
  ifAtMost,
  procedure,
  repeat,
  type Procedure,
  type Stage,
} from "../../program/stages.ts";
import { tapsTable } from "../convolution/taps.ts";
import { backlogOf } from "./backlog.ts";
import { callerOf } from "./caller.ts";
import { cascadeOf } from "./cascade.ts";
import type { Filter, Schedule } from "./filter.ts";
import { levelOf, type Level } from "./level.ts";
import { Channels, State } from "./state.ts";

/** One call may have to transform a whole block, so this bounds the time of the slowest. */
const LONGEST_BLOCK = 16384;

/** The shortest block, unless the calls have a length of their own. It divides the blocks that audio comes in. */
export const SHORT_BLOCK = 64;

/** Adds the response to samples `from` … `to` − 1 of the longest block, and can start afresh. */
interface Feeder {
  readonly feed: Procedure;
  /** Takes up the taps, which follow a longest block of zeros. */
  prepare(padded: Source): Stage[];
  readonly reset: Stage[];
  /** What it runs for so many samples, which the ends of calls cut as `cuts` says. */
  steady(samples: number, cuts: Cuts): Stage[];
}

/** For a steady stream of calls: their count, and how many blocks of a length have a call end inside them. */
interface Cuts {
  readonly count: number;
  within(block: number): number;
}

/** The samples of the longest block so far, and the response that is known for all of it. */
interface Frames {
  readonly samples: Signal;
  readonly sums: Signal;
}

/** Lists of block lengths. The longest suits long calls, and each shorter one serves the calls that end inside a longer. */
export function partitionsOf({ taps, block }: Filter): number[][] {
  const suits =
    block && block % 2 === 0 && block <= LONGEST_BLOCK && primeFactors(block).every((p) => p <= 5);
  return [...new Set([SHORT_BLOCK, ...(suits ? [block] : block ? [] : [2 * SHORT_BLOCK])])].flatMap(
    (shortest) => {
      let most = 0;
      while (shortest << most < taps && 2 * (shortest << most) <= LONGEST_BLOCK) most++;
      const doublings = range(Math.max(0, most - 2), most + 1).flatMap((top) =>
        top === 0 ? [[0]] : [[top, 0], ...(top >= 4 ? [[top, top >> 1, 0]] : [])],
      );
      return doublings.map((each) => each.map((times) => shortest << times));
    },
  );
}

/**
 * A block that arrives whole costs one transform each way. For one that arrives in pieces, the
 * response to earlier blocks is computed first, and the next level, started afresh, adds the
 * response to the block's own samples. So no output waits for its block to fill.
 */
export function partitioned(planner: Planner, filter: Filter, blocks: readonly number[]): Schedule {
  const [{ taps, parts, known }, longest] = [filter, blocks[0]!];
  const state = new State(planner.machine);
  const channels = new Channels(state, filter.channels);
  // Zeros on both sides of h fill out the first and last partitions.
  const padded = state.reserve(taps + 3 * longest, parts);
  const within = {
    ...padded,
    ...sliceOf(padded, longest),
    start: padded.start + longest * parts,
    length: taps * parts,
  };
  const caller = callerOf(filter, state, { x: longest, y: longest }, { h: within });
  const x = slice(caller.x.get, channels.current, channels.count);
  const y = slice(caller.y.set, channels.current, channels.count);

  const [samples, sums] = [channels.planes(longest, parts), channels.planes(longest, parts)];
  const [top, ...lower] = blocks.map((block, i) =>
    levelOf(planner, channels, block, blocks[i - 1] ?? taps, parts),
  ) as [Level, ...Level[]];
  const inner = lower.reduceRight(
    (next, level) => levelFeeder(level, next, { samples, sums }, longest),
    headFeeder(planner, filter, channels, blocks, { samples, sums }),
  );
  const [backlog, filled] = [backlogOf(channels, top), state.cell()];

  const gather = procedure("gather", ["youngest"], backlog.gather);
  const feed = procedure("feed", ["from", "to"], (from, to) => [
    ...ifAtMost(from, 0, [
      ...inner.reset,
      ...ifAtMost(top.held.value, 0, copy("clear", longest, zeros, sums.set), [
        call(gather, 1),
        ...top.give(sums.set),
      ]),
    ]),
    call(inner.feed, from, to),
    ...backlog.work(from, to),
    ...ifAtMost(longest, to, [...top.take(samples.get), ...top.advance]),
  ]);
  const piece = (count: Index, work: Stage[]): Stage[] =>
    channels.each([
      ...copy("load", count, x, slice(samples.set, filled.value)),
      ...work,
      ...copy("unload", count, slice(sums.get, filled.value), y),
    ]);
  const whole = (sum: Stage): Stage[] => [...top.take(x), sum, ...top.give(y), ...top.advance];
  const given = (count: Index): Stage[] => {
    if (known) return copy("taps", taps, tapsTable(known, parts), within.set);
    if (caller.h === within) return [];
    return [
      ...copy("clear", taps, zeros, within.set),
      ...copy("taps", count, caller.h!.get, within.set),
    ];
  };

  return {
    method: `partitioned convolution by transforms, in blocks of ${blocks.join(", ")}`,
    leaks: "x",
    ...{ state, caller, most: longest, filled: filled.region },
    // The ring does not depend on the taps, so only the current block has to be fed again.
    prepare: (count) => [
      ...given(count),
      ...inner.prepare(padded.get),
      ...top.prepare(padded.get),
      ...channels.each([
        ...backlog.discard,
        ...ifAtMost(1, filled.value, [call(feed, 0, filled.value)]),
      ]),
    ],
    process: (count) =>
      ifAtMost(longest, count, channels.each(whole(call(gather, 0))), [
        ...piece(count, [call(feed, filled.value, filled.value.plus(count))]),
        filled.set(derive("remainder", filled.value.plus(count), longest)),
      ]),
    reset: [filled.set(0), ...channels.each([top.held.set(0), ...backlog.discard])],
    steady(count) {
      const frames = (count * longest) / gcd(count, longest);
      const cuts: Cuts = {
        count,
        within: (block) =>
          Math.min(frames / block, (frames / count) * (1 - gcd(count, block) / block)),
      };
      const cut = Math.round(cuts.within(longest));
      const inPieces = [
        top.gather(1, top.ages - 1),
        ...top.give(sums.set),
        ...top.take(samples.get),
      ];
      const length = Math.min(count, longest);
      const stages = [
        ...repeat(frames / longest - cut, () => channels.each(whole(top.gather(0, top.ages - 1)))),
        ...repeat(Math.round((cut * longest) / length), () => piece(Index.of(length), [])),
        ...channels.each([...repeat(cut, () => inPieces), ...inner.steady(cut * longest, cuts)]),
      ];
      return { frames, stages };
    },
  };
}

/** The definition, for the samples of one shortest block. They follow zeros, so it always starts afresh. */
function headFeeder(
  planner: Planner,
  { taps, parts }: Filter,
  channels: Channels,
  blocks: readonly number[],
  { samples, sums }: Frames,
): Feeder {
  const block = blocks.at(-1)!;
  const length = Math.min(taps, block);
  const [line, reversed] = [
    channels.planes(length + block, parts),
    channels.state.planes(length, parts),
  ];
  const ends = { line: slice(line.get, 1), taps: reversed.get, y: onto(sums) };
  const cascade = cascadeOf(planner, "head", {
    length,
    parts,
    step: 1,
    spacing: 1,
    pitch: 1,
    ...ends,
  });
  const respond = (from: Index, count: Index): Stage[] => {
    const at = derive("remainder", from, block);
    return [
      ...copy("load", count, slice(samples.get, from), slice(line.set, at.plus(length))),
      ...cascade.run(count, { from: at, row: ORIGIN, to: from }),
    ];
  };
  return {
    feed: procedure("feedHead", ["from", "to"], (from, to) => respond(from, to.minus(from))),
    prepare: (padded) =>
      copy("reverse", length, slice(padded, blocks[0]! + length - 1, -1), reversed.set),
    reset: [],
    steady(all, { count }) {
      const each = Math.min(count, block / 2);
      return repeat(Math.round(all / each), () => respond(ORIGIN, Index.of(each)));
    },
  };
}

function levelFeeder(
  level: Level,
  inner: Feeder,
  { samples, sums }: Frames,
  longest: number,
): Feeder {
  const { block, ages, held, advance } = level;
  const take = procedure(`takeAt${block}`, ["start"], (start) =>
    level.take(slice(samples.get, start)),
  );
  const give = (start: Index): Stage[] => level.give(onto(sliceOf(sums, start)));
  const respond = procedure(`respond${block}`, ["youngest", "start"], (youngest, start) => [
    level.gather(youngest, held.value),
    ...give(start),
  ]);
  const feed = procedure(`feed${block}`, ["from", "to"], (from, to) => {
    const first = derive("quotient", from, block);
    return repeat(derive("quotient", to.plus(block - 1), block).minus(first), (i) => {
      const start = first.plus(i).times(block);
      const end = start.plus(block);
      const whole = [call(take, start), call(respond, 0, start), ...advance];
      return ifAtMost(derive("max", from.minus(start), end.minus(to)), 0, whole, [
        ...ifAtMost(from, start, [
          ...inner.reset,
          ...ifAtMost(1, held.value, [call(respond, 1, start)]),
        ]),
        call(inner.feed, derive("max", from, start), derive("min", to, end)),
        ...ifAtMost(end, to, [call(take, start), ...advance]),
      ]);
    });
  });
  return {
    feed,
    prepare: (padded) => [
      ...inner.prepare(padded),
      ...level.prepare(slice(padded, longest - block)),
    ],
    reset: [held.set(0)],
    // On average, half of the earlier blocks count.
    steady: (all, cuts) => [
      ...repeat(all / block, () => [
        call(take, 0),
        level.gather(0, (ages >> 1) - 1),
        ...give(ORIGIN),
      ]),
      ...inner.steady(Math.min(all, Math.round(cuts.within(block)) * block), cuts),
    ],
  };
}
