import { Complex } from "../algebra/complex.ts";
import { cos, sin, sqrt } from "../algebra/elementary.ts";
import { product } from "../algebra/integers.ts";
import { Scalar } from "../algebra/scalar.ts";
import { cosine1, cosine2, cosine4, sine1, sine2, sine4 } from "../algorithms/cosine/problems.ts";
import { RequestError } from "../errors.ts";
import type { Problem } from "../plan/problem.ts";
import type { Job } from "../request/request.ts";
import { floatingType, nameOf, port } from "./common.ts";
import type { Kind, Routine } from "./kind.ts";
import {
  coordinates,
  gridNote,
  scaleOf,
  separable,
  transform,
  TRANSFORM,
  weighted,
} from "./transform.ts";

/** One of SciPy's eight types: y[k] = 2·Σ x[j]·wave(k, j), with the ends weighted apart. */
interface Type {
  readonly title: string;
  readonly formula: string;
  wave(k: number, j: number, n: number): Scalar;
  /** The length of the Fourier transform that it is a part of. */
  period(n: number): number;
  /** The inputs that count once and not twice. */
  singles(n: number): number[];
  readonly inverse: string;
  readonly methods: readonly string[];
  /** The plain sum. */
  problem(n: number): Problem;
  readonly transposed?: boolean;
}

const none = (): number[] => [];
const double = (n: number): number => 2 * n;
const OF_COSINE_2 = ["split", "fft", "hartley", "direct"];

const TYPES: Readonly<Record<string, Type>> = {
  dct1: {
    title: "DCT-I",
    formula: "x[0] + (-1)^k·x[n-1] + 2·Σ x[j]·cos(π·jk/(n-1)), for 0 < j < n-1",
    wave: (k, j, n) => cos(j * k, 2 * (n - 1)),
    period: (n) => 2 * (n - 1),
    singles: (n) => [0, n - 1],
    inverse: "dct1",
    methods: ["split", "fft", "direct"],
    problem: cosine1,
  },
  dct2: {
    title: "DCT-II",
    formula: "2·Σ x[j]·cos(π·(2j+1)k/2n)",
    wave: (k, j, n) => cos((2 * j + 1) * k, 4 * n),
    period: double,
    singles: none,
    inverse: "dct3",
    methods: OF_COSINE_2,
    problem: cosine2,
  },
  dct3: {
    title: "DCT-III",
    formula: "x[0] + 2·Σ x[j]·cos(π·j(2k+1)/2n), for j > 0",
    wave: (k, j, n) => cos(j * (2 * k + 1), 4 * n),
    period: double,
    singles: () => [0],
    inverse: "dct2",
    methods: OF_COSINE_2,
    problem: cosine2,
    transposed: true,
  },
  dct4: {
    title: "DCT-IV",
    formula: "2·Σ x[j]·cos(π·(2j+1)(2k+1)/4n)",
    wave: (k, j, n) => cos((2 * j + 1) * (2 * k + 1), 8 * n),
    period: double,
    singles: none,
    inverse: "dct4",
    methods: ["split", "fft", "secants", "direct"],
    problem: cosine4,
  },
  dst1: {
    title: "DST-I",
    formula: "2·Σ x[j]·sin(π·(j+1)(k+1)/(n+1))",
    wave: (k, j, n) => sin((j + 1) * (k + 1), 2 * (n + 1)),
    period: (n) => 2 * (n + 1),
    singles: none,
    inverse: "dst1",
    methods: ["dct", "fft", "direct"],
    problem: sine1,
  },
  dst2: {
    title: "DST-II",
    formula: "2·Σ x[j]·sin(π·(2j+1)(k+1)/2n)",
    wave: (k, j, n) => sin((2 * j + 1) * (k + 1), 4 * n),
    period: double,
    singles: none,
    inverse: "dst3",
    methods: ["dct", "direct"],
    problem: sine2,
  },
  dst3: {
    title: "DST-III",
    formula: "(-1)^k·x[n-1] + 2·Σ x[j]·sin(π·(j+1)(2k+1)/2n), for j < n-1",
    wave: (k, j, n) => sin((j + 1) * (2 * k + 1), 4 * n),
    period: double,
    singles: (n) => [n - 1],
    inverse: "dst2",
    methods: ["dct", "direct"],
    problem: sine2,
    transposed: true,
  },
  dst4: {
    title: "DST-IV",
    formula: "2·Σ x[j]·sin(π·(2j+1)(2k+1)/4n)",
    wave: (k, j, n) => sin((2 * j + 1) * (2 * k + 1), 8 * n),
    period: double,
    singles: none,
    inverse: "dst4",
    methods: ["dct", "direct"],
    problem: sine4,
  },
};

function routine(job: Job, type: Type, inverse: boolean): Routine {
  const { shape } = job;
  const scale = scaleOf(job, inverse, product(shape.map(type.period)));
  // To be orthonormal, the single inputs count √2 times, and the inverse's single inputs, as
  // outputs, 1/√2 times.
  const end = job.norm === "ortho" ? sqrt(Scalar.TWO) : Scalar.ONE;
  const overAxes = (index: number, weight: (at: number, n: number) => Scalar): Scalar =>
    coordinates(index, shape).reduce(
      (all, at, axis) => all.mul(weight(at, shape[axis]!)),
      Scalar.ONE,
    );
  const before = (j: number): Scalar =>
    overAxes(j, (at, n) => (type.singles(n).includes(at) ? end : Scalar.TWO));
  const after = (k: number): Scalar =>
    scale.by.div(
      overAxes(k, (at, n) => (TYPES[type.inverse]!.singles(n).includes(at) ? end : Scalar.ONE)),
    );
  const core = (): Problem =>
    shape.length === 1
      ? type.problem(shape[0]!)
      : separable(type.problem(shape[1]!), type.problem(shape[0]!), 1);

  const ends = (label: string, { singles }: Type, how: string): string[] =>
    job.norm === "ortho" && singles(2).length > 0
      ? [
          `${singles(2)
            .map((at) => `${label}[${at ? "n-1" : 0}]`)
            .join(" and ")}: ${how} by √2.`,
        ]
      : [];
  return transform({
    name: `${inverse ? "i" : ""}${nameOf(job)}`,
    summary: [
      `${inverse ? `Inverse of ${nameOf(job)}, a ` : ""}${type.title} as in SciPy${shape.length === 1 ? `, n = ${shape[0]}` : ""}: y[k] = ${type.formula}.`,
      [
        scale.by === Scalar.ONE || job.norm !== "ortho"
          ? scale.note
          : `${scale.note} All of it times ${scale.text.slice(1, -2)}.`,
        ...ends("x", type, "first multiplied"),
        ...ends("y", TYPES[type.inverse]!, "then divided"),
      ].join(" "),
      ...gridNote(shape),
    ],
    input: port("x", product(shape)),
    output: port("y", product(shape)),
    entry(k, j) {
      const [to, from] = [coordinates(k, shape), coordinates(j, shape)];
      const wave = shape.reduce(
        (all, n, axis) => all.mul(type.wave(to[axis]!, from[axis]!, n)),
        Scalar.ONE,
      );
      return new Complex(wave.mul(before(j).mul(after(k))));
    },
    // Only one end varies in types II and III, so the whole scale can stand there.
    problem: () => {
      const varies = type.transposed
        ? { before: (j: number) => before(j).mul(after(0)) }
        : {
            before: (j: number) => before(j).div(before(0)),
            after: (k: number) => after(k).mul(before(0)),
          };
      return weighted(core(), { transposed: type.transposed, ...varies });
    },
  });
}

export const COSINES_AND_SINES: readonly Kind[] = Object.entries(TYPES).map(([name, type]) => ({
  name,
  summary: `The ${type.title} of SciPy and its inverse`,
  takes: "shape",
  options: [...TRANSFORM, "norm"],
  methods: type.methods,
  examples: ["8", "8x8 --norm ortho"],
  kernel(job) {
    if (job.shape.some((n) => type.period(n) === 0)) {
      throw new RequestError(
        `${name} needs at least 2 points: its formula divides by n − 1. Use a larger size, or dct2.`,
      );
    }
    const routines = [routine(job, type, false), routine(job, TYPES[type.inverse]!, true)];
    return {
      name: nameOf(job),
      type: floatingType(job),
      period: 4 * product([...new Set(job.shape)].map(type.period)),
      routines,
    };
  },
}));
