// Our C headers beside FFTW. FFTW_WIDE may name the lib folder of a static build with AVX2 and AVX-512.
import { spawnSync } from "node:child_process";
import { basename } from "node:path";
import { powers } from "../contests.ts";
import { canRun, raceInC, TARGETS, type Contestant, type NativeTarget } from "../native.ts";
import type { Row } from "../rows.ts";
import { fileOf, generate } from "../stadium.ts";

interface Family {
  readonly title: string;
  /** With N for the size. */
  readonly command: string;
  readonly sizes: readonly number[];
}

const [AVX512, AVX2] = ["avx512", "avx2"].map((target) => `--lang c --target ${target} --fma`);

const FAMILIES: readonly Family[] = [
  { title: "`avx512` f32 `fft`", command: `fft N --type f32 ${AVX512}`, sizes: powers(8, 16) },
  { title: "`avx512` f64 `fft`", command: `fft N ${AVX512}`, sizes: powers(8, 16) },
  { title: "`avx512` f32 `rfft`", command: `rfft N --type f32 ${AVX512}`, sizes: powers(8, 16) },
  {
    title: "`avx512` f32 `fft`, audio sizes",
    command: `fft N --type f32 ${AVX512}`,
    sizes: [240, 400, 480, 960, 1000, 1920],
  },
  { title: "`avx2` f32 `fft`", command: `fft N --type f32 ${AVX2}`, sizes: powers(6, 16) },
  {
    title: "Scalar f64 `fft`, against `FFTW_NO_SIMD`",
    command: "fft N --lang c",
    sizes: powers(2, 12),
  },
];

const WIDE = process.env["FFTW_WIDE"];

function targetOf(command: string): NativeTarget {
  return (/--target (\w+)/.exec(command)?.[1] ?? "scalar") as NativeTarget;
}

function rowsOf(family: string, request: string): Row[] {
  const [n, isReal] = [Number(request.split(" ")[1]), request.startsWith("rfft")];
  const [target, type] = [targetOf(request), request.includes("f32") ? "f32" : "f64"] as const;
  const [name, f] = [basename(fileOf(request), ".h"), type === "f32" ? "f" : ""];
  const kernel: Contestant = {
    declarations: `#include "${fileOf(request)}"\n${n > 64 ? `static ${name}_plan plan;` : ""}`,
    setup: n > 64 ? `${name}_init(&plan);` : "",
    run: `${name}(${n > 64 ? "&plan, " : ""}x, y);`,
    flags: TARGETS[target].flags,
  };
  const effort = `FFTW_MEASURE${target === "scalar" ? " | FFTW_NO_SIMD" : ""}`;
  const fftw = (...flags: string[]): Contestant => ({
    declarations: `#include <fftw3.h>\nstatic fftw${f}_plan plan;`,
    setup: isReal
      ? `plan = fftw${f}_plan_dft_r2c_1d(${n}, x, (void *)y, ${effort});`
      : `plan = fftw${f}_plan_dft_1d(${n}, (void *)x, (void *)y, FFTW_FORWARD, ${effort});`,
    run: `fftw${f}_execute(plan);`,
    flags,
  });
  const peers = Object.entries({
    "Debian's FFTW": fftw(`-lfftw3${f}`),
    ...(WIDE && target !== "scalar" && { "FFTW with AVX-512": fftw(`-Wl,${WIDE}/libfftw3${f}.a`) }),
  });
  const course = { type, x: isReal ? n : 2 * n, y: isReal ? 2 * ((n >> 1) + 1) : 2 * n };
  const [ours, ...theirs] = raceInC(course, [kernel, ...peers.map(([, peer]) => peer)]);
  return peers.map(([peer], i) => ({
    family,
    request,
    unit: "ns",
    ours: ours!,
    peer,
    theirs: theirs[i],
  }));
}

export async function measure(): Promise<Row[]> {
  if (spawnSync("cc", ["-E", "-"], { input: "#include <fftw3.h>" }).status !== 0) {
    console.log("c needs cc and libfftw3-dev.");
    return [];
  }
  const families = FAMILIES.filter(({ command }) => canRun(targetOf(command)));
  const commandsOf = ({ command, sizes }: Family): string[] =>
    sizes.map((n) => command.replace("N", String(n)));
  await generate(families.flatMap(commandsOf));
  return families.flatMap((family) =>
    commandsOf(family).flatMap((command) => rowsOf(family.title, command)),
  );
}
