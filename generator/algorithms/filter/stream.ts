import { remember } from "../../arrays.ts";
import type { FilterRecipe, Planner } from "../../model/loops.ts";
import { Index } from "../../program/affine.ts";
import type { Stream } from "../../program/program.ts";
import { ifAtMost, procedure, repeat, type Stage } from "../../program/stages.ts";
import { leastTime, timeOf } from "../../program/time.ts";
import { ALONG_A_LINE } from "../convolution/slide.ts";
import { mostAcross } from "../running-sums.ts";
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
  const { block, mostBytes, taps, channels, parts } = filter;
  const counts = block ? [block] : USUAL_COUNTS;
  const drafts = new Map<Way, Stage[]>();
  const stagesOf = (way: Way): Stage[] =>
    remember(drafts, way, () => {
      const schedule = way(planner.draft());
      const usual = counts
        .map(schedule.steady)
        .flatMap(({ frames, stages }) => repeat(Math.round(STRETCH / frames), () => stages));
      // Other calls take no time here, as a branch on an unknown is not run; but their arrays count.
      const unknown = Index.variable({});
      return [...usual, ...(mostBytes ? ifAtMost(unknown, 0, schedule.process(unknown)) : [])];
    });
  const budget = { memory: mostBytes && mostBytes - PADDING_BYTES };
  const fastest = (key: string, ways: readonly Way[]): Way =>
    planner.fastest(key, ways, stagesOf, budget);

  // The search for a tile is slow, so it is skipped where even the fewest products would lose.
  const { machine } = planner;
  const couldBeat = (way: Way, r: number): boolean => {
    const products =
      (counts.length * STRETCH * channels * parts * parts * taps * (2 * r - 1)) / (r * r);
    return (
      leastTime((2 * products) / machine.lanes, 0, 0, machine) < timeOf(stagesOf(way), machine)
    );
  };
  const sides = sidesOf(planner, filter);
  const byTiles = (some: readonly number[]): Way[] =>
    some.flatMap((r) => tileWays(planner, filter, r));
  const chosen = (): Way => {
    if (filter.method === "bilinear")
      return fastest("tiles", byTiles(sides.length > 0 ? sides : [SMALLEST_SIDE]));
    const plain = fastest("filter", waysOf(planner, filter));
    return fastest("tiles", [plain, ...byTiles(sides.filter((r) => couldBeat(plain, r)))]);
  };
  const schedule = chosen()(planner);
  return { method: schedule.method, leaks: schedule.leaks, stream: named(filter, schedule) };
}

/** The ways without tiles. */
function waysOf(planner: Planner, filter: Filter): Way[] {
  const { method, taps, channels, parts, takesPorts, mostBytes } = filter;
  const { small } = planner.machine;
  const each = <T>(
    make: (planner: Planner, filter: Filter, way: T) => Schedule,
    ways: readonly T[],
  ): Way[] => ways.map((way) => (by) => make(by, filter, way));
  if (filter.rate) return each(polyphase, polyphaseWays(planner, filter));

  const byDefinition = each(direct, [
    { inFrames: true },
    ...(takesPorts && !small ? [{ inFrames: true, readsX: true }] : []),
    ...(channels > 1 ? [{ inFrames: false }] : []),
  ]);
  const byTransforms = each(partitioned, partitionsOf(filter));
  if (method === "fft") return byTransforms;
  // A small core has no room for more, and fixed point must round only once.
  if (method === "direct" || small) return byDefinition;
  if (taps * parts > LONGEST_ACCURATE_SUM) return byTransforms;
  // Transforms leave a short block of taps to the definition, and their spectra outgrow a small state.
  return [...byDefinition, ...(taps > SHORT_BLOCK && !mostBytes ? byTransforms : [])];
}

/**
 * The sides of the tiles that have a vector of windows to work on, and whose filters are long enough
 * to share their loads and to fill most of a pass.
 */
function sidesOf(planner: Planner, filter: Filter): number[] {
  const { method, rate, taps, parts } = filter;
  const { lanes, small } = planner.machine;
  const isAllowed = method
    ? method === "bilinear"
    : !rate && !small && taps * parts <= LONGEST_ACCURATE_SUM;
  // Whole frames give the definition full trips, which a tile's part of a trip does not beat.
  const windows = lanes * (filter.channels > 1 && !method ? mostAcross(planner.machine, parts) : 1);
  const shortest = Math.max(2 * lanes, ALONG_A_LINE.products / 2 + 1);
  return SIDES.filter(
    (r) => isAllowed && r * windows <= chunkOf(planner, filter) && Math.ceil(taps / r) >= shortest,
  );
}

function tileWays(planner: Planner, filter: Filter, r: number): Way[] {
  const tile =
    r > SMALLEST_SIDE ? derivedTile(planner, r, filter.taps, filter.tolerance) : undefined;
  const stored: Way = (by) => direct(by, filter, { inFrames: false, tile: storedTile(by, r) });
  return tile ? [stored, (by) => direct(by, filter, { inFrames: false, tile })] : [stored];
}

function named(filter: Filter, schedule: Schedule): Stream {
  const { block, channels, parts, taps, takesPorts } = filter;
  const { state, caller, most, filled, phase } = schedule;
  // The usual call has code of its own, in which every count is a constant.
  const process = (count: Index): Stage[] => {
    const usual = (): Stage[] => schedule.process(Index.of(most));
    if (most === 1) return usual();
    const any = schedule.process(count);
    return block && !filled ? ifAtMost(most, count, usual(), any) : any;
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
