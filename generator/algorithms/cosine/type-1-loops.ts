import { Scalar } from "../../algebra/scalar.ts";
import { range } from "../../arrays.ts";
import type { Planner } from "../../model/loops.ts";
import { ORIGIN, type Index } from "../../program/affine.ts";
import {
  copy,
  negate,
  planes,
  reading,
  scaledBy,
  slice,
  type Change,
  type Sink,
  type Source,
} from "../../program/signals.ts";
import { sweep, type Stage } from "../../program/stages.ts";
import { realDftByLoops } from "../fourier/real-loops.ts";
import { endWeight, keep, trigonometric, type Trigonometric } from "./loops.ts";

/** Each halving saves half as much as the last, and adds a transform's worth of code. */
const MOST_HALVINGS = 4;

/**
 * DCT-I or DST-I. Folded about its middle, it is a type III of half the length for the odd
 * frequencies, and itself at half the length for the even ones. The folds make no passes of their
 * own: reading one value of the shorter type I stores its twin for the type III.
 */
export function type1(planner: Planner, spec: Trigonometric, x: Source, y: Sink): Stage[] {
  const period = spec.sine ? spec.n + 1 : spec.n - 1;
  const ways = range(0, MOST_HALVINGS + 1).filter(
    (k) => k === 0 || (period % 2 ** k === 0 && period > 2 ** k),
  );
  const halvings = planner.fastest(`type I of ${spec.n}`, ways, (k, draft) =>
    halved(draft, spec, k, x, y),
  );
  return halved(planner, spec, halvings, x, y);
}

function halved(
  planner: Planner,
  spec: Trigonometric,
  halvings: number,
  x: Source,
  y: Sink,
): Stage[] {
  const { sine } = spec;
  const halve = (n: number, left: number, from: Source, to: Sink): Stage[] => {
    const half = (sine ? n + 1 : n - 1) / 2;
    if (left === 0) return (sine ? oddExtension : evenExtension)(planner, { ...spec, n }, from, to);
    const [odd, middle] = [planes(`odd${half}`, half, 1), (n - 1) / 2];
    const folded: Source = (g, j) => {
      const a = from(g, j)[0]!;
      if (j.constant === middle) return [g.scale(Scalar.TWO, a)];
      const b = from(g, j.before(n - 1))[0]!;
      odd.set(g, j, [sine ? g.add(a, b) : g.sub(a, b)]);
      return [sine ? g.sub(a, b) : g.add(a, b)];
    };
    return [
      ...copy(
        "middle",
        sine ? 1 : 0,
        reading(slice(from, middle), scaledBy(Scalar.TWO)),
        slice(odd.set, middle),
      ),
      ...halve(n - half, left - 1, folded, slice(to, sine ? 1 : 0, 2)),
      ...trigonometric(
        planner,
        { ...spec, type: 3, n: half, ortho: false },
        odd.get,
        slice(to, sine ? 0 : 1, 2),
      ),
    ];
  };
  const isEnd = (j: Index): boolean => !sine && (j.constant === 0 || j.constant === spec.n - 1);
  const weighed = reading(x, (g, z, j) => (isEnd(j) ? scaledBy(endWeight(spec))(g, z, j) : z));
  return halve(spec.n, halvings, weighed, y);
}

function evenExtension(planner: Planner, spec: Trigonometric, x: Source, y: Sink): Stage[] {
  const { n, by } = spec;
  const period = 2 * (n - 1);
  const line = planes(`extended${period}`, period, 1);
  const bin: Sink = (g, k, [re]) => {
    const isEnd = k.constant === 0 || k.constant === n - 1;
    y(g, k, [g.scale(isEnd ? by.div(endWeight(spec)) : by, re!)]);
  };
  return [
    ...sweep("ends", [], (g) => {
      for (const end of [ORIGIN, ORIGIN.plus(n - 1)]) line.set(g, end, x(g, end));
    }),
    ...mirror(n - 2, period, keep, slice(x, 1), line.set),
    ...realDftByLoops(planner, period, line.get, bin),
  ];
}

function oddExtension(planner: Planner, { n, by }: Trigonometric, x: Source, y: Sink): Stage[] {
  const period = 2 * (n + 1);
  // Nothing writes samples 0 and n + 1, which stay zero.
  const line = planes(`extended${period}`, period, 1);
  const bin: Sink = (g, k, [, im]) => {
    if (k.constant !== 0 && k.constant !== n + 1) y(g, k.plus(-1), [g.scale(by.neg(), im!)]);
  };
  return [
    ...mirror(n, period, negate, x, line.set),
    ...realDftByLoops(planner, period, line.get, bin),
  ];
}

function mirror(count: number, period: number, image: Change, x: Source, line: Sink): Stage[] {
  return sweep("mirror", [count], (g, i) => {
    const sample = x(g, i);
    line(g, i.plus(1), sample);
    line(g, i.before(period - 1), image(g, sample, i));
  });
}
