import type { Scalar } from "../algebra/scalar.ts";
import type { Domain, Port, Signature } from "../program/ports.ts";
import type { Definition, Repeated } from "./definition.ts";
import type { Loops } from "./loops.ts";
import type { Problem } from "./problem.ts";

/** What the search for straight-line code is given. */
export interface Task {
  readonly name: string;
  /** Made on demand, because a kernel of loops never needs it. */
  problem(): Problem;
  /** No straight-line code for it is shorter, so a hopeless request is refused before any search. */
  readonly leastOperations: number;
  /** Methods to polish even if the search ranks them low, because its estimates are poor here. */
  readonly rivals?: readonly string[];
  /** The methods that a refusal may suggest in place of a forced one. */
  readonly methods?: readonly string[];
  /** Under `--scaled`: the side that may be off by constants, which NAMEScales then holds. */
  readonly scaled?: "outputs" | "inputs";
  /** The relative RMS distance from the definition to the problem, where decimals were taken for what they approximate. */
  readonly deviation?: number;
  /** It may pass `--max-muls`, which counts only a kernel's first routine. */
  readonly secondary?: boolean;
  /** The greedy passes are enough for it, whatever the effort. */
  readonly skipsWalk?: boolean;
  /** The share of the promised error that it may use, where it is a part of something. */
  readonly errorShare?: number;
}

/** One exported function: its signature, its meaning, and the problem that its body solves. */
export interface Routine extends Signature, Task {
  /** Made on demand, because only a check needs it. */
  readonly definition: (() => Definition) & { entry?(k: number, j: number): Scalar };
  /** A factor on the promised error, where the request itself magnifies rounding. Absent for 1. */
  readonly condition?: number;
  /** The method of a WebAssembly workspace that runs it, where `roleOf` needs telling. */
  readonly role?: string;
  /** How it runs where straight-line code would be too long. */
  readonly loops?: Loops;
  /** Emitted as NAMEPrepare, on the last input, and NAMEApply, on the first. */
  readonly prepared?: boolean;
  /** Its ports hold this many interleaved channels, and `each` is the routine of one. */
  readonly channels?: Copies;
  /** NAMEBatch is emitted beside it. */
  readonly batched?: boolean;
  /** It stands for a call of NAMEBatch on this many items, and `each` is the routine of one. */
  readonly items?: Copies;
  /** Emitted as a factory that takes the filter, and whose `process` takes x in blocks. */
  readonly streaming?: Streaming;
  /** Its doc comment says whether a NaN can reach outputs that the definition leaves clean. */
  readonly tracksNaN?: boolean;
}

/** How a filter is called. */
export interface Streaming {
  /** The slots of one frame, and of one tap. */
  readonly frame: number;
  readonly tap: number;
  /** The most frames that one output depends on. */
  readonly terms: number;
  /** The usual number of frames in a call, if the request says. */
  readonly block?: number;
  readonly rate?: { readonly up: number; readonly down: number };
}

export interface Copies {
  readonly count: number;
  readonly each: Routine;
}

/** A routine that does the work of `each` on `count` parts of x. Any other input serves them all. */
export function repeated(each: Routine, count: number, order: Repeated["order"]): Routine {
  const all = (port: Port): Port => ({ ...port, length: count * port.length });
  return {
    ...each,
    inputs: each.inputs.with(0, all(each.inputs[0]!)),
    output: all(each.output),
    definition: () => ({ type: "repeated", of: each.definition(), count, order }),
  };
}

/** The function that takes a routine's x. */
export function exportOf({ name, prepared, items }: Routine): string {
  return `${name}${prepared ? "Apply" : ""}${items ? "Batch" : ""}`;
}

/** One emitted file. `--max-muls` counts its first routine. */
export interface Kernel extends Domain {
  /** The file's name, less its extension. */
  readonly name: string;
  readonly routines: readonly Routine[];
  /** What the user should know of a request that is served, but may be a mistake. */
  notes?(): string[];
}

/** The relative RMS error that a default kernel keeps within. */
export function promisedError({ type }: Domain): number {
  return type === "f32" ? 1e-6 : 2e-15;
}

/** The method of a WebAssembly workspace that runs a routine. */
export function roleOf({ routines }: Kernel, routine: Routine): string {
  return routine.role ?? (routine.name === routines[0]!.name ? "forward" : "inverse");
}

/** The factory that goes with a name: createFir8 for fir8. */
export function factoryName(name: string): string {
  return `create${name.replace(/^./u, (first) => first.toUpperCase())}`;
}
