import { Graph as Layout, layout } from "@dagrejs/dagre";
import type { Scalar } from "../algebra/scalar.ts";
import { markOf } from "../emit/header.ts";
import { RequestError } from "../errors.ts";
import { type Graph, type Node, operands } from "../graph/graph.ts";
import { grouped, visible } from "../messages.ts";

/** Beyond this a picture is a grey smear, and takes minutes to lay out. */
const MOST_NODES = 600;
const [INK, MINUS, SUM, PRODUCT] = ["#39424e", "#d1242f", "#dbeafe", "#fde9b8"];
const [HEIGHT, LETTER, MARGIN, TOP] = [20, 7.3, 20, 64];

export interface Picture {
  readonly title: string;
  /** The command that draws it again. */
  readonly command: string;
  readonly graph: Graph;
  /** Labels, slot by slot. */
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
}

interface Point {
  readonly x: number;
  readonly y: number;
}

interface Box {
  readonly label: string;
  readonly fill?: string;
  readonly width: number;
  readonly height: number;
}

interface Wire {
  readonly from: string;
  readonly to: string;
  readonly negated: boolean;
  /** Set on the second wire of x + x. */
  readonly name?: string;
}

export function checkDrawable(name: string, { nodes }: Graph): void {
  if (nodes.length <= MOST_NODES) return;
  throw new RequestError(
    `${name} has ${grouped(nodes.length)} nodes, and --svg draws at most ${MOST_NODES}. Draw a smaller size`,
  );
}

/** The dataflow from left to right. A red, dashed wire carries the negative of its value. */
export function drawGraph(picture: Picture): string {
  const { graph, inputs, outputs, title } = picture;
  const boxes = new Map<string, Box>([
    ...graph.nodes.map((node, i) => [`n${i + 1}`, boxOf(node, inputs[i]!)] as const),
    ...outputs.map(
      (name, k) => [`y${k}`, box(graph.outputs[k] === 0 ? `${name} = 0` : name)] as const,
    ),
  ]);
  const wires: Wire[] = [
    ...graph.nodes.flatMap((node, i) =>
      operands(node).map((a, side) => ({
        from: `n${a}`,
        to: `n${i + 1}`,
        negated: side === 1 && node.op === "subtract",
        name: String(side),
      })),
    ),
    ...graph.outputs.flatMap((value, k) =>
      value === 0 ? [] : { from: `n${Math.abs(value)}`, to: `y${k}`, negated: value < 0 },
    ),
  ];
  const placed = arrange(boxes, wires, [
    inputs.map((_, i) => `n${i + 1}`),
    outputs.map((_, k) => `y${k}`),
  ]);

  const points = [...boxes.keys()].map((id) => placed.node(id) as Box & Point);
  const bends = wires.flatMap(
    ({ from, to, name }) => placed.edge(from, to, name).points as Point[],
  );
  const left = Math.min(...points.map(({ x, width }) => x - width / 2));
  const right = Math.max(...points.map(({ x, width }) => x + width / 2));
  const heights = [...points, ...bends].map(({ y }) => y);
  const [top, bottom] = [
    heights.reduce((a, b) => Math.min(a, b)),
    heights.reduce((a, b) => Math.max(a, b)),
  ];
  const width = Math.ceil(Math.max(right - left, title.length * 8.6, 260) + 2 * MARGIN);
  const height = Math.ceil(bottom - top + TOP + HEIGHT + MARGIN);
  return [
    // XML allows no "--" in a comment.
    `<!-- ${markOf(picture.command).replaceAll("--", "-&#45;")} -->`,
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img" font-family="Menlo, Consolas, 'DejaVu Sans Mono', monospace" font-size="12" fill="${INK}">`,
    `<title>${escaped(title)}</title>`,
    `<rect width="${width}" height="${height}" rx="6" fill="#fff"/>`,
    `<text x="${MARGIN}" y="26" font-size="14" font-weight="bold">${escaped(title)}</text>`,
    drawWire(
      [
        { x: MARGIN, y: 43 },
        { x: MARGIN + 28, y: 43 },
      ],
      true,
    ),
    `<text x="${MARGIN + 36}" y="47">negated. Data flows to the right.</text>`,
    `<g transform="translate(${round(MARGIN - left)} ${round(TOP + HEIGHT / 2 - top)})">`,
    ...wires.map((wire) => drawWire(routeOf(wire, placed), wire.negated)),
    ...points.map(drawBox),
    "</g>",
    "</svg>\n",
  ].join("\n");
}

function box(label: string, fill?: string): Box {
  return {
    label,
    fill,
    width: label.length === 1 && fill ? HEIGHT : label.length * LETTER + 12,
    height: HEIGHT,
  };
}

function boxOf(node: Node, input: string): Box {
  if (node.op === "input") return box(input);
  if (node.op === "scale") return box(`×${shortText(node.by)}`, PRODUCT);
  return node.op === "multiply" ? box("×", PRODUCT) : box("+", SUM);
}

function shortText(c: Scalar): string {
  return c.exact && String(c).length <= 7 ? String(c) : c.value.toPrecision(4);
}

/** Hidden anchors pull the inputs into the first column and the outputs into the last. */
function arrange(
  boxes: ReadonlyMap<string, Box>,
  wires: readonly Wire[],
  [inputs, outputs]: [string[], string[]],
): Layout {
  const placed = new Layout({ multigraph: true });
  placed.setGraph({ rankdir: "LR", nodesep: 14, edgesep: 9, ranksep: 56 });
  for (const [id, box] of boxes) placed.setNode(id, { ...box });
  for (const anchor of ["start", "end"]) placed.setNode(anchor, { width: 0, height: 0 });
  for (const id of inputs) placed.setEdge("start", id, { weight: wires.length });
  for (const id of outputs) placed.setEdge(id, "end", { weight: wires.length });
  for (const { from, to, name } of wires) placed.setEdge(from, to, {}, name);
  layout(placed);
  return placed;
}

/** From the right side of one box, through the bends that the layout chose, to the other's middle. */
function routeOf({ from, to, name }: Wire, placed: Layout): Point[] {
  const [start, end] = [from, to].map((id) => placed.node(id) as Box & Point) as [
    Box & Point,
    Box & Point,
  ];
  const bends = (placed.edge(from, to, name).points as Point[]).slice(1, -1);
  const isDoubled = placed.outEdges(from, to)!.length > 1;
  return [
    { x: start.x + start.width / 2, y: start.y },
    // Odd bends lie in columns of boxes, which the wire must pass. Even ones only add wiggles.
    ...bends.filter((_, i) => i % 2 === 1 || (isDoubled && bends.length === 1)),
    { x: end.x - end.width / 2, y: end.y },
  ];
}

function drawWire(route: readonly Point[], negated: boolean): string {
  const curves = route.slice(1).map(({ x, y }, i) => {
    const middle = round((route[i]!.x + x) / 2);
    return `C${middle} ${round(route[i]!.y)} ${middle} ${round(y)} ${round(x)} ${round(y)}`;
  });
  const stroke = negated ? `stroke="${MINUS}" stroke-dasharray="5 3"` : `stroke="${INK}"`;
  return `<path d="M${round(route[0]!.x)} ${round(route[0]!.y)}${curves.join("")}" fill="none" ${stroke} stroke-width="1.2"/>`;
}

function drawBox({ x, y, width, label, fill }: Box & Point): string {
  const frame = `<rect x="${round(x - width / 2)}" y="${round(y - HEIGHT / 2)}" width="${round(width)}" height="${HEIGHT}" rx="${HEIGHT / 2}" fill="${fill}" stroke="${INK}"/>`;
  return `${fill ? frame : ""}<text x="${round(x)}" y="${round(y + 4)}" text-anchor="middle">${escaped(label)}</text>`;
}

function round(x: number): number {
  return Math.round(10 * x) / 10;
}

function escaped(text: string): string {
  return visible(text).replace(/[<>&"]/g, (c) => `&#${c.charCodeAt(0)};`);
}
