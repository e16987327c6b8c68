import { range } from "../../arrays.ts";
import { derive, Index } from "../../program/affine.ts";
import { fastest } from "../../program/price.ts";
import { copy, planes, slice, type Sink, type Source } from "../../program/signals.ts";
import { repeat, sweep, type Stage } from "../../program/stages.ts";
import { lengthOf } from "../../program/time.ts";
import type { Convolver, Window } from "./convolvers.ts";
import { orOneByOne } from "./inner-product.ts";
import { dot, passesOf, type Filter, type Limits } from "./passes.ts";
import { ONE_ROW, planeOf } from "./plane.ts";
import { sharing, type Setting } from "./setting.ts";
import { ALONG_A_LINE, PASS_OUTPUTS, UNROLL } from "./slide.ts";
import { stencil } from "./stencil.ts";

/** Known taps are all written out as constants up to this many. */
export const WRITTEN_OUT = ALONG_A_LINE.products * ALONG_A_LINE.unrolled;

/** A window of the linear convolution, by the definition. */
export function byDefinition(setting: Setting, window: Window): Convolver {
  const { n, m, from, count } = window;
  const [{ parts, modulus }, { machine }] = [setting, setting.planner];
  const inner = { first: Math.max(from, m - 1), end: Math.min(from + count, n) };
  const mayBeInPlace = count === n && m > 1 && !machine.ownMemory;
  // The outputs that reach past x are written out, each with about half of the taps.
  const terms = ((count - (inner.end - inner.first)) * m * parts * parts) / 2;
  const endsFit =
    lengthOf({ adds: terms, muls: terms, products: terms }, 0, machine) <= machine.longestFunction;
  // Residues are reduced as they are copied, which is then done once for each.
  const mayReadX = !mayBeInPlace && !modulus && inner.first < inner.end && endsFit;

  const fromX = (x: Source, h: Source, y: Sink): Stage[] => {
    const ends = [...range(from, inner.first), ...range(inner.end, from + count)];
    const [line, to] = [slice(x, inner.first - m + 1), slice(y, inner.first - from)];
    return [
      ...valid(setting, m, inner.end - inner.first, line, h, to),
      ...sweep("ends", [], (g) => {
        for (const k of ends) {
          const pairs = range(Math.max(0, k - m + 1), Math.min(k + 1, n)).map(
            (j) => [x(g, Index.of(j)), h(g, Index.of(k - j))] as const,
          );
          y(g, Index.of(k - from), dot(g, pairs));
        }
      }),
    ];
  };
  const across = { n, m, from, outputs: count };
  const line = planeOf(setting, "line", { down: ONE_ROW, across, boundary: "fill" });
  return {
    formula: "by the definition",
    spreads: false,
    takesTaps: true,
    size: m,
    parts,
    prepare: (h, u) => copy("taps", m, h, u),
    apply(x, u, y) {
      if (mayReadX && terms === 0) return fromX(x, u ?? x, y);
      const h = u ?? slice(line.get, m - 1 - from);
      const fromCopy = [...line.load(x), ...valid(setting, m, count, line.get, h, y)];
      return mayReadX ? fastest([fromX(x, u ?? x, y), fromCopy], machine) : fromCopy;
    },
  };
}

/** A ring has no tables, so all of its known taps are written out. */
export function limitsFor({ type, taps }: Setting, limits: Limits): Limits {
  return type === "ring" && taps ? { ...limits, unrolled: Infinity } : limits;
}

/** y[k] = Σ h[j]·line[k + m − 1 − j]. */
function valid(
  setting: Setting,
  m: number,
  count: number,
  line: Source,
  h: Source,
  y: Sink,
): Stage[] {
  const taps = slice(h, m - 1, -1);
  const filter = { rows: 1, columns: m, pitch: 0, taps };
  return orOneByOne(setting, filter, [1, count], line, y, sliding(setting, filter, count, line, y));
}

function sliding(setting: Setting, filter: Filter, count: number, line: Source, y: Sink): Stage[] {
  const { lanes } = setting.planner.machine;
  const passes = passesOf(filter, limitsFor(setting, ALONG_A_LINE));
  const across = sharing(setting, UNROLL);
  const [granule, sums] = [
    across * lanes,
    planes("sums", Math.min(count, PASS_OUTPUTS), setting.parts),
  ];
  const run = (start: Index | number, blocks: Index | number, shape: [number, number]): Stage[] =>
    stencil(filter, passes, { down: 1, across: shape[0], lanes: shape[1], width: 0 }, blocks, {
      line: slice(line, start),
      sums,
      y: slice(y, start),
    });

  const [granules, rest] = [Math.floor(count / granule), count % granule];
  const isOnePass = passes.length === 1 && passes[0]!.count === 1;
  const most = isOnePass ? Math.max(1, granules) : PASS_OUTPUTS / granule;
  return [
    ...repeat(Math.ceil(granules / most), (c) => {
      const left = c.times(most).before(granules);
      const blocks = granules % most === 0 ? most : derive("min", left, most);
      return run(c.times(most * granule), blocks, [across, lanes]);
    }),
    ...run(count - rest, 1, [1, rest]),
  ];
}
