import { generateModule } from "./generate.ts";
import type { Counts } from "./graph/count.ts";
import type { Request as Checked } from "./model/request.ts";
import { noteIfUnloadable } from "./project/loading.ts";
import { orderOf } from "./request/order.ts";
import { validate } from "./request/validate.ts";

export { RequestError, VerificationError } from "./errors.ts";
export type { Counts } from "./graph/count.ts";
export type { Boundary, Lang, Mode, Norm, Objective, Options, Target } from "./model/request.ts";
export type { ElementType } from "./program/ports.ts";

type Numbers = ArrayLike<number | string>;

/** One kernel, with the keys of a config's entry and one `size`. */
export interface Request extends Omit<Checked, "taps" | "window" | "at"> {
  /** A file, or the taps themselves. In two dimensions, they come as rows. */
  readonly taps?: string | Numbers | readonly Numbers[];
  /** A name, such as "hann" or "kaiser:8.6", a file, or the weights themselves. */
  readonly window?: string | Numbers;
  /** The points of a Toom-Cook form, as in [0, 1, -1, "1/2", "inf"]. */
  readonly at?: string | Numbers;
}

export interface Settings {
  /** The folder that the file will go to, for its Prettier config. Default: Prettier's defaults. */
  readonly out?: string;
  /** A comment, such as a licence, to stand under the header. */
  readonly banner?: string;
  /** Where the request's relative paths start. Default: the working folder. */
  readonly cwd?: string;
  /** Told what is being worked on. */
  readonly onProgress?: (note: string) => void;
  /** Told what was read from each file, and when `lang: "js"` may not load in `out`. */
  readonly onNote?: (note: string) => void;
}

export interface Generated {
  /** Such as "fft8.ts". */
  readonly fileName: string;
  /** The whole file: verified, formatted, and with its header. */
  readonly source: string;
  /** Every file, by name: this one, any WebAssembly text, and in MATLAB each other function. */
  readonly files: Readonly<Record<string, string>>;
  /** The operations of one call, for each exported function. */
  readonly counts: Readonly<Record<string, Counts>>;
  /** The readable text of the embedded module, under `target: "wasm"`. */
  readonly wat?: string;
}

/**
 * Generates one kernel, and writes nothing. Rejects with a RequestError for a bad request.
 *
 * @example
 * const { source, counts } = await generate({ kind: "fft", size: 8, type: "f32" });
 */
export async function generate(request: Request, settings: Settings = {}): Promise<Generated> {
  const order = orderOf(validate({ ...request }), settings.cwd, settings.onNote);
  const { out, banner } = settings;
  if (out !== undefined) noteIfUnloadable([order], out, settings.onNote);
  const { reports, files } = await generateModule(
    [order],
    { folder: out, banner },
    settings.onProgress,
  );
  const wat = files.get(`${order.kernel.name}.wat`);
  const counts = reports.map(({ name, counts: { adds, muls } }) => [name, { adds, muls }] as const);
  return {
    fileName: order.fileName,
    source: files.get(order.fileName)!,
    files: Object.fromEntries(files),
    ...(wat && { wat }),
    counts: Object.fromEntries(counts),
  };
}
