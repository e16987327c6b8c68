import type { Complex } from "../algebra/complex.ts";
import type { BilinearForm, ConvolutionForm, MatrixExpression } from "../algebra/forms.ts";
import type { ElementType } from "../program/ports.ts";

export type Objective = "time" | "ops" | "adds" | "muls" | "products";
export type Norm = "backward" | "ortho" | "forward" | "none";
export type Mode = "full" | "same" | "valid" | "low";
export type Boundary = "fill" | "wrap" | "symm" | "mirror" | "nearest";

export type Core = "cortex-m0" | "cortex-m4";
export type Target = Core | "scalar" | "wasm" | "sse2" | "avx2" | "avx512" | "x86" | "neon";
export type Lang = "ts" | "js" | "mjs" | "cjs" | "c" | "matlab";

/** Whether the target is a microcontroller. */
export function isCore(target: Target | undefined): target is Core {
  return target === "cortex-m0" || target === "cortex-m4";
}

/** The command line's flags, in camel case. */
export interface Options {
  readonly minimize?: Objective;
  readonly maxMuls?: number;
  readonly method?: string;
  readonly effort?: number;
  readonly seed?: number;
  readonly type?: ElementType;
  readonly modulus?: string | number | bigint;
  readonly complex?: boolean;
  readonly prepared?: boolean;
  readonly square?: boolean;
  /** A file, or the taps themselves, as in "0.25,0.5,0.25". */
  readonly taps?: string;
  /** 3, or "5x5" in two dimensions. */
  readonly filterLength?: number | string;
  readonly mode?: Mode;
  readonly boundary?: Boundary;
  readonly pixels?: "u8";
  /** A name, such as "hann" or "kaiser:8.6", or a file. */
  readonly window?: string;
  /** Points, as in "0,1,-1,1/2,inf". */
  readonly at?: string;
  readonly scaled?: boolean;
  readonly form?: string;
  readonly norm?: Norm;
  readonly layout?: "interleaved" | "split" | "packed";
  readonly strided?: boolean;
  readonly batch?: boolean;
  readonly channels?: number;
  readonly block?: number;
  readonly up?: number;
  readonly down?: number;
  readonly alpha?: string | number;
  readonly points?: number;
  readonly w?: string | number;
  readonly a?: string | number;
  readonly root?: string | number | bigint;
  readonly negacyclic?: boolean;
  readonly order?: "natural" | "bit-reversed";
  readonly coset?: string | number | bigint;
  readonly preset?: "ml-kem" | "ml-dsa";
  readonly target?: Target;
  readonly tables?: "const";
  readonly fma?: boolean;
  readonly lang?: Lang;
  readonly name?: string;
}

export type OptionName = keyof Options;

/** One kernel, as a user asks for it. */
export interface Request extends Options {
  readonly kind: string;
  /** 8, or "8x8" for two dimensions. `matrix` and `form` take `files` instead. */
  readonly size?: number | string;
  readonly files?: readonly string[];
}

type Parsed = "modulus" | "root" | "coset" | "alpha" | "w" | "a" | "taps" | "form" | "filterLength";

/** A request that has been checked, with its expressions evaluated and its files read. */
export interface Job extends Omit<Options, Parsed> {
  readonly kind: string;
  /** [n], [rows, columns], [planes, rows, columns], or [] for `matrix` and `form`. */
  readonly shape: readonly number[];
  readonly modulus?: bigint;
  readonly root?: bigint;
  readonly coset?: bigint;
  readonly alpha?: Complex;
  readonly w?: Complex;
  readonly a?: Complex;
  /** What `--filter-length` gave. */
  readonly filterShape?: readonly number[];
  /** Row by row, where the job has two dimensions. */
  readonly taps?: readonly Complex[];
  /** How many of the taps make a row, where the job has two dimensions. */
  readonly tapsPerRow?: number;
  /** What the file of `--window` held. */
  readonly windowValues?: readonly Complex[];
  readonly form?: ConvolutionForm;
  /** What `matrix` read. For it and for `form`, `name` is always set. */
  readonly matrix?: MatrixExpression;
  /** What `form` read. */
  readonly bilinear?: BilinearForm;
}

/** What a request's files hold. */
export type Inputs = Pick<
  Job,
  "taps" | "tapsPerRow" | "windowValues" | "form" | "matrix" | "bilinear"
>;

/** The part of a job that steers the search. */
export type Aim = Pick<
  Job,
  "minimize" | "maxMuls" | "method" | "effort" | "seed" | "bilinear" | "fma" | "scaled"
>;
