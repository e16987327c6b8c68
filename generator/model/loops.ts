import type { Graph } from "../graph/graph.ts";
import type { Machine } from "../program/machine.ts";
import type { Domain, ElementType } from "../program/ports.ts";
import type { Budget } from "../program/price.ts";
import type { Leaks, Stream } from "../program/program.ts";
import type { Sink, Source } from "../program/signals.ts";
import type { Stage } from "../program/stages.ts";
import type { Policy, Problem } from "./problem.ts";

/** What algorithms made of loops may ask of the planner. */
export interface Planner {
  readonly machine: Machine;
  /** The best straight-line graph for a small problem. The type is f64 unless it is given. */
  codelet(problem: Problem, domain?: Partial<Domain>): Graph;
  /** The planner for work that runs side by side in `width` lanes or trips, as scalar code does. */
  narrowed(width: number): Planner;
  /** The fastest of the ways whose stages fit the budget. `key` names the choice, which is made once. */
  fastest<T>(
    key: string,
    ways: readonly T[],
    stagesOf: (way: T, planner: Planner) => Stage[],
    budget?: Budget,
  ): T;
  /** The planner for ways that are only to be priced. It spends no long search on their codelets. */
  draft(): Planner;
  readonly isDraft: boolean;
  /** What steers that search for an element type. */
  policy(type: ElementType): Policy;
}

/** What a function does: one graph on all its slots, or stages from its inputs to its output. */
export type Work = Graph | ((inputs: readonly Source[], output: Sink) => Stage[]);

/** One way to compute a routine, not yet tied to arrays. */
export interface Recipe {
  /** The algorithm in a few words. */
  readonly method?: string;
  readonly leaks?: Leaks;
  readonly work: Work;
  /** For a prepared routine: the work on the filter alone, and how many slots it hands on. */
  readonly prepare?: { readonly work: Work; readonly slots: number };
}

export interface FilterRecipe extends Pick<Recipe, "method" | "leaks"> {
  readonly stream: Stream;
}

/** An estimate of a routine's straight-line code. */
export interface Unrolled {
  readonly operations: number;
  /** It saves work by a structure that loops ignore, so it may win even when cut into several functions. */
  readonly hasStructure: boolean;
}

/** A routine as loops over codelets. */
export interface Loops {
  /** The values of `--method` that loops have too. Any other asks for straight-line code. */
  readonly methods?: readonly string[];
  /** Where `leastOperations` says too little, because a closer look takes time. */
  unrolled?(): Unrolled;
  recipe(planner: Planner): Recipe | FilterRecipe;
  /** One more way under `--channels`, whose work sees value j of channel c at j·channels + c. */
  interleaved?(planner: Planner, channels: number): Recipe;
}
