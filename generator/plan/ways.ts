import { chunk, lazy, times } from "../arrays.ts";
import type { Scalar } from "../algebra/scalar.ts";
import { RequestError } from "../errors.ts";
import { operations, type Cost } from "../graph/count.ts";
import type { Graph } from "../graph/graph.ts";
import { separate } from "../graph/prepared.ts";
import { LIMITS } from "../limits.ts";
import { promisedError, type Kernel, type Routine } from "../model/kernel.ts";
import type { Planner, Recipe, Work } from "../model/loops.ts";
import type { Job } from "../model/request.ts";
import { forFusing } from "../optimize/fusing/index.ts";
import { ORIGIN } from "../program/affine.ts";
import type { Machine } from "../program/machine.ts";
import { isExact, partsOf, slots, type Signature } from "../program/ports.ts";
import type { Account } from "../program/program.ts";
import type { Sink, Source } from "../program/signals.ts";
import { sweep, type Stage } from "../program/stages.ts";
import { lengthOf } from "../program/time.ts";
import { mapSweeps } from "../program/walk.ts";
import { preparedSignatures } from "./prepared.ts";
import { cheapestCandidate } from "./straight-line/candidates.ts";
import { choose } from "./straight-line/choose.ts";
import { formulaOf, methodsOf } from "./straight-line/formula.ts";
import { leaksOf } from "./straight-line/leaks.ts";
import { isTimed } from "./straight-line/measures.ts";

// The two sorts of way to compute a routine: straight-line code, and loops over codelets.

/** What one function does. */
export interface Body {
  stages(inputs: readonly Source[], output: Sink): Stage[];
  /** Present where it is straight-line code. */
  readonly graph?: Graph;
}

/** A way, worked out: its code, and what its doc comment says of it. */
export interface Choice extends Partial<Pick<Account, "method" | "leaks" | "formula" | "error">> {
  readonly body: Body;
  /** For a prepared routine: the work on the filter alone, and how many slots it hands on. */
  readonly prepare?: { readonly body: Body; readonly slots: number };
  readonly scales?: readonly Scalar[];
}

/** A draft planner gets a quick sketch, which is good enough to price. */
export type Way = (planner: Planner) => Choice;

/** One routine of a job, on its machine. */
export interface Situation {
  readonly job: Job;
  readonly kernel: Kernel;
  readonly routine: Routine;
  /** What the routine is to its kernel, such as "inverse". */
  readonly role: string;
  readonly machine: Machine;
}

/** Whether loops can serve the request. An objective, and most methods, need straight-line code. */
export function allowsLoops({ job, routine: { loops }, machine }: Situation): boolean {
  if (!loops || !machine.hasLoops || !isTimed(job)) return false;
  return job.method === undefined || (loops.methods ?? []).includes(job.method);
}

/**
 * Whether straight-line code can serve the request in one function that the machine optimises,
 * or in several where it has a structure that loops lack. A bound on its operations spares the search where it cannot.
 */
export function allowsStraightLine(
  { job, kernel, routine, machine }: Situation,
  isWorthSearching: (operations: number) => boolean,
): boolean {
  const accesses = slots(...routine.inputs, routine.output);
  const { operations = 0, hasStructure = false } = routine.loops?.unrolled?.() ?? {};
  const least = { adds: Math.max(routine.leastOperations, operations), muls: 0, products: 0 };
  const fits = (cost: Cost): boolean =>
    hasStructure
      ? least.adds <= LIMITS.straightLineOperations
      : lengthOf(cost, accesses, machine) <= machine.longestFunction;
  if (!fits(least) || !isWorthSearching(least.adds)) return false;
  try {
    return fits(cheapestCandidate(job, kernel, routine).cost);
  } catch (error) {
    // A forced method may exist only as loops.
    if (error instanceof RequestError) return false;
    throw error;
  }
}

/** In a longer default transform or modular product, the few operations that a walk saves do not show in its time. */
const MOST_WALKED_OPERATIONS = 600;

export function straightLine(situation: Situation): Way {
  const { job, kernel, routine } = situation;
  const recipeOf = (graph: Graph): Recipe => {
    if (!routine.prepared) return { work: graph };
    const { prepare, apply } = separate(graph, slots(routine.inputs[1]!));
    return { work: apply, prepare: { work: prepare, slots: prepare.outputs.length } };
  };
  const draft = lazy(() =>
    bodiesOf(recipeOf(cheapestCandidate(job, kernel, routine).graph()), situation),
  );
  const final = lazy((): Choice => {
    const skipsWalk =
      isTimed(job) &&
      (kernel.period !== undefined || (kernel.modulus !== undefined && !job.matrix)) &&
      job.effort === undefined &&
      operations(cheapestCandidate(job, kernel, routine).cost) > MOST_WALKED_OPERATIONS;
    const { plan, graph, error, scales } = choose(job, kernel, {
      ...routine,
      skipsWalk,
    });
    const size = error();
    return {
      ...bodiesOf(recipeOf(graph), situation),
      method: methodsOf(plan).join(", ") || undefined,
      formula: formulaOf(plan),
      leaks: isExact(kernel) ? undefined : leaksOf(graph, routine),
      error: size === undefined ? undefined : { size, measured: true },
      scales,
    };
  });
  return ({ isDraft }) => (isDraft ? draft() : final());
}

export function looped(situation: Situation, recipeOf: (planner: Planner) => Recipe): Way {
  return (planner) => {
    const recipe = recipeOf(planner);
    const { method, leaks } = recipe;
    const fuses = situation.machine.fma && !isExact(situation.kernel) && !planner.isDraft;
    return { ...bodiesOf(recipe, situation, fuses), method, leaks, error: boundOnError(situation) };
  };
}

/** What the doc comment of loops may say. The verifier holds them to it. */
export function boundOnError({ kernel, routine: { condition = 1 } }: Situation): Account["error"] {
  return isExact(kernel) ? undefined : { size: condition * promisedError(kernel), measured: false };
}

function bodiesOf({ work, prepare }: Recipe, situation: Situation, fuses = false): Choice {
  const bodyOf = (work: Work, signature: Signature, name: string): Body => {
    if (typeof work !== "function") return unrolled(work, signature, name, situation.kernel);
    if (!fuses) return { stages: work };
    // A sweep joins codelets to twiddles and scales, which opens more products to fusing.
    return {
      stages: (x, y) =>
        mapSweeps(work(x, y), (each) =>
          each.packing ? each : { ...each, graph: forFusing(each.graph) },
        ),
    };
  };
  if (!prepare) return { body: bodyOf(work, situation.routine, situation.role) };
  const [first, second] = preparedSignatures(situation.routine, prepare.slots);
  return {
    body: bodyOf(work, second, situation.role),
    prepare: { body: bodyOf(prepare.work, first, "prepare"), slots: prepare.slots },
  };
}

/** A graph of all a function's slots, as one sweep with no loops. */
export function unrolled(
  graph: Graph,
  { inputs, output }: Signature,
  name: string,
  { modulus, period }: Kernel,
): Body {
  const labels = inputs.flatMap(({ name, length, complex }) =>
    times(length, (j) => (complex ? [`${name}${j}r`, `${name}${j}i`] : [`${name}${j}`])).flat(),
  );
  const stages = (x: readonly Source[], y: Sink): Stage[] =>
    sweep(name, [], (g) => {
      const values = inputs.flatMap(({ length }, i) =>
        times(length, (j) => x[i]!(g, ORIGIN.plus(j))).flat(),
      );
      chunk(g.inline(graph, values), partsOf(output)).forEach((z, k) => y(g, ORIGIN.plus(k), z));
    }).map((stage) => ({ ...stage, modulus, period, labels }));
  return { stages, graph };
}
