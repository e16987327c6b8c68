import type { Complex } from "../algebra/complex.ts";
import type { BilinearForm, ConvolutionForm, MatrixExpression } from "../algebra/forms.ts";

export type Objective = "time" | "ops" | "adds" | "muls";
export type ElementType = "f64" | "f32" | "bigint" | "ring";
export type Norm = "backward" | "ortho" | "forward" | "none";
export type Mode = "full" | "same" | "valid" | "low";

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
  readonly taps?: string;
  readonly filterLength?: number;
  readonly mode?: Mode;
  readonly form?: string;
  readonly norm?: Norm;
  readonly layout?: "interleaved" | "split";
  readonly strided?: boolean;
  readonly alpha?: string | number;
  readonly points?: number;
  readonly w?: string | number;
  readonly a?: string | number;
  readonly root?: string | number | bigint;
  readonly negacyclic?: boolean;
  readonly preset?: "ml-kem" | "ml-dsa";
  readonly target?: "scalar" | "wasm";
  readonly lang?: "ts" | "js";
  readonly name?: string;
}

export type OptionName = keyof Options;

/** One kernel file, as a user asks for it. */
export interface Request extends Options {
  readonly kind: string;
  /** 8, or "8x8" for two dimensions. `matrix` and `form` take `files` instead. */
  readonly size?: number | string;
  readonly files?: readonly string[];
}

type Parsed = "modulus" | "root" | "alpha" | "w" | "a" | "taps" | "form";

/** A request that has been checked, with its expressions evaluated and its files read. */
export interface Job extends Omit<Options, Parsed> {
  readonly kind: string;
  /** [n], [rows, columns], or [] for `matrix` and `form`. */
  readonly shape: readonly number[];
  readonly modulus?: bigint;
  readonly root?: bigint;
  readonly alpha?: Complex;
  readonly w?: Complex;
  readonly a?: Complex;
  readonly taps?: readonly Complex[];
  readonly form?: ConvolutionForm;
  /** What `matrix` read. For it and for `form`, `name` is always set. */
  readonly matrix?: MatrixExpression;
  /** What `form` read. */
  readonly bilinear?: BilinearForm;
}
