import type { Complex } from "../algebra/complex.ts";
import type { Scalar } from "../algebra/scalar.ts";
import type { Geometry } from "../algorithms/convolution/algorithms.ts";
import { chunk } from "../arrays.ts";
import type { Span } from "../model/definition.ts";
import type { Job } from "../model/request.ts";

// The doc comments of the convolutions.

/** Up to this many taps are listed. */
const LISTED_TAPS = 25;

/** What the formula calls the filter: only a function that takes an h may speak of one. */
function filterOf({ taps, square }: Job): string {
  return taps ? "taps" : square ? "x" : "h";
}

/** The names of the output's index and of the sum's, for each axis. */
function lettersOf(axes: readonly Span[]): { k: string; j: string; span: Span }[] {
  return axes.map((span, axis) =>
    axes.length === 1 ? { k: "k", j: "j", span } : { k: "rc"[axis]!, j: "ij"[axis]!, span },
  );
}

function shifted(index: string, by: number): string {
  return by === 0 ? index : `${index}${by > 0 ? "+" : ""}${by}`;
}

export function convolutionWords(job: Job, shape: Geometry): string[] {
  const letters = lettersOf(shape.axes);
  const [k, j] = [letters.map((axis) => axis.k), letters.map((axis) => axis.j)];
  const back = letters.map((axis) => `${shifted(axis.k, axis.span.from)}-${axis.j}`);
  const [ofX, ofH] = shape.boundary === "fill" && letters.length === 1 ? [j, back] : [back, j];
  return [
    `Linear convolution, mode "${job.mode ?? "full"}": y[${k.join(", ")}] = Σ x[${ofX.join(", ")}]·${filterOf(job)}[${ofH.join(", ")}]. Unscaled${job.taps || job.square ? "" : "; h is not reversed or conjugated"}.`,
    ...notes(job, shape),
  ];
}

export function correlationWords(job: Job, shape: Geometry): string[] {
  const letters = lettersOf(shape.axes);
  const [k, j] = [letters.map((axis) => axis.k), letters.map((axis) => axis.j)];
  const first = ({ m, from }: Span): number => from - m + 1;
  const lags = letters.map((axis) => shifted(axis.k, first(axis.span)));
  const tap = `${filterOf(job)}[${j.join(", ")}]`;
  const ahead = lags.map((lag, axis) => `${j[axis]}+${lag}`);
  const tuple = (items: readonly (string | number)[]): string =>
    items.length === 1 ? `${items[0]}` : `(${items.join(", ")})`;
  const last = shape.axes.map((span) => first(span) + span.outputs - 1);
  return [
    `${job.square ? "Autocorrelation" : "Cross-correlation"}, mode "${job.mode ?? "full"}": y[${k.join(", ")}] = Σ x[${ahead.join(", ")}]·${job.complex ? `conj(${tap})` : tap}. Unscaled.`,
    `The lag of y[${k.join(", ")}] is ${tuple(lags)}, from ${tuple(shape.axes.map(first))} to ${tuple(last)}.` +
      (job.square
        ? ""
        : ` A peak at a lag means that ${job.taps ? "the taps start" : "h starts"} there in x.`),
    ...notes(job, shape),
  ];
}

export function wrappedWords(
  job: Job,
  title: string,
  axes: readonly Span[],
  alpha?: Complex,
): string[] {
  const letters = lettersOf(axes);
  const [k, j] = [letters.map((axis) => axis.k), letters.map((axis) => axis.j)];
  const back = letters.map((axis) => `(${axis.k}-${axis.j}) mod ${axis.span.n}`);
  const wraps = alpha ? `, where a term that wraps (j > k) is multiplied by ${alpha}` : "";
  return [
    `${title}: y[${k.join(", ")}] = Σ x[${j.join(", ")}]·${filterOf(job)}[${back.join(", ")}]${wraps}. Unscaled.`,
    ...shapeNotes(job, axes),
    ...tapsNotes(job, axes),
  ];
}

const BEYOND = {
  fill: "x is 0 beyond its edges.",
  wrap: "x repeats beyond its edges.",
  symm: "x is mirrored beyond its edges, with each edge value repeated.",
  mirror: "x is mirrored about its edge values, which are not repeated.",
  nearest: "Beyond its edges, x keeps the nearest edge value.",
};

const PIXELS =
  "x and y are bytes. Each result is rounded to nearest, ties to even, and clamped to 0..255.";

function notes(job: Job, { axes, boundary }: Geometry): string[] {
  const isPlain = boundary === "fill" && (axes.length === 1 || job.mode === "valid");
  return [
    ...(isPlain ? [] : [BEYOND[boundary]]),
    ...(job.pixels ? [PIXELS] : []),
    ...shapeNotes(job, axes),
    ...tapsNotes(job, axes),
  ];
}

function shapeNotes({ taps, square }: Job, axes: readonly Span[]): string[] {
  const sides = (key: keyof Span): string => axes.map((span) => span[key]).join(" × ");
  const filter = taps || square ? "" : `, h is ${sides("m")}`;
  return axes.length === 1
    ? []
    : [
        `Rows × columns, stored row by row: x is ${sides("n")}${filter} and y is ${sides("outputs")}.`,
      ];
}

function tapsNotes({ taps }: Job, axes: readonly Span[]): string[] {
  if (!taps) return [];
  if (taps.length > LISTED_TAPS) {
    const count = axes.map(({ m }) => m).join(" × ");
    return [
      `The ${count} taps are built in, from ${tapText(taps[0]!)} to ${tapText(taps.at(-1)!)}.`,
    ];
  }
  const rows = chunk(taps.map(tapText), axes.at(-1)!.m).map((row) => `[${row.join(", ")}]`);
  return [`The taps are built in: ${axes.length === 1 ? rows[0] : `[${rows.join(", ")}]`}.`];
}

function tapText({ re, im }: Complex): string {
  if (im.isZero) return numberText(re);
  const imaginary = `${numberText(im.abs())}*i`;
  if (re.isZero) return im.isNegative ? `-${imaginary}` : imaginary;
  return `${numberText(re)} ${im.isNegative ? "-" : "+"} ${imaginary}`;
}

/** As a decimal, unless it is whole, or a short fraction such as 1/3 whose decimal never ends. */
function numberText(c: Scalar): string {
  const [fraction, decimal] = [String(c), String(c.value)];
  return c.isInteger || 2 * fraction.length < decimal.length ? fraction : decimal;
}
