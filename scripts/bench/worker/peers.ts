import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { Inputs, Runner, Task } from "./heat.ts";
import { widen } from "./tasks.ts";

const require = createRequire(import.meta.url);

type Peer = (task: Task, inputs: Inputs) => Runner | Promise<Runner>;

/** A copy of its own, so that one way of calling a peer does not slow another. */
function fresh(name: string): ReturnType<typeof require> {
  for (const path of Object.keys(require.cache)) delete require.cache[path];
  return require(name);
}

function fftJs(make: (values: readonly number[]) => number[] | Float64Array): Peer {
  return ({ kind, n }, { x }) => {
    const fft = new (fresh("fft.js"))(n);
    const y = make(fft.createComplexArray());
    return {
      target: fft,
      method: kind === "fft" ? "transform" : "realTransform",
      args: [y, make(x)],
      result: () => y,
    };
  };
}

function mlConvolution(
  method: string,
  make: (values: readonly number[]) => number[] | Float64Array,
): Peer {
  return ({ n, m }, { x, h }) => {
    const target = new (fresh("ml-convolution")[method])(n, make(h.toReversed()));
    return {
      target,
      method: "convolve",
      args: [make(x)],
      result: (y) => (y as number[]).slice((m! + 1) / 2),
    };
  };
}

const plain = (values: readonly number[]): number[] => [...values];
const typed = (values: readonly number[]): Float64Array => Float64Array.from(values);

const pffft: Peer = async ({ kind, n }, { x }) => {
  const url = new URL(import.meta.resolve("@echogarden/pffft-wasm/simd"));
  const module = await (
    await import(url.href)
  ).default({ wasmBinary: readFileSync(new URL("pffft.wasm", url)) });
  const setup = module._pffft_new_setup(n, kind === "fft" ? 1 : 0);
  const [input, output, work] = [0, 1, 2].map((): number =>
    module._pffft_aligned_malloc(8 * n),
  ) as [number, number, number];
  module.HEAPF32.set(x, input / 4);
  const result = (): number[] => {
    const y: number[] = [...module.HEAPF32.subarray(output / 4, output / 4 + x.length)];
    // A real transform packs its last bin beside its first.
    return kind === "fft" ? y : [y[0]!, 0, ...y.slice(2), y[1]!, 0];
  };
  // Its exports replace themselves with the bare WebAssembly function on their first call.
  module._pffft_transform_ordered(setup, input, output, work, 0);
  return {
    target: { run: module._pffft_transform_ordered },
    method: "run",
    args: [setup, input, output, work, 0],
    result,
  };
};

const kissfft: Peer = async ({ n }, { x }) => {
  // With a global fetch, its loader takes Node for a browser.
  Reflect.deleteProperty(globalThis, "fetch");
  const loader = require("kissfft-wasm/lib/wasm.js");
  await loader.waitLoading();
  const { wasm } = loader;
  const [plan, input, output] = [
    wasm._kiss_fft_alloc(n, 0, 0, 0),
    wasm._allocate(2 * n),
    wasm._allocate(2 * n),
  ];
  wasm.HEAPF32.set(x, input / 4);
  wasm._kiss_fft(plan, input, output);
  return {
    target: { run: wasm._kiss_fft },
    method: "run",
    args: [plan, input, output],
    result: () => wasm.HEAPF32.subarray(output / 4),
  };
};

const loop: Peer = ({ n }, { x, h }) => {
  function run(a: Float64Array, b: Float64Array, y: Float64Array): void {
    for (let k = 0; k < y.length; k++) {
      let sum = 0;
      for (let j = Math.max(0, k - b.length + 1); j <= Math.min(k, a.length - 1); j++)
        sum += a[j]! * b[k - j]!;
      y[k] = sum;
    }
  }
  const y = new Float64Array(2 * n - 1);
  return { target: { run }, method: "run", args: [typed(x), typed(h), y], result: () => y };
};

const schoolbook: Peer = ({ n }, { x, h }) => {
  const y = new Array<bigint>(2 * n - 1).fill(0n);
  const terms = (k: number): string[] =>
    x.flatMap((_, j) => (k - j >= 0 && k - j < n ? [`x[${j}] * h[${k - j}]`] : []));
  const run = new Function(
    "x",
    "h",
    "y",
    y.map((_, k) => `y[${k}] = ${terms(k).join(" + ")};`).join("\n"),
  );
  return { target: { run }, method: "run", args: [widen(x), widen(h), y], result: () => y };
};

const dct: Peer = ({ n }, { x }) => {
  const transform: (line: number[]) => number[] = fresh("dct");
  const rows = Array.from({ length: n }, (_, r) => x.slice(r * n, (r + 1) * n));
  const run = (grid: number[][]): number[][] => {
    const across = grid.map((row) => transform(row));
    return across.map((_, c) => transform(across.map((row) => row[c]!)));
  };
  const result = (columns: unknown): number[] =>
    x.map((_, k) => (columns as number[][])[k % n]![Math.floor(k / n)]!);
  return { target: { run }, method: "run", args: [rows], result };
};

/** Every way to call each peer. A name up to its colon is the peer, whose fastest way counts. */
export const PEERS: Readonly<Record<string, Peer>> = {
  "fft.js: arrays": fftJs(plain),
  "fft.js: Float64Array": fftJs(typed),
  "ml-convolution: direct": mlConvolution("DirectConvolution", plain),
  "ml-convolution: direct, Float64Array": mlConvolution("DirectConvolution", typed),
  "ml-convolution: FFT": mlConvolution("FFTConvolution", plain),
  "ml-convolution: FFT, Float64Array": mlConvolution("FFTConvolution", typed),
  "pffft SIMD": pffft,
  "kissfft-wasm": kissfft,
  "a plain loop": loop,
  "unrolled schoolbook": schoolbook,
  dct,
};
