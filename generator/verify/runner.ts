import type { Routine } from "../model/kernel.ts";
import type { List } from "./reference/vector.ts";

/** An array of the kernel's element type: typed, or plain for bigints and rings. */
export type Slots = List<unknown>;

/** One port as arguments: its arrays, two where the layout is split, and then any offset and stride. */
export interface Passed {
  readonly arrays: readonly Slots[];
  readonly spacing: readonly [] | readonly [offset: number, stride: number];
}

/** In place, the output is the same object as an input. */
export interface Invocation {
  readonly inputs: readonly Passed[];
  readonly output: Passed;
}

/**
 * What is done to a streaming filter. `count` is in frames. Without y, `process` sets it to the
 * filter's own output. `said` gets each number of outputs that a resampler announces or returns.
 */
export type FilterAction =
  | {
      readonly type: "process";
      readonly x: Slots;
      readonly count: number;
      y?: Slots;
      readonly said: number[];
    }
  | { readonly type: "reset" }
  | { readonly type: "setTaps"; readonly h: Slots };

/**
 * How to call the text of one language. A runner judges nothing: it leaves every array, inputs
 * too, as the code left it, and throws where the code fails. Work comes in lists, so that one
 * process can do it all. A RequestError means that the code could not be tried.
 */
export interface Runner {
  /** Whether it is also given plain arrays, as inputs and as outputs. */
  readonly plainArrays?: "inputs" | "all";
  /** Whether a filter's `process` can be called without y. */
  readonly allocatesBlocks?: boolean;
  /** The calls in order. A prepared routine is Prepare on its last input, and then Apply. */
  call(routine: Routine, calls: readonly Invocation[]): void;
  /** Where the output is optional: what calls without one return. */
  allocate?(routine: Routine, inputs: readonly (readonly Passed[])[]): Slots[];
  /** Where there are batches: one call on `count` items, which lie end to end in each array. */
  batch?(routine: Routine, count: number, inputs: readonly Slots[], output: Slots): void;
  /** Makes a filter, from h unless its taps are built in, and acts on it. False if it has no `setTaps`. */
  stream?(routine: Routine, h: Slots | undefined, actions: readonly FilterAction[]): boolean;
  /** The doc comment of an export, where its error is stated there. */
  commentOn?(routine: Routine): string;
  /** The values of NAMEScales. */
  scales?(routine: Routine): Slots;
  /** Where other compilers, processors or shapes of input would take other branches of the text: each of those. */
  otherBuilds?(): [where: string, runner: Runner][];
}

/** Code that runs, and does the wrong thing. The message says what. */
export class Fault extends Error {
  override name = "Fault";
}

/** Code whose every output is near its definition, but on the whole not near enough. */
export class Inexact extends Fault {}
