import { Complex } from "../../algebra/complex.ts";
import type { Scalar } from "../../algebra/scalar.ts";
import { argument, Index } from "../../program/affine.ts";
import {
  add,
  copy,
  planes,
  slice,
  sliceOf,
  type Sink,
  type Source,
} from "../../program/signals.ts";
import type { Stage } from "../../program/stages.ts";
import { mostAcross } from "../running-sums.ts";
import { inBands, rowsFor, type Banding } from "./bands.ts";
import type { Convolver } from "./convolvers.ts";
import { innerProducts } from "./inner-product.ts";
import type { LowRank } from "./low-rank.ts";
import { passesOf, type Filter, type Limits } from "./passes.ts";
import {
  copyRuns,
  extentOf,
  leadOf,
  ONE_ROW,
  planeOf,
  runsAlong,
  type Image,
  type Rows,
} from "./plane.ts";
import { sharing, type Setting } from "./setting.ts";
import { stencil } from "./stencil.ts";
import { knownTaps } from "./taps.ts";

// Convolution in two dimensions without transforms.

/** How the sums of products run. */
export interface Schedule {
  /** See Block.streams. */
  readonly streams: boolean;
  /** Bands read x where it lies, unless y is x. */
  readonly readsX: boolean;
}

/** The rows of outputs that one trip computes. They share their loads. */
const BAND = 4;

/** Outputs that go in turn keep a pass's taps and samples in registers, so the pass must be short. */
const IN_TURN: Limits = { products: 9, unrolled: 8 };

/** A streamed pass is bounded only by the length of its code. */
const STREAMED: Limits = { products: 49, unrolled: 2 };

export function imageByDefinition(setting: Setting, image: Image, schedule: Schedule): Convolver {
  const [{ down, across }, { channels = 1 }] = [image, setting];
  const width = across.outputs * channels;
  return byTaps(setting, image, "by the definition", (x, taps, y) => {
    const banding = bandingOf(setting, image, schedule, across.m, y);
    return inBands(setting, image, x, banding, ({ x: rows, row, column, columns }) => {
      const to = { at: slice(y, argument(row.times(width).plus(column))), pitch: width };
      const filter = { rows: down.m, columns: across.m, taps };
      return band(setting, schedule, filter, [banding.height, columns], rows, to);
    });
  });
}

/** For outputs that are too few to fill the lanes: each in turn, with the lanes along the taps. */
export function imageByInnerProducts(setting: Setting, image: Image): Convolver {
  const [{ down, across }, plane] = [image, planeOf(setting, "plane", image)];
  return byTaps(setting, image, "by the definition, an output at a time", (x, taps, y) => {
    const filter = { rows: down.m, columns: across.m, pitch: plane.pitch, taps };
    const shape = [down.outputs, across.outputs] as const;
    // Valid outputs need no boundary, and are fewer than the inputs, so y is not x.
    const isValid = [down, across].every((span) => extentOf(span) === span.n);
    if (isValid && !setting.modulus) return innerProducts(setting, filter, shape, x, y);
    return [...plane.load(x), ...innerProducts(setting, filter, shape, plane.get, y)];
  });
}

/** `stagesOf` gets the taps in the order of the samples that they meet. */
function byTaps(
  { parts }: Setting,
  { down, across }: Image,
  formula: string,
  stagesOf: (x: Source, taps: Source, y: Sink) => Stage[],
): Convolver {
  const size = down.m * across.m;
  return {
    formula,
    spreads: false,
    takesTaps: true,
    size,
    parts,
    prepare: (h, u) => copy("taps", size, h, u),
    apply: (x, u, y) => stagesOf(x, slice(u!, size - 1, -1), y),
  };
}

/** For each outer product, a filter down the columns of a band, and then one along its rows. */
export function imageByRank(
  setting: Setting,
  image: Image,
  { terms }: LowRank,
  schedule: Schedule,
): Convolver {
  const [{ down, across, boundary }, { parts, channels = 1 }] = [image, setting];
  const width = across.outputs * channels;
  const filterOf = (name: string, taps: readonly Scalar[], rows: number): Taps => {
    const values = taps.map((tap) => new Complex(tap)).reverse();
    return { rows, columns: taps.length / rows, taps: knownTaps(values, 1, { ...setting, name }) };
  };
  // The boundary of each row can wait until the columns have been filtered.
  const columnsOnly = { ...image, across: { ...ONE_ROW, n: across.n, outputs: across.n } };

  const apply: Convolver["apply"] = (x, _u, y) => {
    const banding = bandingOf(setting, columnsOnly, schedule, 1, y);
    const { height } = banding;
    const { at: between, pitch } = rowsFor(setting, "between", image, height);
    const inside = sliceOf(between, leadOf(across) * channels);
    const total = planes("total", height * width, parts);
    const margins = copyRuns(
      setting,
      runsAlong({ ...ONE_ROW, n: height, outputs: height }, boundary),
      runsAlong(across, boundary).filter(({ isInside }) => !isInside),
      { at: inside.get, pitch },
      { at: between.set, pitch },
    );
    return inBands(setting, columnsOnly, x, banding, ({ x: rows, row, columns }) =>
      terms.flatMap((term, t) => {
        const to = t === terms.length - 1 ? slice(y, argument(row.times(width))) : total.set;
        const sum: Sink = (g, i, z) => to(g, i, t === 0 ? z : add(g, total.get(g, i), z));
        const [first, second] = [
          filterOf(`column${t}`, term.column, down.m),
          filterOf(`row${t}`, term.row, 1),
        ];
        return [
          ...band(setting, schedule, first, [height, columns], rows, { at: inside.set, pitch }),
          ...margins,
          ...band(
            setting,
            schedule,
            second,
            [height, width],
            { at: between.get, pitch },
            { at: sum, pitch: width },
          ),
        ];
      }),
    );
  };
  return {
    formula: `${terms.length === 1 ? "separable taps" : `taps of rank ${terms.length}`}: columns, then rows`,
    spreads: terms.length > 1,
    takesTaps: true,
    size: 0,
    parts,
    prepare: () => [],
    apply,
  };
}

type Taps = Pick<Filter, "rows" | "columns" | "taps">;

function bandingOf(
  setting: Setting,
  { down }: Image,
  schedule: Schedule,
  columns: number,
  y: Sink,
): Banding {
  // A taller band shares more of a tall filter's loads, if only its sums take registers.
  const isTall = schedule.streams && down.m > BAND;
  const height = Math.min(
    isTall ? mostAcross(setting.planner.machine, setting.parts) : sharing(setting, BAND),
    down.outputs,
  );
  const { across, lanes } = blockOf(setting, height, columns);
  // Each move of the window copies the rows that it keeps, so it takes three times as many new ones.
  const bands = Math.max(1, Math.ceil((3 * (down.m - 1)) / height));
  return { height, bands, direct: schedule.readsX ? { y, unit: across * lanes } : undefined };
}

/** What a trip computes side by side: single values share loads in pairs, and a band of few rows takes more. */
function blockOf(
  setting: Setting,
  rows: number,
  columns: number,
): Record<"across" | "lanes", number> {
  const { channels = 1, planner } = setting;
  const { lanes, vectorises } = planner.machine;
  // A compiler finds its own vectors only in a loop that steps by one.
  if (lanes === 1 && vectorises) return { across: 1, lanes };
  // Scalar code pairs each value with the next of its channel.
  const apart = lanes === 1 ? channels : lanes;
  const shares = lanes === 1 && columns > 1;
  const across =
    (shares ? sharing(setting, 2) : 1) * Math.max(1, Math.floor(sharing(setting, BAND) / rows));
  return { across, lanes: across === 1 ? lanes : apart };
}

/** A few rows of outputs. */
function band(
  setting: Setting,
  { streams }: Schedule,
  taps: Taps,
  [down, columns]: [number, number],
  x: Rows<Source>,
  y: Rows<Sink>,
): Stage[] {
  const filter = { ...taps, pitch: x.pitch, step: setting.channels };
  // A ring has no tables, so all of its known taps are written out.
  const isWrittenOut = setting.type === "ring" && setting.taps;
  const limits = streams ? STREAMED : IN_TURN;
  const passes = passesOf(filter, isWrittenOut ? { ...limits, unrolled: Infinity } : limits);
  const sums = planes(`sums${y.pitch}`, down * y.pitch, setting.parts);
  const run = (
    start: Index | number,
    blocks: Index | number,
    across: number,
    lanes: number,
  ): Stage[] =>
    stencil(filter, passes, { down, across, lanes, width: y.pitch, streams }, blocks, {
      line: slice(x.at, start),
      sums,
      y: slice(y.at, start),
    });
  const { across, lanes } = blockOf(setting, down, filter.columns);
  const [blocks, rest] = [Math.floor(columns / (across * lanes)), columns % (across * lanes)];
  // Whole rows and their edges share code if the count is passed. Scalar loops are faster if it is known.
  const count = setting.planner.machine.lanes === 1 ? blocks : argument(Index.of(blocks));
  return [
    ...(blocks > 0 ? run(0, count, across, lanes) : []),
    ...run(argument(Index.of(columns - rest)), 1, 1, rest),
  ];
}
