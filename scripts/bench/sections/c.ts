// Our C headers beside FFTW. FFTW_WIDE may name the lib folder of a static build with AVX2 and AVX-512.
import { spawnSync } from "node:child_process";
import { powers } from "../contests.ts";
import { canRun, raceInC, type Contestant, type NativeTarget } from "../native.ts";
import type { Row } from "../rows.ts";
import { fileOf, generate } from "../stadium.ts";
import { contestantOf } from "../subjects.ts";

interface Family {
  readonly title: string;
  /** With N for the size. */
  readonly command: string;
  readonly sizes: readonly number[];
}

const [AVX512, AVX2] = ["avx512", "avx2"].map((target) => `--lang c --target ${target} --fma`);

const BATCH_ITEMS = 128;

/** The sizes that run whole in registers, alone and in batches. */
function smallFamilies(target: string): Family[] {
  const [name, command] = [
    `\`${target}\` f32 \`fft\``,
    `fft N --type f32 --lang c --target ${target} --fma`,
  ];
  return [
    { title: `${name}, 8 to 64 points`, command, sizes: powers(3, 6) },
    { title: `${name}, small primes`, command, sizes: [3, 5, 7, 11, 13, 17, 31] },
    {
      title: `${name}, batches of ${BATCH_ITEMS}`,
      command: `${command} --batch`,
      sizes: powers(3, 5),
    },
  ];
}

const FAMILIES: readonly Family[] = [
  ...["avx512", "avx2"].flatMap(smallFamilies),
  { title: "`avx512` f32 `fft`", command: `fft N --type f32 ${AVX512}`, sizes: powers(8, 16) },
  { title: "`avx512` f64 `fft`", command: `fft N ${AVX512}`, sizes: powers(8, 16) },
  { title: "`avx512` f32 `rfft`", command: `rfft N --type f32 ${AVX512}`, sizes: powers(8, 16) },
  {
    title: "`avx512` f32 `fft`, audio sizes",
    command: `fft N --type f32 ${AVX512}`,
    sizes: [240, 400, 480, 960, 1000, 1920],
  },
  { title: "`avx2` f32 `fft`", command: `fft N --type f32 ${AVX2}`, sizes: powers(7, 16) },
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

async function rowsOf(family: string, request: string): Promise<Row[]> {
  const [n, isReal] = [Number(request.split(" ")[1]), request.startsWith("rfft")];
  const { course, contestant } = await contestantOf(request, fileOf(request));
  const [target, f] = [targetOf(request), course.type === "f32" ? "f" : ""];
  const items = request.includes("--batch") ? BATCH_ITEMS : 1;
  const kernel = items > 1 ? { ...contestant, run: `fft${n}Batch(x, y, ${items});` } : contestant;
  const effort = `FFTW_MEASURE${target === "scalar" ? " | FFTW_NO_SIMD" : ""}`;
  const fftw = (...flags: string[]): Contestant => ({
    declarations: `#include <fftw3.h>\nstatic fftw${f}_plan plan;`,
    setup: isReal
      ? `plan = fftw${f}_plan_dft_r2c_1d(${n}, x, (void *)y, ${effort});`
      : `plan = fftw${f}_plan_many_dft(1, (int[]){${n}}, ${items}, (void *)x, 0, 1, ${n},
          (void *)y, 0, 1, ${n}, FFTW_FORWARD, ${effort});`,
    run: `fftw${f}_execute(plan);`,
    flags,
  });
  const peers = Object.entries({
    "Debian's FFTW": fftw(`-lfftw3${f}`),
    ...(WIDE && target !== "scalar" && { "FFTW with AVX-512": fftw(`-Wl,${WIDE}/libfftw3${f}.a`) }),
  });
  const [ours, ...theirs] = raceInC({ ...course, x: items * course.x, y: items * course.y }, [
    kernel,
    ...peers.map(([, peer]) => peer),
  ]);
  return peers.map(([peer], i) => ({
    family,
    request,
    unit: "ns",
    ours: ours!,
    peer,
    theirs: theirs[i],
  }));
}

/** Four channels, one to a lane, beside a strided call for each. */
async function channelsRow(): Promise<Row> {
  const command = "dct2 32 --type f32 --lang c --target sse2";
  const request = `${command} --channels 4`;
  const { course, contestant } = await contestantOf(request);
  const strided = {
    ...(await contestantOf(`${command} --strided`)).contestant,
    run: "for (int c = 0; c < 4; c++) dct2_32(x, c, 4, y, c, 4);",
  };
  const [ours, theirs] = raceInC(course, [contestant, strided]);
  const peer = "four `--strided` calls";
  return {
    family: "`sse2` f32 `dct2`, four channels",
    request,
    unit: "ns",
    ours: ours!,
    peer,
    theirs,
  };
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
  const rows: Row[] = [];
  for (const family of families)
    for (const command of commandsOf(family)) rows.push(...(await rowsOf(family.title, command)));
  return canRun("sse2") ? [...rows, await channelsRow()] : rows;
}
