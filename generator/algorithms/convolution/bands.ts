import { argument, derive, Index, ORIGIN } from "../../program/affine.ts";
import { isPort, type Buffer } from "../../program/buffers.ts";
import { planes, slice, type Signal, type Sink, type Source } from "../../program/signals.ts";
import { Codelet, ifApart, repeat, sweep, type Stage } from "../../program/stages.ts";
import {
  asArguments,
  copyRuns,
  extentOf,
  leadOf,
  runsAlong,
  type Image,
  type Rows,
  type Run,
} from "./plane.ts";
import type { Setting } from "./setting.ts";

// An image is filtered a band of rows at a time, so that only a few rows of x are ever copied.
//
// The bands at the top and the bottom reach past x, and their rows are copied with the boundary
// before anything is written. Between them, a window slides down x: at each step it keeps the rows
// that it still needs, and loads the others before y can overwrite them. Or, unless y is x,
// those bands read x where it lies, and copy only the columns at its left and right edges.

/** Some rows of outputs. Columns count values, of which a pixel has one for each channel. */
export interface Band {
  /** The extended x, from the corner that the first output reads. */
  readonly x: Rows<Source>;
  readonly row: Index;
  readonly column: number;
  readonly columns: number;
}

export interface Banding {
  /** The rows of outputs in a band. */
  readonly height: number;
  /** The bands in the sliding window. With more, it moves less often, and takes more memory. */
  readonly bands?: number;
  /** Given this, bands read x where it lies, in whole multiples of `unit` columns. */
  readonly direct?: { readonly y: Sink; readonly unit: number };
}

/** Where block b of `size` starts. The last overlaps the one before it, so that all are whole. */
export function startOf(b: Index, size: number, all: number): Index {
  return all % size === 0 ? b.times(size) : derive("min", b.times(size), all - size);
}

/** An array of rows of the extended x, in which each row of x itself starts on a whole vector. */
export function rowsFor(
  setting: Setting,
  name: string,
  { across }: Image,
  rows: number,
): Rows<Signal> {
  const { channels = 1, parts, planner } = setting;
  const whole = (values: number): number =>
    planner.machine.lanes * Math.ceil(values / planner.machine.lanes);
  const before = leadOf(across) * channels;
  const pitch = whole(whole(before) - before + extentOf(across) * channels);
  const { get, set } = planes(name, rows * pitch + whole(before) - before, parts);
  return {
    at: { get: slice(get, whole(before) - before), set: slice(set, whole(before) - before) },
    pitch,
  };
}

/** Runs `filter` on bands that cover all the outputs. */
export function inBands(
  setting: Setting,
  image: Image,
  x: Source,
  { height, bands = 1, direct }: Banding,
  filter: (band: Band) => Stage[],
): Stage[] {
  const [{ down, across, boundary }, { channels = 1 }] = [image, setting];
  const [shared, width, pitchOfX] = [down.m - 1, across.outputs * channels, across.n * channels];
  const inside = direct && insideColumns(image, channels, direct.unit);
  const twins = inside && twinsOf(setting, x, direct.y);
  const slides = !inside || twins !== undefined;
  const step = slides ? bands * height : height;
  const { head, middle, foot } = sectionsOf(image, height, step, slides);

  // The head's rows come first, and the sliding window takes the place of the last of them.
  const window = Math.max(0, head - step);
  const below = Math.max(head, height) + shared;
  const strip = rowsFor(setting, "rows", image, below + (foot > 0 ? foot + shared : 0));
  const { pitch } = strip;

  const load = (rows: readonly Run[], shift: number, column = 0, columns = width): Stage[] => {
    const [first, end] = [Math.floor(column / channels), Math.ceil((column + columns) / channels)];
    return copyRuns(
      setting,
      rows.map((run) => asArguments(run, shift)),
      runsAlong(across, boundary, first, end + across.m - 1),
      { at: x, pitch: pitchOfX },
      { at: strip.at.set, pitch },
    );
  };
  const fromStrip = (place: Index, row: Index, column = 0, columns = width): Stage[] => {
    const at = slice(strip.at.get, argument(place.times(pitch).plus(column)));
    return filter({ x: { at, pitch }, row, column, columns });
  };
  const section = (first: number, rows: number, place: number): [load: Stage[], run: Stage[]] => [
    rows > 0 ? load(runsAlong(down, boundary, first, first + rows + shared), place - first) : [],
    repeat(Math.ceil(rows / height), (b) => {
      const start = startOf(b, height, rows);
      return fromStrip(start.plus(place), start.plus(first));
    }),
  ];
  /** So many rows of the window at this row of outputs, from its `first` on. All of them are in x. */
  const rowsOf = (row: Index, first: number, length: number): Run => ({
    start: Index.of(first),
    length: Index.of(length),
    source: (i) => row.plus(i).plus(first - leadOf(down)),
  });
  const downTheMiddle = (by: number, stagesOf: (row: Index) => Stage[]): Stage[] =>
    repeat(middle / by, (b) => stagesOf(b.times(by).plus(head)));

  const sliding = (): Stage[] =>
    downTheMiddle(step, (row) => [
      ...sweep("keep", [shared, pitch], (g, r, c) => {
        const at = r.plus(window).times(pitch).plus(c);
        strip.at.set(g, at, strip.at.get(g, at.plus(step * pitch)));
      }),
      ...load([rowsOf(row, shared, step)], window),
      ...repeat(bands, (b) => fromStrip(b.times(height).plus(window), b.times(height).plus(row))),
    ]);
  const whereItLies = ([first, end]: [number, number]): Stage[] =>
    downTheMiddle(height, (row) => {
      const edge = (column: number, columns: number): Stage[] =>
        columns === 0
          ? []
          : [
              ...load([rowsOf(row, 0, height + shared)], window, column, columns),
              ...fromStrip(Index.of(window), row, column, columns),
            ];
      const corner = row
        .minus(leadOf(down))
        .times(pitchOfX)
        .plus(first - leadOf(across) * channels);
      const lying = { at: slice(x, corner), pitch: pitchOfX };
      return [
        ...filter({ x: lying, row, column: first, columns: end - first }),
        ...edge(0, first),
        ...edge(end, width - end),
      ];
    });

  const [loadHead, runHead] = section(0, head, 0);
  const [loadFoot, runFoot] = section(down.outputs - foot, foot, below);
  const between = !inside
    ? sliding()
    : twins
      ? ifApart(twins, whereItLies(inside), sliding())
      : whereItLies(inside);
  return [...loadFoot, ...loadHead, ...runHead, ...(middle > 0 ? between : []), ...runFoot];
}

/** The rows of outputs at the top and at the bottom, and between them, where bands stay inside x. */
function sectionsOf(
  { down }: Image,
  height: number,
  step: number,
  slides: boolean,
): Record<"head" | "middle" | "foot", number> {
  const head = Math.max(height * Math.ceil(leadOf(down) / height), slides ? step : 0);
  const middle = step * Math.floor((Math.min(down.outputs, down.n - down.from) - head) / step);
  if (middle <= 0) return { head: down.outputs, middle: 0, foot: 0 };
  const rest = down.outputs - head - middle;
  return { head, middle, foot: rest > 0 ? Math.max(rest, height) : 0 };
}

/** The columns of outputs that read nothing beyond the edges of x, cut to whole units. */
function insideColumns(
  { across }: Image,
  channels: number,
  unit: number,
): [number, number] | undefined {
  const first = unit * Math.ceil((leadOf(across) * channels) / unit);
  const last = Math.min(across.outputs, across.n - across.from);
  const end =
    last === across.outputs ? last * channels : unit * Math.floor((last * channels) / unit);
  return first < end ? [first, end] : undefined;
}

/** The arrays behind x and y, if the caller may pass the same ones for both. */
function twinsOf({ planner }: Setting, x: Source, y: Sink): [Buffer, Buffer][] | undefined {
  const isPassed = (buffer: Buffer): boolean => isPort(buffer) && !planner.machine.ownMemory;
  const g = new Codelet();
  y(g, ORIGIN, x(g, ORIGIN));
  const [inputs, outputs] = [g.loads, g.stores].map((slots) => [
    ...new Set(slots.map(({ buffer }) => buffer)),
  ]);
  const pairs = inputs!
    .flatMap((a) => outputs!.map((b): [Buffer, Buffer] => [a, b]))
    .filter(([a, b]) => a.name === b.name || (isPassed(a) && isPassed(b) && a.length === b.length));
  return pairs.length > 0 ? pairs : undefined;
}
