import { product } from "../algebra/integers.ts";
import { Scalar } from "../algebra/scalar.ts";
import { alongEachAxis, withWeights } from "../algorithms/compose.ts";
import { halfSpectrum } from "../algorithms/fourier/half-spectrum.ts";
import { anyDft, FOURIER_METHODS } from "../algorithms/fourier/problems.ts";
import { inverseRealDftByLoops, realDftByLoops } from "../algorithms/fourier/real-loops.ts";
import { isRealBin } from "../algorithms/fourier/spectrum.ts";
import { axisByAxis } from "../algorithms/grid-loops.ts";
import { byCodelet, codeletOrLoops } from "../algorithms/many.ts";
import { waves } from "../model/definition.ts";
import type { Loops, Planner } from "../model/loops.ts";
import type { Problem } from "../model/problem.ts";
import { scaledBy, writing, type Transform } from "../program/signals.ts";
import { floatingType, nameOf, port } from "./common.ts";
import { dftAlong, fourierWaves, waveText } from "./fft.ts";
import type { Kind } from "./kind.ts";
import {
  gridNote,
  lengthText,
  scaleOf,
  transform,
  TRANSFORM,
  transformLoops,
  type Scale,
} from "./transform.ts";

export const rfft: Kind = {
  name: "rfft",
  summary: "The Fourier transform of real data, ⌊n/2⌋ + 1 complex bins, and its inverse",
  takes: "shape",
  axes: 3,
  options: [...TRANSFORM, "norm", "layout"],
  methods: FOURIER_METHODS,
  examples: ["32", "400 --type f32 --norm ortho"],
  kernel(job) {
    const { shape } = job;
    const [name, size, n] = [nameOf(job), product(shape), shape.at(-1)!];
    const kept = [...shape.slice(0, -1), Math.floor(n / 2) + 1];
    const core = (): Problem => alongEachAxis(shape, halfSpectrum(n), anyDft, 2);
    // A bin stands for its conjugate too, unless it is its own.
    const copies = (bin: number): Scalar =>
      isRealBin(bin % kept.at(-1)!, n) ? Scalar.ONE : Scalar.TWO;
    const grid =
      shape.length > 1
        ? [
            ...gridNote(shape),
            `Only the last axis is halved: the spectrum keeps columns 0 to ${kept.at(-1)! - 1} of each row.`,
          ]
        : [];
    const [forth, back] = [false, true].map((inverse) =>
      scaleOf(job, inverse, size, lengthText(shape)),
    ) as [Scale, Scale];

    /** The transform of a row, or of the whole grid, times a scale. */
    const scaled = (problem: Problem, inverse: boolean, by: Scalar): Problem =>
      withWeights(
        problem,
        inverse
          ? { transposed: true, before: (slot) => by.mul(copies(slot >> 1)) }
          : { after: () => by },
      );
    const across = (planner: Planner, inverse: boolean): Transform => {
      const { by } = scaleOf(job, inverse, n);
      const codelet = (inner: Planner): Transform => {
        const graph = inner.codelet(scaled(halfSpectrum(n), inverse, by), { period: n });
        return byCodelet(`real${n}`, graph, inverse ? [2, 1] : [1, 2], n);
      };
      const byLoops =
        (inner: Planner): Transform =>
        (x, y) =>
          inverse
            ? inverseRealDftByLoops(inner, n, by, x, y)
            : realDftByLoops(inner, n, x, writing(y, scaledBy(by)));
      if (shape.length === 1) return byLoops(planner);
      return codeletOrLoops(planner, `rows of ${n} ${inverse}`, n, codelet, byLoops);
    };
    const loops = (inverse: boolean): Loops =>
      transformLoops(shape, false, (planner) => {
        const along = (inner: Planner, axis: number): Transform =>
          axis === shape.length - 1
            ? across(inner, inverse)
            : dftAlong(inner, job, inverse, shape[axis]!);
        return axisByAxis(planner, { shape, kept: kept.at(-1)!, parts: 2, along }, inverse);
      });

    const forward = transform({
      name,
      summary: [
        `Fourier transform of real data: y[k] = ${forth.text}Σ x[j]·${waveText(false, shape)}${shape.length === 1 ? `, for k from 0 to ${kept[0]! - 1}` : ""}. ${forth.note}`,
        ...grid,
      ],
      input: port("x", size),
      output: port("y", product(kept), true),
      definition: () =>
        waves(
          fourierWaves(false, shape, forth.by).map((wave, axis) => ({
            ...wave,
            outputs: kept[axis]!,
          })),
        ),
      loops: loops(false),
      problem: () => scaled(core(), false, forth.by),
    });
    const inverse = transform({
      name: `i${name}`,
      summary: [
        `Inverse of ${name}: y[j] = ${back.text}Σ x[k]·${waveText(true, shape)}, over all bins, those not given being conjugates. ${back.note}`,
        ...(shape.length === 1
          ? [`The imaginary part of bin 0${n % 2 === 0 ? ` and of bin ${n / 2}` : ""} is ignored.`]
          : grid),
      ],
      input: port("x", product(kept), true),
      output: port("y", size),
      lengthHint: "Bins are interleaved (re, im, re, im), two slots each.",
      definition: () =>
        waves(
          fourierWaves(true, shape, back.by).map((wave, axis) => ({
            ...wave,
            inputs: kept[axis]!,
            before: (bin) => (axis === shape.length - 1 ? copies(bin).value : 1),
          })),
        ),
      loops: loops(true),
      problem: () => scaled(core(), true, back.by),
    });
    return { name, type: floatingType(job), period: size, routines: [forward, inverse] };
  },
};
