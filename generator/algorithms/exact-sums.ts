import type { Matrix } from "../algebra/forms.ts";
import { product } from "../algebra/integers.ts";
import type { Scalar } from "../algebra/scalar.ts";
import { times } from "../arrays.ts";
import { RequestError } from "../errors.ts";
import { LIMITS } from "../limits.ts";
import { grouped } from "../messages.ts";
import { extendedIndex, type Convolution, type Span } from "../model/definition.ts";
import type { Planner, Recipe } from "../model/loops.ts";
import type { Boundary, Job } from "../model/request.ts";
import { Index } from "../program/affine.ts";
import type { Machine } from "../program/machine.ts";
import {
  conjugate,
  copy,
  interleaved,
  slice,
  type Element,
  type Sink,
  type Source,
} from "../program/signals.ts";
import { repeat, sweep, type Codelet, type Stage } from "../program/stages.ts";
import { mostAcross, mostTerms, runningSums, runsOver } from "./running-sums.ts";

// Convolutions and matrices as fixed point needs them: each result is one sum, by the definition.

const METHOD = "exact sums, by the definition";

type Pair<T> = readonly [row: T, column: T];

/** y[k] = Σ of the product of `factors(k, t)`, for a grid of outputs k and a grid of terms t. */
interface Sums {
  readonly outputs: Pair<number>;
  readonly terms: Pair<number>;
  readonly parts: number;
  factors(g: Codelet, k: Pair<Index>, t: Pair<Index>): readonly [Element, Element];
}

function stagesOf(machine: Machine, { outputs, terms, parts, factors }: Sums, y: Sink): Stage[] {
  const work = parts * parts * product([...outputs, ...terms]);
  if (work > LIMITS.exactProducts) {
    throw new RequestError(
      `in fixed point each result is a direct sum, and these take ${grouped(work)} products, where the limit is ${grouped(LIMITS.exactProducts)}. Use a smaller size, fir for a long signal, or --type f32`,
    );
  }
  const runs = runsOver(terms[1], mostTerms(machine, parts)).map((run) => ({
    counts: [terms[0], ...run.counts],
    terms: (row: Index, ...counters: Index[]) =>
      run.terms(...counters).map((t) => [row, t] as const),
  }));
  const together = (row: Index, first: Index, across: number): Stage[] =>
    runningSums<Pair<Index>>(machine, {
      ...{ across, width: 1, parts, runs },
      factors: (g, t, k) => factors(g, [row, first.plus(k)], t),
      give: (g, k, _, sum) => y(g, row.times(outputs[1]).plus(first).plus(k), sum),
    });
  const across = Math.min(outputs[1], mostAcross(machine, parts));
  const rest = outputs[1] % across;
  return repeat(outputs[0], (row) => [
    ...repeat((outputs[1] - rest) / across, (group) => together(row, group.times(across), across)),
    ...(rest > 0 ? together(row, Index.of(outputs[1] - rest), rest) : []),
  ]);
}

function tableOf(name: string, entries: readonly Scalar[], parts: number): Source {
  const table = { rule: "values", values: entries.map(({ value }) => value) } as const;
  return interleaved({ name, length: entries.length, table }, parts).get;
}

/** Written out, where its entries are few enough, so that its zeros cost nothing. Else from a table. */
export function matrixSums({ machine }: Planner, name: string, rows: Matrix): Recipe {
  const [height, width] = [rows.length, rows[0]!.length];
  const { operation, multiplication } = machine.lengths;
  const entries = rows.flat().filter((entry) => !entry.isZero).length;
  const writtenOut = (x: Source, y: Sink): Stage[] =>
    sweep("rows", [], (g) => {
      const values = times(width, (j) => x(g, Index.of(j))[0]!);
      rows.forEach((row, k) => y(g, Index.of(k), [g.dot(row, values)]));
    });
  const tabled = (x: Source, y: Sink): Stage[] => {
    const table = tableOf(`${name}Entries`, rows.flat(), 1);
    // y may be x, if it is as long.
    const kept = height === width ? interleaved({ name: "kept", length: width }, 1) : undefined;
    const factors: Sums["factors"] = (g, [, k], [, j]) => [
      (kept?.get ?? x)(g, j),
      table(g, k.times(width).plus(j)),
    ];
    return [
      ...(kept ? copy("keep", width, x, kept.set) : []),
      ...stagesOf(machine, { outputs: [1, height], terms: [1, width], parts: 1, factors }, y),
    ];
  };
  const way =
    entries * (operation + multiplication) <= machine.longestFunction ? writtenOut : tabled;
  return { method: METHOD, work: ([x], y) => way(x!, y) };
}

const ONE_ROW: Span = { n: 1, m: 1, from: 0, outputs: 1 };

export function convolutionSums({ machine }: Planner, convolution: Convolution, job: Job): Recipe {
  const { axes, boundary, correlates } = convolution;
  const spans: Pair<Span> = [axes.at(-2) ?? ONE_ROW, axes.at(-1)!];
  const [n, m, outputs] = (["n", "m", "outputs"] as const).map((size) =>
    product(spans.map((span) => span[size])),
  ) as [number, number, number];
  const parts = job.complex ? 2 : 1;
  const taps =
    job.taps &&
    tableOf(
      "taps",
      job.taps.flatMap(({ re, im }) => [re, im].slice(0, parts)),
      parts,
    );
  // The longer of the two slides under the shorter, where zeros lie beyond both.
  const swaps = m > n && boundary === "fill" && !taps;
  const [down, across] = spans.map((span) =>
    swaps ? { ...span, n: span.m, m: span.n } : span,
  ) as [Span, Span];

  const work: Recipe["work"] = ([x, given], y) => {
    const filter = taps ?? (job.square ? x! : job.prepared ? inParts(given!, parts) : given!);
    const h = correlates ? slice(filter, m - 1, -1) : filter;
    const [signal, short] = swaps ? [h, x!] : [x!, h];
    // y may be either input, if it is as long.
    const length = down.m * across.m;
    const kept =
      outputs === length && !taps
        ? interleaved({ name: "kept", length: parts * length }, parts)
        : undefined;
    const plane = planeOf([down, across], boundary, parts, signal, outputs === down.n * across.n);
    const factors: Sums["factors"] = (g, [row, column], [i, j]) => {
      const place = i.times(across.m).plus(j);
      const long = plane.get(g, [row.plus(i), column.plus(j)]);
      const other = (kept?.get ?? short)(g, place.before(length - 1));
      const [sample, tap] = swaps ? [other, long] : [long, other];
      // No copy could hold the conjugate, since −1 has no negative.
      return [sample, correlates && parts > 1 ? conjugate(g, tap) : tap];
    };
    const sums = {
      outputs: [down.outputs, across.outputs],
      terms: [down.m, across.m],
      parts,
      factors,
    } as const;
    return [
      ...(kept ? copy("keep", length, short, kept.set) : []),
      ...plane.load,
      ...stagesOf(machine, sums, y),
    ];
  };
  const prepare: Recipe["prepare"] = {
    slots: parts * m,
    work: ([h], u) =>
      sweep("taps", [m], (g, j) =>
        h!(g, j).forEach((part, p) => u(g, j.times(parts).plus(p), [part])),
      ),
  };
  return { method: METHOD, work, prepare: job.prepared ? prepare : undefined };
}

/** Real slots, so many at a time. */
function inParts(slots: Source, parts: number): Source {
  return (g, j) => times(parts, (part) => slots(g, j.times(parts).plus(part))[0]!);
}

/** All of x that the filter meets, with its boundary. It is a copy, unless x itself will do. */
function planeOf(
  spans: Pair<Span>,
  boundary: Boundary,
  parts: number,
  x: Source,
  mayBeOverwritten: boolean,
): { readonly load: Stage[]; get(g: Codelet, at: Pair<Index>): Element } {
  const [rows, columns] = spans.map((span) => stretchesAlong(span, boundary)) as [
    Stretch[],
    Stretch[],
  ];
  const source = (g: Codelet, down: Stretch, across: Stretch, [i, j]: Pair<Index>): Element => {
    if (down.first < 0 || across.first < 0) return [0];
    const row = i.times(down.step).plus(down.first);
    return x(g, row.times(spans[1].n).plus(j.times(across.step)).plus(across.first));
  };
  if (rows.length === 1 && columns.length === 1 && !mayBeOverwritten)
    return { load: [], get: (g, at) => source(g, rows[0]!, columns[0]!, at) };
  const [height, pitch] = spans.map(({ m, outputs }) => outputs + m - 1) as [number, number];
  const plane = interleaved({ name: "plane", length: parts * height * pitch }, parts);
  const load = rows.flatMap((down) =>
    columns.flatMap((across) =>
      sweep("pad", [down.length, across.length], (g, i, j) =>
        plane.set(
          g,
          i.plus(down.start).times(pitch).plus(j).plus(across.start),
          source(g, down, across, [i, j]),
        ),
      ),
    ),
  );
  return { load, get: (g, [i, j]) => plane.get(g, i.times(pitch).plus(j)) };
}

/** Positions from `start` on that hold x[first], x[first + step], …; or zeros, if `first` is −1. */
interface Stretch {
  readonly start: number;
  readonly first: number;
  length: number;
  step: number;
}

function stretchesAlong({ n, m, from, outputs }: Span, boundary: Boundary): Stretch[] {
  const stretches: Stretch[] = [];
  for (let start = 0; start < outputs + m - 1; start++) {
    const [first, last] = [extendedIndex(start + from - m + 1, n, boundary), stretches.at(-1)];
    if (last?.length === 1 && last.first < 0 === first < 0) last.step = first - last.first;
    if (last && last.first < 0 === first < 0 && first === last.first + last.step * last.length)
      last.length++;
    else stretches.push({ start, first, length: 1, step: 0 });
  }
  return stretches;
}
