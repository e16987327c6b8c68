import type { FilterRecipe, Planner } from "../../model/loops.ts";
import { Index } from "../../program/affine.ts";
import type { Stream } from "../../program/program.ts";
import { ifAtMost, procedure, repeat, type Stage } from "../../program/stages.ts";
import { ALONG_A_LINE } from "../convolution/slide.ts";
import { chunkOf, direct } from "./direct.ts";
import type { Filter, Schedule } from "./filter.ts";
import { partitioned, partitionsOf, SHORT_BLOCK } from "./partitioned.ts";
import { ratioOf } from "./phases.ts";
import { polyphase, polyphaseWays } from "./polyphase.ts";
import { derivedTile, SIDES, SMALLEST_SIDE, storedTile } from "./tiles.ts";

type Way = (planner: Planner) => Schedule;

/** Without `--block`, a filter is priced for these calls alike: an audio callback, and a whole file. */
const USUAL_COUNTS = [128, 16384];

/** Without `--block`, the counts of a filter without transforms are for calls of this many frames. */
const COUNTED_CALL = 1024;

/** Ways are priced for the same stretch of the stream, which holds whole periods of any of them, or nearly. */
const STRETCH = 2 ** 30;

/** The error of a plain sum grows as the root of its length, and passes the promise at about twice this. */
export const LONGEST_ACCURATE_SUM = 2048;

/** What a struct takes beyond its values, so that its arrays can be aligned and read in whole vectors. */
const PADDING_BYTES = 640;

/** The streaming filter that should be fastest for its usual calls, of those that fit its memory. */
export function streamOf(planner: Planner, filter: Filter): FilterRecipe {
  const { block, mostBytes } = filter;
  const stagesOf = (way: Way, draft: Planner): Stage[] => {
    const schedule = way(draft);
    const usual = (block ? [block] : USUAL_COUNTS)
      .map(schedule.steady)
      .flatMap(({ frames, stages }) => repeat(Math.round(STRETCH / frames), () => stages));
    // Other calls take no time here, as a branch on an unknown is not run; but their arrays count.
    const unknown = Index.variable({});
    return [...usual, ...(mostBytes ? ifAtMost(unknown, 0, schedule.process(unknown)) : [])];
  };
  const budget = { memory: mostBytes && mostBytes - PADDING_BYTES };
  const schedule = planner.fastest("filter", waysOf(planner, filter), stagesOf, budget)(planner);
  return { method: schedule.method, leaks: schedule.leaks, stream: named(filter, schedule) };
}

function waysOf(planner: Planner, filter: Filter): Way[] {
  const { method, channels, parts, takesPorts, tolerance } = filter;
  if (filter.rate)
    return polyphaseWays(planner, filter).map((way) => (by) => polyphase(by, filter, way));

  const { taps } = filter;
  const byDefinition = [
    { inFrames: true },
    ...(takesPorts && !planner.machine.small ? [{ inFrames: true, readsX: true }] : []),
    ...(channels > 1 ? [{ inFrames: false }] : []),
  ].map(
    (way): Way =>
      (by) =>
        direct(by, filter, way),
  );
  // A tile needs a vector of windows to work on, and filters that fill most of a pass.
  const sides = SIDES.filter(
    (r) =>
      r * planner.machine.lanes <= chunkOf(planner, filter) && 2 * taps > r * ALONG_A_LINE.products,
  );
  const byTiles = (offered: readonly number[]): Way[] =>
    offered.flatMap((r): Way[] => {
      const tile = r > SMALLEST_SIDE ? derivedTile(planner, r, taps, tolerance) : undefined;
      return [
        (by) => direct(by, filter, { inFrames: false, tile: storedTile(by, r) }),
        ...(tile ? [(by: Planner) => direct(by, filter, { inFrames: false, tile })] : []),
      ];
    });
  const byTransforms = partitionsOf(filter).map(
    (blocks): Way =>
      (by) =>
        partitioned(by, filter, blocks),
  );

  // A small core has no room for more, and fixed point must round only once.
  if (method === "direct" || (planner.machine.small && !method)) return byDefinition;
  if (method === "bilinear") return byTiles(sides.length > 0 ? sides : [SMALLEST_SIDE]);
  if (method === "fft" || taps * parts > LONGEST_ACCURATE_SUM) return byTransforms;
  // Transforms leave a short block of taps to the definition, so they save nothing on less.
  return [...byDefinition, ...byTiles(sides), ...(taps > SHORT_BLOCK ? byTransforms : [])];
}

function named(filter: Filter, schedule: Schedule): Stream {
  const { block, channels, parts, taps, takesPorts } = filter;
  const { state, caller, most, filled, phase } = schedule;
  // The usual call has code of its own, in which every count is a constant.
  const process = (count: Index): Stage[] => {
    if (!block || filled) return schedule.process(count);
    const usual = schedule.process(Index.of(most));
    return most === 1 ? usual : ifAtMost(most, count, usual, schedule.process(count));
  };
  const call = block ?? (filled ? most : Math.min(most, COUNTED_CALL));
  const { frames, stages } = schedule.steady(call);
  const { up, down } = ratioOf(filter);
  const procedures = {
    prepare: procedure(
      "prepare",
      takesPorts && caller.h ? ["count"] : [],
      (count = Index.of(taps)) => schedule.prepare(count),
    ),
    process: procedure("process", most === 1 ? [] : ["count"], process),
    reset: procedure("reset", [], () => schedule.reset),
  };
  return {
    ...procedures,
    ...{ state: state.buffers(), taps: caller.h, input: caller.x, output: caller.y, most, filled },
    slots: { frame: channels * parts, tap: parts },
    rate: phase && { up, down, phase },
    steady: { samples: frames, call, procedure: procedure("steady", [], () => stages) },
  };
}
