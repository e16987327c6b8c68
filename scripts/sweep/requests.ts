// The requests of the sweep. All are ordinary: none forces a method, or sets an objective.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Random } from "../../generator/algebra/random.ts";
import { range, times } from "../../generator/arrays.ts";
import { RequestError } from "../../generator/errors.ts";
import { KINDS } from "../../generator/kinds/index.ts";
import type { Kind } from "../../generator/kinds/kind.ts";
import type { OptionName, Request } from "../../generator/model/request.ts";
import { choicesOf, OPTIONS } from "../../generator/request/options.ts";
import { orderOf } from "../../generator/request/order.ts";
import { validate } from "../../generator/request/validate.ts";

const EVERY_SIZE_TO = 256;
const [LARGER_SIZES, LARGEST, MIXES] = [4, 100_000, 600];

const SIZED = KINDS.filter(({ takes }) => takes !== "files");

/** As many between 10 and 100 as between 100 and 1,000. */
function sizeBetween(least: number, most: number, random: Random): number {
  return Math.round(least * (most / least) ** random.next());
}

/** The least prime that has an n-th root of unity. */
function primeFor(n: number): number {
  const isPrime = (q: number): boolean =>
    range(2, Math.floor(Math.sqrt(q)) + 1).every((d) => q % d);
  for (let q = n + 1; ; q += n) if (q > 2 && isPrime(q)) return q;
}

/** A kind at one size, with the options that it cannot do without. */
function plain({ name: kind }: Kind, size: number | string): Request {
  const needed: Record<string, () => object> = {
    weighted: () => ({ alpha: 2 }),
    gdft: () => ({ alpha: "i" }),
    frft: () => ({ alpha: 0.25 }),
    ntt: () => ({ modulus: primeFor(2 * parseInt(String(size))) }),
  };
  return { kind, size, ...needed[kind]?.() };
}

/** Whether it passes the quick checks. What they refuse, such as an odd `mdct`, makes no sense. */
function makesSense(request: Request): boolean {
  try {
    orderOf(validate({ ...request }));
    return true;
  } catch (error) {
    return !(error instanceof RequestError);
  }
}

/** Each kind at each size. Those of one size stay together, since they share their searches. */
function everySize(random: Random): Request[][] {
  const larger = times(LARGER_SIZES, () =>
    SIZED.map((kind) => plain(kind, sizeBetween(EVERY_SIZE_TO, LARGEST, random))),
  );
  return [
    ...range(1, EVERY_SIZE_TO + 1).map((n) => SIZED.map((kind) => plain(kind, n))),
    ...larger,
  ];
}

function valueFor(name: OptionName, kind: Kind, axes: number, random: Random): unknown {
  const shape = (most: number): string => times(axes, () => sizeBetween(1, most, random)).join("x");
  const row = (n: number): string => times(n, () => (random.below(17) - 8) / 16).join();
  const others: Partial<Record<OptionName, () => unknown>> = {
    filterLength: () => shape(axes > 1 ? 7 : 70),
    taps: () => (axes > 1 ? times(3, () => row(3)).join(";") : row(sizeBetween(2, 40, random))),
    modulus: () => random.pick([17, 3329, 12289, 65536, 8380417, 2013265921, "2^64-2^32+1"]),
    window: () => random.pick(["sine", "kbd", "hann", "kaiser:8"]),
    points: () => sizeBetween(1, 300, random),
    coset: () => 3,
    channels: () => random.pick([2, 3, 4, 8]),
    block: () => sizeBetween(1, 1000, random),
    up: () => sizeBetween(1, 12, random),
    down: () => sizeBetween(1, 12, random),
  };
  if (["method", "minimize"].includes(name)) return undefined;
  const choices = choicesOf(name, kind);
  return OPTIONS[name].type === "switch" || (choices ? random.pick(choices) : others[name]?.());
}

/** Adds options one at a time, and keeps each that makes sense beside the others. */
function mix(random: Random): Request {
  const kind = random.pick(SIZED);
  const axes = kind.takes === "shape" && random.below(4) === 0 ? 2 : 1;
  const lang = random.pick(["ts", "js", "c", "c", "c", "matlab"] as const);
  // MATLAB has only straight-line code, and so a limit on size.
  const most = lang === "matlab" ? 24 : 1500;
  const size = times(axes, () => sizeBetween(1, most ** (1 / axes), random)).join("x");
  let request: Request = { ...plain(kind, size), lang };
  for (const name of [...kind.options, ...kind.options]) {
    const isAdded =
      name !== "lang" && !(name in request) && random.below(name === "target" ? 2 : 5) === 0;
    const value = isAdded ? valueFor(name, kind, axes, random) : undefined;
    const wider = {
      ...request,
      [name]: value,
      ...(name === "taps" && kind.sizedBy && { size: undefined }),
    };
    if (value !== undefined && makesSense(wider)) request = wider;
  }
  return request;
}

const MATRICES = [
  "0",
  "7",
  "0,0\n0,0",
  "1,0,0,0\n0,0,1,0",
  "0,0,0\n0,3,0\n0,0,0",
  "1,2,3",
  "1\n0\n2",
  "1,1\n1,1",
];
const TAPS = ["0,0", "0,0,0", "0,1,0", "1,0,0,0", "0,0,0,5", "0.5,0.5"];
const IMAGE_TAPS = ["0,0;0,0", "0,0,0;0,1,0;0,0,0", "1,0,2;0,0,0;3,0,4", "0,1,0;0,2,0;0,1,0"];
const PLACES: readonly Partial<Request>[] = [
  {},
  { type: "f32", target: "wasm" },
  { lang: "c", target: "avx2" },
  { modulus: 17 },
];

/** Zeros, one entry, and empty rows and columns. Their files are written into `folder`. */
function degenerate(folder: string): Request[][] {
  const sparse = (side: number, entry: string): string =>
    times(side, (k) => times(side, (j) => (k === 3 && j === 5 ? entry : 0)).join()).join("\n");
  const matrices = [...MATRICES, sparse(100, "0"), sparse(100, "3")].map((text, i) => {
    const file = join(folder, `degenerate${i}.csv`);
    writeFileSync(file, text);
    return { kind: "matrix", files: [file] };
  });
  const filters = [
    ...TAPS.flatMap((taps) => [
      { kind: "fir", taps },
      ...["conv", "correlate"].flatMap((kind) => [3, 500].map((size) => ({ kind, size, taps }))),
      { kind: "cyclic", size: taps.split(",").length, taps },
    ]),
    ...IMAGE_TAPS.flatMap((taps) => ["2x2", "40x50"].map((size) => ({ kind: "conv", size, taps }))),
  ];
  return [...matrices, ...filters].map((request) =>
    PLACES.map((place) => ({ ...request, ...place })),
  );
}

/** By the name of each part: groups of requests, each for one process. */
export function partsOf(seed: number, folder: string): Record<string, () => Request[][]> {
  const sensible = (groups: Request[][]): Request[][] =>
    groups.map((group) => group.filter(makesSense));
  return {
    sizes: () => sensible(everySize(new Random(seed))),
    mixes: () => sensible(times(MIXES, (i) => [mix(new Random(seed * MIXES + i))])),
    degenerate: () => sensible(degenerate(folder)),
  };
}
