import * as Plot from "@observablehq/plot";
import { chunk, columnsOf, times } from "../../generator/arrays.ts";
import type { Counts } from "../../generator/graph/count.ts";
import { counted } from "../../generator/messages.ts";
import type { Tradeoff } from "../../generator/plan/tradeoffs.ts";
import type { Export, Grid } from "../protocol.ts";
import { responseOf } from "./response.ts";

const [ACCENT, SECOND, MUTED] = ["var(--accent)", "var(--second)", "var(--muted)"];
const COUNTS = { x: "muls", y: "adds" };
const SMALL = { height: 110, marginLeft: 40, marginRight: 10, marginTop: 20, marginBottom: 20 };
/** How far below its peak a response is drawn, in dB. */
const DEPTH = 100;
/** Past this many, taps are drawn as the band that they cover. */
const MOST_STEMS = 128;

/** Additions against multiplications. Each point of the front is a button. */
export function frontPlot(
  points: readonly Tradeoff[],
  { counts, published }: Export,
  pick: (point: Tradeoff) => void,
  width: number,
): Element {
  const all = [...points, ...published, counts];
  const axis = (key: keyof Counts, label: string): Plot.ScaleOptions => {
    const values = all.map((each) => each[key]);
    const [least, most] = [Math.min(...values), Math.max(...values)];
    const ticks = Math.max(1, Math.min(6, most - least));
    return {
      label,
      domain: [least, most],
      ticks,
      tickFormat: ",d",
      inset: 18,
      grid: true,
      labelArrow: "none",
    };
  };
  const text = ({ adds, muls }: Counts): string =>
    `${counted(adds, "addition")}, ${counted(muls, "multiplication")}`;
  const plot = Plot.plot({
    width,
    height: 210,
    marginBottom: 36,
    x: axis("muls", "multiplications"),
    y: axis("adds", "additions"),
    marks: [
      Plot.line(points, { ...COUNTS, stroke: ACCENT, strokeOpacity: 0.4 }),
      Plot.dot(published, {
        ...COUNTS,
        symbol: "times",
        r: 5,
        stroke: SECOND,
        title: (row) => `${row.credit}: ${text(row)}`,
      }),
      Plot.dot([counts], { ...COUNTS, r: 10, stroke: "currentColor" }),
      // The clear stroke makes a point large enough for a finger.
      Plot.dot(points, {
        ...COUNTS,
        r: 5.5,
        fill: ACCENT,
        stroke: "transparent",
        strokeWidth: 16,
        className: "front",
        title: text,
      }),
    ],
  });
  plot.querySelectorAll<SVGElement>(".front circle").forEach((circle, i) => {
    Object.assign(circle, { tabIndex: 0, role: "button", ariaLabel: text(points[i]!) });
    circle.onclick = () => pick(points[i]!);
    circle.onkeydown = (event) => {
      if (event.key !== "Enter" && event.key !== " ") return;
      event.preventDefault();
      pick(points[i]!);
    };
  });
  return plot;
}

/** The numbers that were read and, unless they are a matrix, their frequency response. */
export function gridPlots(grid: Grid, width: number): Element[] {
  const { field, columns, re, im } = grid;
  if (field === "operands") return [heatMap(grid, width)];
  if (columns === re.length) return [stems(grid, width), response([responseOf(re, im)], "", width)];
  // On each axis of the frequency plane, the response is that of the taps summed along the other.
  const sums = (values: Float64Array, isAcross: boolean): number[] => {
    const rows = chunk([...values], columns);
    return (isAcross ? columnsOf(rows) : rows).map((line) => line.reduce((a, b) => a + b));
  };
  const curves = [true, false].map((isAcross) =>
    responseOf(sums(re, isAcross), im && sums(im, isAcross)),
  );
  return [heatMap(grid, width), response(curves, " (across; dashed: down)", width)];
}

function stems({ field, re, im }: Grid, width: number): Element {
  const marksOf = (values: Float64Array, colour: string): Plot.Markish => {
    const x = (_: number, i: number): number => i;
    const y = (value: number): number => value;
    if (values.length <= MOST_STEMS)
      return [
        Plot.ruleX(values, { x, y, stroke: colour }),
        Plot.dot(values, { x, y, r: 1.6, fill: colour }),
      ];
    const step = Math.ceil(values.length / width);
    const runs = times(Math.ceil(values.length / step), (i) =>
      values.subarray(i * step, (i + 1) * step + 1),
    );
    return Plot.areaY(runs, {
      x: (_, i) => i * step,
      y1: (run: Float64Array) => Math.min(...run),
      y2: (run: Float64Array) => Math.max(...run),
      fill: colour,
      stroke: colour,
    });
  };
  const label = `${counted(re.length, field === "taps" ? "tap" : "weight")}${im ? ", real and imaginary" : ""}`;
  return Plot.plot({
    ...SMALL,
    width,
    ariaLabel: `A plot of ${label}`,
    x: { ticks: Math.min(3, re.length - 1), tickFormat: ",d", inset: 4 },
    y: { label, labelArrow: "none", ticks: 3, tickFormat: ".3~g" },
    marks: [Plot.ruleY([0], { stroke: MUTED }), marksOf(re, ACCENT), im && marksOf(im, SECOND)],
  });
}

function response(curves: [number, number][][], legend: string, width: number): Element {
  const gains = curves
    .flat()
    .map(([, gain]) => gain)
    .filter(Number.isFinite);
  const top = gains.length > 0 ? Math.max(...gains) : 0;
  const bottom = Math.max(top - DEPTH, Math.min(top - 1, ...gains));
  return Plot.plot({
    ...SMALL,
    width,
    height: 130,
    marginBottom: 32,
    ariaLabel: "A plot of the frequency response",
    x: { label: "cycles a sample", labelArrow: "none", ticks: 5 },
    y: {
      label: `gain in dB${legend}`,
      labelArrow: "none",
      domain: [bottom, top],
      nice: 4,
      ticks: 4,
      grid: true,
    },
    marks: curves.map((curve, i) =>
      Plot.line(
        curve.map(([frequency, gain]) => [frequency, Math.max(gain, bottom)]),
        i === 0 ? { stroke: ACCENT } : { stroke: SECOND, strokeDasharray: "4 4" },
      ),
    ),
  });
}

function heatMap({ columns, re, im }: Grid, width: number): Element {
  const rows = re.length / columns;
  const values = im ? re.map((x, i) => Math.hypot(x, im[i]!)) : re;
  const most = values.reduce((a, b) => Math.max(a, Math.abs(b)), 0) || 1;
  const hasRoom = columns * 40 <= width && rows <= 8;
  const height = hasRoom ? 22 * rows : Math.min(200, Math.max(20, (width * rows) / columns));
  return Plot.plot({
    width,
    height: height + 18,
    margin: 0,
    marginTop: 18,
    ariaLabel: `A map of ${rows} by ${columns} numbers`,
    x: { axis: null },
    y: { axis: null, reverse: true },
    // Zero is clear, so that the map suits a light page and a dark one.
    color: {
      type: "linear",
      domain: [-most, 0, most],
      range: ["#e8710aaa", "#88888811", "#2f6fedaa"],
    },
    marks: [
      Plot.raster(values, { width: columns, height: rows, imageRendering: "pixelated" }),
      Plot.text([`${rows} × ${columns}${im ? ", in size" : ""}`], {
        frameAnchor: "top-left",
        dy: -15,
      }),
      hasRoom
        ? Plot.text(values, {
            x: (_, i) => (i % columns) + 0.5,
            y: (_, i) => Math.floor(i / columns) + 0.5,
            text: (value: number) => String(Number(value.toPrecision(3))),
          })
        : null,
    ],
  });
}
