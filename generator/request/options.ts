import type { Kind } from "../kinds/kind.ts";
import { LIMITS } from "../limits.ts";
import type { OptionName } from "../model/request.ts";

export type OptionValue =
  | { readonly type: "switch" }
  | { readonly type: "choice"; readonly choices: readonly string[] }
  | { readonly type: "count"; readonly least: number; readonly most: number }
  | { readonly type: "integer" | "expression" | "file" | "numbers" | "word" | "shape" | "list" };

export type Option = OptionValue & { readonly help: string };

const choice = (...choices: string[]): OptionValue => ({ type: "choice", choices });
const count = (least: number, most: number): OptionValue => ({ type: "count", least, most });

/** The one source of flags, help, config keys and the schema. Headers list options in this order. */
export const OPTIONS: Readonly<Record<OptionName, Option>> = {
  filterLength: {
    type: "shape",
    help: "the length of h, or its shape such as 5x5, where it differs from that of x",
  },
  mode: {
    ...choice("full", "same", "valid", "low"),
    help: "which outputs to keep, as in SciPy; low is the first n (default: full)",
  },
  boundary: {
    ...choice("fill", "wrap", "symm", "mirror", "nearest"),
    help: "what lies beyond the edge of x, as in SciPy's convolve2d and ndimage (default: fill, with zeros)",
  },
  pixels: {
    ...choice("u8"),
    help: "x and y are bytes, and results are rounded and clamped; h keeps --type",
  },
  window: {
    type: "numbers",
    help: "hann, hamming, blackman, kaiser:β or a file; for mdct also sine, vorbis and kbd[:α] (default: all ones)",
  },
  at: { type: "list", help: "the 2n - 1 points of a Toom-Cook form, such as 0,1,-1,1/2,inf" },
  alpha: { type: "expression", help: "the parameter α, such as i, -1 or 1/3" },
  points: { ...count(1, LIMITS.points), help: "the number of outputs (default: the size)" },
  w: { type: "expression", help: "the ratio between points, such as exp(-2*pi*i/100)" },
  a: { type: "expression", help: "the first point (default: 1)" },
  modulus: { type: "integer", help: "compute exactly modulo this, such as 3329 or 2^64-2^32+1" },
  root: { type: "integer", help: "the root of unity (default: one is found, and stated)" },
  negacyclic: { type: "switch", help: "transform modulo z^n + 1" },
  order: {
    ...choice("natural", "bit-reversed"),
    help: "the order of the spectrum, for the inverse too (default: natural, or a preset's own)",
  },
  coset: { type: "integer", help: "transform x[j]·G^j for this G, which the inverse undoes" },
  preset: {
    ...choice("ml-kem", "ml-dsa"),
    help: "the transform of FIPS 203 or 204; it needs no size",
  },
  form: { type: "file", help: "a convolution form of your own, in JSON" },
  taps: {
    type: "numbers",
    help: "a fixed filter: FILE, FILE#name, or the taps, as in 0.25,0.5,0.25; h leaves the signature",
  },
  complex: { type: "switch", help: "complex data" },
  square: { type: "switch", help: "convolve x with itself" },
  prepared: { type: "switch", help: "emit Prepare, once for each filter, and Apply" },
  norm: {
    ...choice("backward", "ortho", "forward", "none"),
    help: "scaling, as in NumPy; none scales neither direction (default: backward)",
  },
  scaled: { type: "switch", help: "let each output be off by a constant, which is exported" },
  type: {
    ...choice("f64", "f32", "bigint", "ring", "u16", "u32", "u64", "q15", "q31"),
    help: "the element type (default: f64)",
  },
  layout: {
    ...choice("interleaved", "split", "packed"),
    help: "complex data in one array or two; packed fits rfft's spectrum in n slots (default: interleaved)",
  },
  strided: { type: "switch", help: "take an offset and a stride with each array" },
  batch: { type: "switch", help: "add NAMEBatch beside each function, for items end to end" },
  channels: {
    ...count(1, LIMITS.channels),
    help: "x and y hold this many interleaved channels, each treated alike (default: 1)",
  },
  block: {
    ...count(1, LIMITS.points),
    help: "the usual number of samples in a call; any count still works",
  },
  up: { ...count(1, LIMITS.taps), help: "raise the rate by this factor before filtering" },
  down: { ...count(1, LIMITS.taps), help: "keep one output in this many" },
  target: {
    ...choice("scalar", "wasm", "sse2", "avx2", "avx512", "x86", "neon", "cortex-m0", "cortex-m4"),
    help: "wasm embeds a SIMD module in the file; the others are for C, where x86 picks the widest vectors at run time (default: scalar)",
  },
  tables: {
    ...choice("const"),
    help: "in C, write every table out as static const, so that nothing calls libm",
  },
  fma: { type: "switch", help: "fuse multiplications with additions, in C and in wasm" },
  minimize: {
    ...choice("time", "ops", "adds", "muls", "products"),
    help: "what to minimise; all but time give straight-line code (default: time)",
  },
  maxMuls: { ...count(0, 1e9), help: "the fewest additions within this many multiplications" },
  method: { type: "word", help: "force one algorithm at the top level" },
  effort: { ...count(0, 1e9), help: "the search budget, in thousands of steps (default: 20)" },
  seed: { ...count(0, 2 ** 32 - 1), help: "the seed of the search (default: 0)" },
  lang: {
    ...choice("ts", "js", "mjs", "cjs", "c", "matlab"),
    help: "TypeScript, JavaScript with JSDoc types, a C99 header or MATLAB (default: ts)",
  },
  name: { type: "word", help: "another base name for the file and its exports" },
};

export const OPTION_NAMES = Object.keys(OPTIONS) as readonly OptionName[];

/** The values that an option may have, for this kind if one is given. Undefined if it may have any. */
export function choicesOf(name: OptionName, kind?: Kind): readonly string[] | undefined {
  if (kind && name === "method") return kind.methods;
  if (kind && name === "type") return kind.types ?? ["f64", "f32"];
  if (kind && name === "layout") return kind.layouts ?? ["interleaved", "split"];
  const option = OPTIONS[name];
  return option.type === "choice" ? option.choices : undefined;
}

/** "--max-muls" for "maxMuls". */
export function flagOf(name: string): string {
  return `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** "--max-muls <n>". */
export function flagUsageOf(name: OptionName): string {
  const option = OPTIONS[name];
  if (option.type === "switch") return flagOf(name);
  const placeholders = {
    count: "n",
    integer: "n",
    expression: "expr",
    file: "file",
    numbers: "file",
    word: "name",
    shape: "size",
    list: "list",
  };
  return `${flagOf(name)} <${option.type === "choice" ? option.choices.join("|") : placeholders[option.type]}>`;
}
