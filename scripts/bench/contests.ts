import { range } from "../../generator/arrays.ts";
import type { Task } from "./worker/heat.ts";

/** One family of our kernels against one peer. */
export interface Contest {
  readonly title: string;
  /** With N for the size. */
  readonly command: string;
  readonly sizes: readonly number[];
  readonly peer: string;
  /** Transforms in a batch, or samples in a block. */
  readonly size?: number;
  /** Its name in the chart, if it is drawn. */
  readonly curve?: string;
}

export const powers = (from: number, to: number): number[] =>
  range(from, to + 1).map((bits) => 2 ** bits);
const F32 = "--type f32 --target wasm";
const TAPS = [15, 63, 1023];

export const CONTESTS: readonly Contest[] = [
  {
    title: "Small `fft`",
    command: "fft N",
    sizes: [8, 16, 32],
    peer: "fft.js",
  },
  {
    title: "Small `rfft`",
    command: "rfft N",
    sizes: [16, 32],
    peer: "fft.js",
  },
  {
    title: "`dct2` by rows and columns",
    command: "dct2 NxN",
    sizes: [8],
    peer: "dct",
  },
  {
    title: "`conv`",
    command: "conv N",
    sizes: [4, 8, 18],
    peer: "a plain loop",
  },
  {
    title: "`conv` on 2048-bit integers",
    command: "conv N --type bigint",
    sizes: [8, 32],
    peer: "unrolled schoolbook",
  },
  {
    title: "Scalar `fft`",
    command: "fft N",
    sizes: powers(6, 16),
    peer: "fft.js",
    curve: "fft",
  },
  {
    title: "Scalar `rfft`",
    command: "rfft N",
    sizes: powers(6, 16),
    peer: "fft.js",
    curve: "rfft",
  },
  {
    title: "wasm f32 `fft`",
    command: `fft N ${F32}`,
    sizes: powers(4, 16),
    peer: "pffft SIMD",
    curve: "wasm f32 fft",
  },
  {
    title: "wasm f32 `rfft`",
    command: `rfft N ${F32}`,
    sizes: powers(6, 16),
    peer: "pffft SIMD",
    curve: "wasm f32 rfft",
  },
  {
    title: "wasm f32 `fft`, audio sizes",
    command: `fft N ${F32}`,
    sizes: [240, 400, 480, 960],
    peer: "pffft SIMD",
  },
  {
    title: "wasm f32 `fft`, other sizes",
    command: `fft N ${F32}`,
    sizes: [17, 60, 1000, 1009],
    peer: "kissfft-wasm",
  },
  {
    title: "wasm f32 `fft`, each of a batch of 256",
    command: `fft N ${F32}`,
    sizes: [4, 8, 15, 17],
    peer: "kissfft-wasm",
    size: 256,
  },
  {
    title: "wasm f64 `fft`",
    command: "fft N --target wasm",
    sizes: powers(6, 16),
    peer: "fft.js",
    curve: "wasm f64 fft",
  },
  {
    title: "Scalar `fir`, 100,000 samples",
    command: "fir N",
    sizes: TAPS,
    peer: "ml-convolution",
  },
  {
    title: "wasm f32 `fir`, 100,000 samples",
    command: `fir N ${F32}`,
    sizes: TAPS,
    peer: "ml-convolution",
  },
  {
    title: "wasm f32 `fir`, the same in blocks of 128",
    command: `fir N ${F32}`,
    sizes: [...TAPS, 32767],
    peer: "ml-convolution",
    size: 128,
  },
];

export function taskOf(command: string): Task {
  const [kind, size] = command.split(" ") as [string, string];
  const [n, single] = [parseInt(size), command.includes("f32")];
  if (kind === "fir") return { kind, n: 100_000, m: n, single };
  return {
    kind: kind === "dct2" ? "dct" : command.includes("bigint") ? "bigconv" : (kind as Task["kind"]),
    n,
    single,
  };
}

/** WebAssembly transforms run on their views, with no copying, as the peers' do. */
export function wayOf(command: string): string {
  return command.includes("wasm") && command.includes("fft") ? "views" : "function";
}
