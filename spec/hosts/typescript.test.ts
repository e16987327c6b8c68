import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { generate } from "../../generator/index.ts";
import { ROOT, scratch, write } from "../workflow/support.ts";

const f32 = { type: "f32" };
const wasm = { target: "wasm", ...f32 };
const KERNELS = [
  { kind: "fft", size: 4 },
  { kind: "rfft", size: 128, ...f32 },
  { kind: "rfft", size: 64, ...wasm },
  { kind: "fft", size: 6, layout: "split", strided: true, ...wasm },
  { kind: "conv", size: 100, prepared: true, ...wasm },
  { kind: "fir", size: 3, ...f32 },
  { kind: "fir", size: 200, ...wasm },
  { kind: "fir", taps: [1, 2], ...wasm },
  { kind: "czt", size: 100, w: "0.999" },
  { kind: "ntt", preset: "ml-kem", name: "kem" },
];

const PROGRAM = `
  import { fft4 } from "./fft4.js";
  import { createFir2 } from "./fir2.js";
  import { createFir3, type Filter } from "./fir3.js";
  import { createFir200 } from "./fir200.js";
  import { irfft128 } from "./rfft128.js";
  import { createRfft64, irfft64, type Rfft64Workspace } from "./rfft64.js";

  declare const analyser: AnalyserNode, buffer: AudioBuffer, maybe: Float32Array | undefined;
  // From TypeScript 5.7 on, this one may be shared.
  declare const x: Float32Array;

  const workspace: Rfft64Workspace = createRfft64();
  analyser.getFloatTimeDomainData(workspace.input);
  buffer.copyToChannel(workspace.output, 0);
  buffer.copyToChannel(irfft64(x), 0);
  buffer.copyToChannel(irfft128(x, new Float32Array(128)), 0);

  const filters: Filter<Float32Array>[] = [createFir2(), createFir3(x), createFir200([1])];
  for (const { process, setTaps } of filters) {
    buffer.copyToChannel(process(x), 0);
    buffer.copyToChannel(process(x, buffer.getChannelData(0)), 0);
    process(x, [0]).push(1);
    setTaps(process(process(x, x), maybe));
  }

  // What compiled against the first release.
  const kept: ReturnType<typeof irfft64>[] = [x, irfft64(x, x), irfft128(x, maybe)];
  const transforms: ((x: Float32Array, y?: Float32Array) => Float32Array)[] = [irfft64, irfft128];
  const run = <T extends ArrayLike<number>>(filter: Filter<T>, x: T): T => filter.process(x);
  transforms[0]!(run(filters[0]!, kept[0]!.subarray(1)));
  fft4(x).subarray(1);

  // @ts-expect-error A batch is an option.
  createRfft64(4);
  // @ts-expect-error The samples are floats.
  filters[0]!.process(x, new Float64Array(1));
`;

const STRICT = {
  ...{ strict: true, noUncheckedIndexedAccess: true, exactOptionalPropertyTypes: true },
  ...{ noUnusedLocals: true, noUnusedParameters: true, declaration: true, noEmit: true },
  ...{ module: "esnext", moduleResolution: "bundler", types: [], skipLibCheck: true },
  ...{ target: "es2017", lib: ["es2017", "dom"] },
};

test.each([
  ["ts", { isolatedDeclarations: true }],
  ["js", { allowJs: true, checkJs: true }],
])("--lang %s compiles for ES2017 with Web Audio's types, on 6.0 and 5.4", async (lang, more) => {
  scratch({ "main.ts": PROGRAM });
  for (const request of KERNELS) {
    const { fileName, source } = await generate({ effort: 0, lang, ...request });
    write(fileName, source);
  }
  for (const compiler of ["typescript", "typescript-5.4"]) {
    const compilerOptions = { ...STRICT, ...more };
    if (compiler.endsWith("5.4")) delete compilerOptions.isolatedDeclarations;
    write("tsconfig.json", JSON.stringify({ compilerOptions }));
    const tsc = join(ROOT, "node_modules", compiler, "bin/tsc");
    const { status, stdout } = spawnSync(process.execPath, [tsc], { encoding: "utf8" });
    expect.soft({ status, stdout }, compiler).toEqual({ status: 0, stdout: "" });
  }
});
