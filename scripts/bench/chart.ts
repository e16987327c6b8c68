import { groupBy, range } from "../../generator/arrays.ts";
import { CONTESTS, type Contest } from "./contests.ts";
import { ratioOf, type Row } from "./rows.ts";

interface Outcome {
  readonly contest: Contest;
  readonly speedUps: readonly number[];
}

const [PANEL, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [440, 330, 48, 98, 58, 52];

/** Okabe and Ito's palette, which colour-blind readers can tell apart. */
const COLOURS = ["#0072b2", "#d55e00", "#009e73"];

/** Speed-up against size: one panel for each peer, on one scale from zero. */
export function chart(rows: readonly Row[]): string {
  const drawn = CONTESTS.filter(({ curve }) => curve)
    .map((contest) => ({
      contest,
      speedUps: rows.filter(({ family }) => family === contest.title).map((row) => ratioOf(row)!),
    }))
    .filter(({ speedUps }) => speedUps.length > 0);
  const top = Math.ceil(Math.max(...drawn.flatMap(({ speedUps }) => speedUps)));
  const panels = [...groupBy(drawn, ({ contest }) => contest.peer)];
  const width = PANEL * panels.length;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${HEIGHT}" width="${width}" height="${HEIGHT}" font-family="system-ui, sans-serif" font-size="12" fill="#333">`,
    "<title>How many times faster the generated transforms are than their peers, by size</title>",
    `<rect width="${width}" height="${HEIGHT}" fill="#fff"/>`,
    ...panels.flatMap(([peer, curves], i) => [
      `<g transform="translate(${i * PANEL})">`,
      ...panel(peer, curves, top),
      "</g>",
    ]),
    "</svg>\n",
  ].join("\n");
}

function panel(peer: string, curves: readonly Outcome[], top: number): string[] {
  const bits = curves.flatMap(({ contest }) => contest.sizes.map(Math.log2));
  const [first, last, right] = [Math.min(...bits), Math.max(...bits), PANEL - RIGHT];
  const x = (n: number): number =>
    Math.round(LEFT + ((Math.log2(n) - first) / (last - first)) * (right - LEFT));
  const y = (speedUp: number): number =>
    Math.round(HEIGHT - BOTTOM - (speedUp / top) * (HEIGHT - BOTTOM - TOP));
  const text = (atX: number, atY: number, content: string | number, more = ""): string =>
    `<text x="${atX}" y="${atY}"${more && ` ${more}`}>${content}</text>`;

  // Labels stand at the ends of their lines, pushed up until they are clear of each other.
  let floor = y(1) + 4;
  const ends = curves.toSorted((a, b) => a.speedUps.at(-1)! - b.speedUps.at(-1)!);
  const labels = new Map(
    ends.map((curve) => [curve, (floor = Math.min(floor - 14, y(curve.speedUps.at(-1)!) + 4))]),
  );
  return [
    text(LEFT - 28, 30, `Times faster than ${peer}`, 'font-size="15" font-weight="600"'),
    ...range(0, top + 1).flatMap((level) => [
      `<path d="M${LEFT} ${y(level)}H${right}" stroke="${level === 1 ? "#555" : "#e4e4e4"}"${level === 1 ? ' stroke-dasharray="4 3"' : ""}/>`,
      text(LEFT - 8, y(level) + 4, `${level}×`, 'text-anchor="end"'),
    ]),
    text(right + 8, y(1) + 4, peer, 'fill="#555"'),
    ...range(first, last + 1).flatMap((bit) =>
      bit % 2 === 0 ? [text(x(2 ** bit), y(0) + 18, 2 ** bit, 'text-anchor="middle"')] : [],
    ),
    text((LEFT + right) / 2, y(0) + 38, "points", 'text-anchor="middle"'),
    ...curves.flatMap((curve, i) => {
      const points = curve.contest.sizes.map((n, at) => [x(n), y(curve.speedUps[at]!)]);
      return [
        `<polyline points="${points.join(" ")}" fill="none" stroke="${COLOURS[i]}" stroke-width="2"/>`,
        ...points.map(([cx, cy]) => `<circle cx="${cx}" cy="${cy}" r="2.5" fill="${COLOURS[i]}"/>`),
        text(right + 8, labels.get(curve)!, curve.contest.curve!, `fill="${COLOURS[i]}"`),
      ];
    }),
  ];
}
