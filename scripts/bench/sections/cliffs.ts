// Seeded requests, each beside the obvious code or its smooth neighbour. SEED draws others.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { primeFactors } from "../../../generator/algebra/integers.ts";
import { Random } from "../../../generator/algebra/random.ts";
import { chunk, times } from "../../../generator/arrays.ts";
import type { Row } from "../rows.ts";
import { runWorker, SCRATCH } from "../stadium.ts";
import { subjectOf } from "../subjects.ts";
import type { Obvious } from "../worker/obvious.ts";

const ROUNDS = 5;

/** A command, and the obvious code or the command that it is timed beside. */
type Draw = readonly [command: string, peer: Obvious | string];

const random = new Random(Number(process.env["SEED"] ?? 1));

/** As many between 10 and 100 as between 100 and 1,000. */
function size(least: number, most: number): number {
  return Math.round(least * (most / least) ** random.next());
}

const floats = (): string =>
  random.pick(["", " --type f32", " --target wasm", " --type f32 --target wasm"]);

function transform(least: number, most: number): [kind: string, n: number] {
  const [kind, n] = [
    random.pick(["fft", "rfft", "dht", "dct2", "dct4", "dst1", "mdct"]),
    size(least, most),
  ];
  return [kind, kind === "mdct" ? n + (n % 2) : n];
}

function smoothFrom(n: number): number {
  return n % 4 === 0 && primeFactors(n).every((p) => p <= 5) ? n : smoothFrom(n + 1);
}

const DRAWS: readonly (() => Draw)[] = [
  () => {
    const [kind, n] = transform(3, 150);
    return [`${kind} ${n}${floats()}`, { family: "table", n, entries: kind }];
  },
  ...times(2, () => (): Draw => {
    const [[kind, n], options] = [transform(150, 20_000), floats()];
    // The DST-I of n points is part of a transform of 2(n + 1).
    const smooth = kind === "dst1" ? smoothFrom(n + 1) - 1 : smoothFrom(n);
    return [`${kind} ${n}${options}`, `${kind} ${smooth}${options}`];
  }),
  ...times(2, () => (): Draw => {
    const [n, m, mode] = [
      size(2, 5000),
      size(1, 300),
      random.pick(["full", "same", "valid"] as const),
    ];
    const from = { full: 0, same: (m - 1) >> 1, valid: Math.min(n, m) - 1 }[mode];
    return [
      `conv ${n} --filter-length ${m} --mode ${mode}${floats()}`,
      { family: "conv", n, m, from },
    ];
  }),
  () => {
    const n = size(3, 500);
    return [`cyclic ${n}${floats()}`, { family: "cyclic", n }];
  },
  () => {
    const [m, n] = [size(1, 2000), random.pick([128, 4096])];
    return [`fir ${Math.min(m, n / 2)}${floats()}`, { family: "fir", n, m: Math.min(m, n / 2) }];
  },
  () => {
    const [m, n, width] = [size(2, 12), size(12, 200), size(12, 200)];
    return [
      `conv ${n}x${width} --filter-length ${m}x${m} --mode valid${floats()}`,
      { family: "image", n, width, m },
    ];
  },
  () => {
    const [n, modulus] = [size(4, 700), random.pick([257, 3329, 8192, 12289, 65521])];
    const type = random.pick(["", " --type u16", " --type u32", " --type u16 --target wasm"]);
    return [`negacyclic ${n} --modulus ${modulus}${type}`, { family: "negacyclic", n, modulus }];
  },
  () => {
    const [n, m] = [size(2, 80), size(2, 80)];
    return [`conv ${n} --filter-length ${m} --type bigint`, { family: "bigint", n, m }];
  },
  () => {
    const [height, width] = [size(2, 100), size(2, 100)];
    const entries = times(height * width, () => (random.below(2000) - 999.5) / 1000);
    const file = `random${height}x${width}.csv`;
    writeFileSync(join(SCRATCH, file), chunk(entries, width).join("\n"));
    return [`matrix ${file}${floats()}`, { family: "table", n: width, entries }];
  },
];

export async function measure(): Promise<Row[]> {
  const rows: Row[] = [];
  for (const [request, other] of times(ROUNDS, () => DRAWS.map((draw) => draw())).flat()) {
    const isNeighbour = typeof other === "string";
    const pair = {
      ours: await subjectOf(request),
      peer: isNeighbour ? await subjectOf(other) : other,
    };
    const [ours, theirs] = runWorker("pair", pair) as [number, number];
    const about = isNeighbour
      ? { family: "Seeded awkward sizes", peer: other, forScale: true }
      : { family: "Seeded requests, JavaScript and wasm", peer: "the obvious code" };
    rows.push({ ...about, request, unit: "ns", ours, theirs });
  }
  return rows;
}
