import type { Scalar } from "../algebra/scalar.ts";
import type { Graph } from "../graph/graph.ts";
import type { Buffer } from "./buffers.ts";
import type { Layout } from "./layout.ts";
import type { Machine } from "./machine.ts";
import type { Domain, Signature } from "./ports.ts";
import type { Procedure } from "./stages.ts";
import type { Executed } from "./work.ts";

/** The one form that leaves the planner, for every size and language. */
export interface Program {
  /** Of the file, less its extension. */
  readonly name: string;
  readonly domain: Domain;
  readonly layout: Layout;
  readonly machine: Machine;
  /** Whether the fewest products were asked for, so that its docs should say what they cost. */
  readonly minimizesProducts: boolean;
  readonly entries: readonly Entry[];
}

/** One export. */
export type Entry = FunctionEntry | FilterEntry;

/** Which input can carry a NaN to outputs that the definition leaves clean. */
export type Leaks = "none" | "x" | "h" | "the input";

/** What an export's doc comment and `explain` say of it. */
export interface Account {
  readonly signature: Signature;
  /** For one call, or for `Stream.steady.samples` of a filter. */
  readonly counts: Executed;
  /** The algorithm in a few words, and then step by step. */
  readonly method?: string;
  readonly formula: readonly string[];
  readonly leaks?: Leaks;
  /** Relative RMS error: measured on the graph of straight-line code, or a bound for loops. */
  readonly error?: { readonly size: number; readonly measured: boolean };
  /** Present for straight-line code. */
  readonly graph?: Graph;
}

export interface FunctionEntry extends Account {
  /** What it is to the kernel, such as "inverse": the name of its method on a workspace. */
  readonly role: string;
  /** The arrays of its ports, in order: inputs, then the output. */
  readonly buffers: readonly Buffer[];
  readonly procedure: Procedure;
  /** Where the machine has batches: for `count` groups of `group` items, end to end. */
  readonly batch?: { readonly procedure: Procedure; readonly group: number };
  /** Under `--scaled`: what each output, or each input, must still be multiplied by. */
  readonly scales?: { readonly of: "outputs" | "inputs"; readonly values: readonly Scalar[] };
}

export interface FilterEntry extends Account {
  readonly stream: Stream;
}

/** Consecutive slots of a buffer. */
export interface Region {
  readonly buffer: Buffer;
  readonly start: number;
  readonly length: number;
}

/**
 * A streaming filter. Taps, input and output are the caller's own arrays, or else regions of the
 * state, to and from which the code around it copies.
 */
export interface Stream {
  /** All that one filter remembers. It starts as zeros. */
  readonly state: readonly Buffer[];
  /** Absent where the taps are built in. */
  readonly taps?: Region;
  readonly input: Region;
  readonly output: Region;
  /** The slots of one frame, and of one tap. */
  readonly slots: { readonly frame: number; readonly tap: number };
  /** The most frames that `process` takes. */
  readonly most: number;
  /** One integer, for a filter that works in blocks of `most` frames: those that the current block has. */
  readonly filled?: Region;
  /**
   * A change of rate, in its lowest terms. `phase` is one integer, and `count` frames give
   * ⌈(count·up − phase)/down⌉.
   */
  readonly rate?: { readonly up: number; readonly down: number; readonly phase: Region };
  /** Takes up the taps, at the start or between any two samples. Of the caller's own, it takes `count`. */
  readonly prepare: Procedure;
  /** Filters `count` frames: at least one, and no more than the current block lacks. */
  readonly process: Procedure;
  readonly reset: Procedure;
  /** What a steady stream runs for so many frames, in calls of one length. The counts are of that. */
  readonly steady: {
    readonly samples: number;
    readonly call: number;
    readonly procedure: Procedure;
  };
}

/** The procedures that the code around a program calls. */
export function proceduresOf(entry: Entry): Procedure[] {
  if ("stream" in entry) return [entry.stream.prepare, entry.stream.process, entry.stream.reset];
  return [entry.procedure, ...(entry.batch ? [entry.batch.procedure] : [])];
}
