import type { Scalar } from "../algebra/scalar.ts";
import type { Problem } from "../plan/problem.ts";
import type { ElementType, Job, OptionName } from "../request/request.ts";

/** An array argument. A complex element takes two slots: re, then im. */
export interface Port {
  readonly name: string;
  /** In elements. */
  readonly length: number;
  readonly complex: boolean;
}

export function slots(...ports: readonly Port[]): number {
  return ports.reduce((total, port) => total + port.length * (port.complex ? 2 : 1), 0);
}

/** by·v[a], or by·v[a]·v[b], where v is the slots of all the inputs, end to end. */
export interface Term {
  readonly by: Scalar;
  readonly a: number;
  readonly b?: number;
}

/** What a function must compute, slot by slot, straight from its formula. */
export interface Definition {
  terms(output: number): Iterable<Term>;
  /** Linear functions give single entries too, so that a huge one can be sampled. */
  entry?(output: number, input: number): Scalar;
}

/** One exported function: its signature, its meaning, and the problem that its body solves. */
export interface Routine {
  readonly name: string;
  /** Lines of its doc comment: the formula, with sign and scale. */
  readonly summary: readonly string[];
  readonly inputs: readonly Port[];
  readonly output: Port;
  readonly definition: Definition;
  /** Made on demand, because a kernel of loops never needs it. */
  problem(): Problem;
  /** No straight-line code for it is shorter, so a hopeless request is refused before any search. */
  readonly leastOperations: number;
  /** Methods to polish even if the search ranks them low, because its estimates are poor here. */
  readonly rivals?: readonly string[];
  /** Emitted as NAMEPrepare, on the last input, and NAMEApply, on the first. */
  readonly prepared?: boolean;
  /** Emitted as a factory that takes the filter, and whose `process` takes x in blocks. */
  readonly streaming?: boolean;
  /** Its doc comment says whether a NaN can reach outputs that the definition leaves clean. */
  readonly tracksNaN?: boolean;
  /** Added to the error for a wrong length. */
  readonly lengthHint?: string;
}

/** The outside of one exported function. */
export type Signature = Pick<Routine, "name" | "summary" | "inputs" | "output" | "lengthHint">;

/** One emitted file. `--max-muls` counts its first routine. */
export interface Kernel {
  /** The file's name, less its extension. */
  readonly name: string;
  readonly type: ElementType;
  /** Arithmetic is exact modulo this, on residues from 0. */
  readonly modulus?: bigint;
  /** The irrational constants are made of sines and cosines of multiples of 2π/period. */
  readonly period?: number;
  readonly routines: readonly Routine[];
}

/** Whether its arithmetic never rounds. */
export function isExact({ type, modulus }: Kernel): boolean {
  return modulus !== undefined || type === "bigint" || type === "ring";
}

export interface Kind {
  readonly name: string;
  /** One line for `gen list` and `--help`. */
  readonly summary: string;
  /** What follows the kind on the command line: sizes, sizes that may be 8x8, or files. */
  readonly takes: "size" | "shape" | "files";
  /** Every option that it honours. Any other is refused before `kernel` is called. */
  readonly options: readonly OptionName[];
  readonly methods: readonly string[];
  /** Arguments for `--help`, such as "8 --norm ortho". */
  readonly examples: readonly string[];
  /** Quick at any size. Throws a RequestError where the job makes no sense. */
  kernel(job: Job): Kernel;
}
