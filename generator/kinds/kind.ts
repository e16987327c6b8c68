import type { Kernel } from "../model/kernel.ts";
import type { Inputs, Job, OptionName, Options } from "../model/request.ts";
import type { ElementType } from "../program/ports.ts";

export interface Kind {
  readonly name: string;
  /** One line for `gen list` and `--help`. */
  readonly summary: string;
  /** What follows the kind on the command line: sizes, sizes that may be 8x8, or files. */
  readonly takes: "size" | "shape" | "files";
  /** The most axes that a shape may have. The default is two. */
  readonly axes?: number;
  /** What its files hold, and how many of them it takes. */
  readonly files?: { readonly hold: "matrix" | "bilinear"; readonly counts: readonly number[] };
  /** Options that make the size needless. With them, `impliedSize` gives it. */
  readonly sizedBy?: readonly OptionName[];
  impliedSize?(options: Options, inputs: Inputs): number;
  /** Every option that it honours. Any other is refused before `kernel` is called. */
  readonly options: readonly OptionName[];
  /** The values of `--type` that its help offers. The default is f64 and f32. */
  readonly types?: readonly ElementType[];
  /** The values of `--layout` that it takes. The default is interleaved and split. */
  readonly layouts?: readonly NonNullable<Options["layout"]>[];
  readonly methods: readonly string[];
  /** Arguments for `--help`, such as "8 --norm ortho". */
  readonly examples: readonly string[];
  /** Quick at any size. Throws a RequestError where the job makes no sense. */
  kernel(job: Job): Kernel;
}
