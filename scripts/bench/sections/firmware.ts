// Our kernels on an emulated Cortex-M4F and M0+, beside CMSIS-DSP. Instructions are not cycles.
//
// cmsis-dsp.csv records ARM's CMSIS-DSP at commit ec1bb752, built as ours are: by arm-none-eabi-gcc
// 12.2 at -O2 with --gc-sections, and for it ARM_MATH_LOOPUNROLL and its per-size init functions.
// Flash is the whole image. RAM leaves out the caller's arrays and taps. A transform's error is RMS
// in units of the last place, on noise at 0.7 of full scale.
import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { Random } from "../../../generator/algebra/random.ts";
import { chunk, times } from "../../../generator/arrays.ts";
import { missingForCortex, type Cpu } from "../../emulator/cortex.ts";
import { built, type Sample } from "../../emulator/kernels.ts";
import { pathOf } from "../../markdown.ts";
import type { Row } from "../rows.ts";
import { scratchName } from "../stadium.ts";

type Figure = "instructions" | "flash" | "ram" | "stack" | "error";

interface Case extends Partial<Record<Figure, string>> {
  readonly cpu: Cpu;
  readonly request: string;
  readonly type: Sample;
  /** What the usual taps, whose sizes add up to about 1.6, are multiplied by. */
  readonly gain?: number;
}

const FIGURES: Readonly<Record<Figure, [title: string, Row["unit"]]>> = {
  instructions: ["instructions", "instructions"],
  flash: ["flash", "bytes"],
  ram: ["RAM", "bytes"],
  stack: ["stack", "bytes"],
  error: ["error", "ulp"],
};

const FULL_SCALE = { f32: 1, q15: 2 ** 15, q31: 2 ** 31 };

/** A filter moves its history only now and then, so its calls are averaged over this many samples. */
const LEAST_SAMPLES = 128;

function cases(): Case[] {
  const text = readFileSync(pathOf("scripts/bench/cmsis-dsp.csv"));
  const recorded = parse(text, { columns: true }) as Case[];
  const loud = recorded.find(
    ({ cpu, request, type }) => cpu === "m4" && type === "q31" && request.endsWith("--block 32"),
  )!;
  return [
    ...recorded,
    // Past a gain of 2, exact sums of q31 need more than 64 bits. CMSIS-DSP's may wrap.
    { ...loud, gain: 2 },
    // Sizes that CMSIS-DSP lacks.
    ...(["f32", "q15"] as const).flatMap((type) =>
      ["fft 480", "rfft 400"].map((request) => ({ cpu: "m4", request, type }) as const),
    ),
  ];
}

/** A Hamming-windowed low-pass filter that keeps a quarter of the band. */
function lowPass(taps: number): number[] {
  return times(taps, (j) => {
    const t = Math.PI * (j - (taps - 1) / 2);
    return (Math.sin(t / 4) / t) * (0.54 + 0.46 * Math.cos((2 * t) / (taps - 1)));
  });
}

/** Forward and over n, in the order of the kernel's slots. */
function spectrumOf(x: readonly number[], isReal: boolean): number[] {
  const z = isReal ? x.map((value) => [value, 0]) : chunk(x, 2);
  const n = z.length;
  const waves = times(n, (k) => [Math.cos((2 * Math.PI * k) / n), Math.sin((2 * Math.PI * k) / n)]);
  const bin = (k: number): number[] => {
    let [re, im] = [0, 0];
    z.forEach(([a, b], j) => {
      const [cos, sin] = waves[(j * k) % n] as [number, number];
      re += a! * cos + b! * sin;
      im += b! * cos - a! * sin;
    });
    return [re / n, im / n];
  };
  return isReal
    ? times(n / 2, bin)
        .flat()
        .with(1, bin(n / 2)[0]!)
    : times(n, bin).flat();
}

async function rowsOf(each: Case): Promise<Row[]> {
  const { cpu, type, gain = 1 } = each;
  const [kind] = each.request.split(" ");
  const request = each.request + (kind === "rfft" ? " --layout packed" : "");
  const name = `${request} --type ${type} --target cortex-${cpu}`;
  const { lengths, run } = await built({ cpu, request, type, stem: scratchName(name) });
  const [length, taps = 0] = lengths as [number, number?];

  const [random, scale] = [new Random(1), FULL_SCALE[type]];
  const held = (value: number): number => (type === "f32" ? value : Math.round(value * scale));
  const inputs = times(Math.max(2, LEAST_SAMPLES / length), () =>
    times(length, () => held(1.4 * random.next() - 0.7)),
  );
  const h = lowPass(taps).map((tap) => held(gain * tap));
  const { outputs, ...costs } = run(inputs, h);

  const stream = inputs.flat();
  const filtered = (k: number): number =>
    h.reduce((sum, tap, j) => sum + (tap * (stream[k - j] ?? 0)) / scale, 0);
  const exact =
    kind === "fir"
      ? times(stream.length, filtered)
      : inputs.flatMap((x) => spectrumOf(x, kind === "rfft"));
  const clamped = (value: number): number =>
    type === "f32" ? value : Math.max(-scale, Math.min(value, scale - 1));
  const errors = outputs.flat().map((value, k) => Math.abs(value - clamped(exact[k]!)));
  const rms = Math.sqrt(errors.reduce((sum, error) => sum + error * error, 0) / errors.length);
  const ours = { ...costs, error: kind === "fir" ? Math.max(...errors) : rms };

  const figures = (Object.keys(FIGURES) as Figure[]).filter(
    (figure) => figure !== "error" || type !== "f32",
  );
  return figures.map((figure) => ({
    family: `Cortex-M ${kind === "fir" ? "filters" : "transforms"}: ${FIGURES[figure][0]}`,
    request: gain === 1 ? name : `${name}, taps of gain over 2`,
    unit: FIGURES[figure][1],
    ours: ours[figure],
    ...(each[figure] && { peer: "CMSIS-DSP", theirs: Number(each[figure]) }),
  }));
}

export async function measure(): Promise<Row[]> {
  const missing = missingForCortex();
  if (missing) console.error(`firmware: skipped, since ${missing} is not installed`);
  const rows: Row[] = [];
  for (const each of missing ? [] : cases()) rows.push(...(await rowsOf(each)));
  return rows;
}
