import { lazy, remember } from "../arrays.ts";
import { RequestError } from "../errors.ts";
import { operations } from "../graph/count.ts";
import { weightOfResidues } from "../kinds/modular-limit.ts";
import { LIMITS } from "../limits.ts";
import { allowedError } from "../model/accuracy.ts";
import { roleOf, type Kernel } from "../model/kernel.ts";
import type { FilterRecipe, Planner, Recipe } from "../model/loops.ts";
import type { Job } from "../model/request.ts";
import { isExact, slots } from "../program/ports.ts";
import { priceOf, ranked, type Price } from "../program/price.ts";
import type { Entry, FilterEntry, Program } from "../program/program.ts";
import type { Stage } from "../program/stages.ts";
import { leastTime } from "../program/time.ts";
import { executed } from "../program/work.ts";
import { acrossChannels } from "./channels.ts";
import { entriesOf, stagesOfCall } from "./entries.ts";
import { machineOf } from "./machines.ts";
import { plannerFor } from "./planner.ts";
import { refuseIfTooLarge } from "./straight-line/candidates.ts";
import {
  allowsLoops,
  allowsStraightLine,
  boundOnError,
  looped,
  straightLine,
  type Situation,
  type Way,
} from "./ways.ts";

// The planner, from the top. For each routine it lists the ways that can serve the request, prices
// each from its stages, and takes the fastest that is accurate enough. Inside a way of loops,
// planner.ts makes the smaller choices by the same price.

/** By the name of a routine: why each of the ways that were tried for it could not be written. */
export type Rejections = ReadonlyMap<string, readonly Error[]>;

/** The program for a job. A routine that has been rejected gets its next best way. */
export function planProgram(
  job: Job,
  kernel: Kernel,
  progress: (note: string) => void,
  rejections: Rejections = new Map(),
): Program {
  const { name, routines, type, modulus, period } = kernel;
  const machine = machineOf(job, kernel);
  const planners = [plannerFor(machine, job), plannerFor(machine, job, "accuracy")] as const;
  const situations = routines.map((routine) => ({
    job,
    kernel,
    routine,
    machine,
    role: roleOf(kernel, routine),
  }));
  for (const situation of situations) refuseIfHopeless(situation);

  const entries = situations.flatMap((situation): Entry[] => {
    const { routine } = situation;
    const rejected = rejections.get(routine.name) ?? [];
    progress(`searching for ${routine.name}`);
    if (routine.streaming)
      return [filterOf(situation, planners[rejected.length] ?? fail(rejected))];

    const [quick, careful] = planners;
    const ways = rankedWays(situation, quick);
    if (rejected.length < ways.length) {
      const all = lazy(() => waysOf(situation, (_, least) => least < machine.decodedInstructions));
      return entriesOf(
        situation,
        ways[rejected.length]!(quick),
        rejected.length > 0 ? () => [] : all,
        quick,
      );
    }
    // The last resort: loops again, with accuracy deciding every choice inside them.
    if (rejected.length > ways.length || !allowsLoops(situation)) return fail(rejected);
    return entriesOf(situation, waysOf(situation, () => false)[0]!(careful), () => [], careful);
  });
  for (const entry of entries) refuseIfEndless(job, entry);
  return {
    name,
    domain: { type, modulus, period },
    layout: { layout: job.layout, strided: job.strided },
    machine,
    minimizesProducts: job.minimize === "products",
    entries,
  };
}

/** The ways worth building, best first. */
function rankedWays(situation: Situation, planner: Planner): Way[] {
  const { job, kernel, routine, machine } = situation;
  const drafts = new Map<Way, Stage[]>();
  const stagesOf = (way: Way): Stage[] =>
    remember(drafts, way, () => stagesOfCall(way(planner.draft()), situation));
  const price = (way: Way): Price => priceOf(stagesOf(way), machine);

  // The search for straight-line code is slow, so it is skipped where its best case would lose.
  const couldBeat = (loops: readonly Way[], least: number): boolean => {
    const { inputs, output } = routine.channels?.each ?? routine;
    const calls = Math.ceil((routine.channels?.count ?? 1) / machine.lanes);
    const time =
      calls *
      leastTime(
        hopedOperations(loops.map(stagesOf), least, situation),
        slots(...inputs),
        slots(output),
        machine,
      );
    return loops.every((way) => time < price(way).time);
  };
  const error = { allowed: allowedError(job, kernel, routine), results: slots(routine.output) };
  return ranked(waysOf(situation, couldBeat), price, isExact(kernel) ? {} : { error });
}

/** At best, long straight-line code needs this share of the operations of loops, since it sees each constant. */
const UNROLLED_SHARE = 0.6;

/** The fewest operations that straight-line code can be hoped to have, given the loops that do its job. */
function hopedOperations(
  loops: readonly Stage[][],
  least: number,
  { routine, kernel, machine }: Situation,
): number {
  const counts = loops.map((stages) => operations(executed(stages, machine)));
  const share = (UNROLLED_SHARE * Math.min(...counts)) / (routine.channels?.count ?? 1);
  // Short code, exact arithmetic and a matrix with a structure can all save much more than that.
  const isTypical =
    share > machine.decodedInstructions && !isExact(kernel) && !routine.loops?.unrolled;
  return isTypical ? Math.max(least, share) : least;
}

/** Every way that can serve the request. Straight-line code comes first, and so wins ties. */
function waysOf(
  situation: Situation,
  isWorthSearching: (loops: readonly Way[], operations: number) => boolean,
): Way[] {
  const { routine } = situation;
  const { channels, loops } = routine;
  const ofChannel = { ...situation, routine: channels?.each ?? routine };
  const whole = (way: Way): Way[] => (channels ? acrossChannels(way, routine, situation) : [way]);
  if (!allowsLoops(situation)) return whole(straightLine(ofChannel));

  const ofLoops = [
    ...whole(looped(ofChannel, (planner) => loops!.recipe(planner) as Recipe)),
    ...(channels && loops!.interleaved
      ? [looped(situation, (planner) => loops!.interleaved!(planner, channels.count))]
      : []),
  ];
  const isUnrolled = allowsStraightLine(ofChannel, (least) => isWorthSearching(ofLoops, least));
  return [...(isUnrolled ? whole(straightLine(ofChannel)) : []), ...ofLoops];
}

function filterOf(situation: Situation, planner: Planner): FilterEntry {
  const { routine, machine } = situation;
  const { stream, method, leaks } = routine.loops!.recipe(planner) as FilterRecipe;
  const counts = executed(stream.steady.procedure.stages, machine);
  const error = boundOnError(situation);
  return { signature: routine, stream, counts, method, formula: [method!], leaks, error };
}

function fail([first]: readonly Error[]): never {
  throw first!;
}

/** Refuses, before any search, what can only be straight-line code and is too long for that. */
function refuseIfHopeless(situation: Situation): void {
  const { routine, machine } = situation;
  if (routine.streaming || allowsLoops(situation)) return;
  const copies = machine.hasLoops ? 1 : (routine.channels?.count ?? 1);
  refuseIfTooLarge(copies * routine.leastOperations, routine);
}

/** A kernel is run before it is written, which a forced quadratic method could drag out for hours. */
function refuseIfEndless(job: Job, entry: Entry): void {
  const { method } = job;
  const calls =
    "stream" in entry
      ? slots(entry.signature.inputs[0]!) / entry.stream.slots.frame / entry.stream.steady.samples
      : 1;
  if (
    method === undefined ||
    operations(entry.counts) * calls * weightOfResidues(job) <= LIMITS.checkedOperations
  )
    return;
  throw new RequestError(
    `--method ${method} is quadratic, and too slow at this size to be checked. Leave it out.`,
  );
}
