import { Complex } from "../../../algebra/complex.ts";
import { Scalar } from "../../../algebra/scalar.ts";
import {
  interleave,
  minus,
  pairs,
  plus,
  rotate,
  timesI,
  type Z,
} from "../../../algorithms/complex.ts";
import { alongColumns, alongRows } from "../../../algorithms/grid.ts";
import { build, type Builder, type Operand } from "../../../graph/builder.ts";
import type { Graph } from "../../../graph/graph.ts";
import type { Problem, Solve, Step } from "../../../model/problem.ts";
import type { Plan } from "../search.ts";
import { layersOf } from "./layers.ts";
import { columnOf, computeAlike } from "./probe.ts";

/** One graph along each row of a grid, then another along each column. */
function rowsThenColumns(rows: Graph, columns: Graph): Graph {
  return build(rows.inputs * columns.inputs, (g, x) =>
    alongColumns(
      alongRows(x, rows.inputs, (row) => g.inline(rows, row)),
      rows.outputs.length,
      (column) => g.inline(columns, column),
    ),
  );
}

/** The problems along the rows and along the columns, if the plan is one and then the other. */
export function axesOf({
  problem,
  children,
  graph,
}: Plan): [rows: Problem, columns: Problem] | undefined {
  const [rows, columns] = [children[0], children.at(-1)];
  if (!rows || !columns || Math.min(rows.problem.inputs, columns.problem.inputs) < 2)
    return undefined;
  if (rows.problem.inputs * columns.problem.inputs !== problem.inputs) return undefined;
  if (rows.problem.outputs * columns.problem.outputs !== problem.outputs) return undefined;
  const same = computeAlike(rowsThenColumns(rows.graph(), columns.graph()), graph());
  return same ? [rows.problem, columns.problem] : undefined;
}

/**
 * Rows and then columns, in Feig and Winograd's order: the first additions along both axes, then
 * the multiplications of both, where they meet and merge, then the last additions.
 */
export function nestAxes(rows: Graph, columns: Graph): Step["run"] {
  const [across, down] = [layersOf(rows), layersOf(columns)];
  const [before, after] = (["before", "after"] as const).map((layer) =>
    rowsThenColumns(across[layer], down[layer]),
  ) as [Graph, Graph];
  return (g, x, solve) => {
    const [early, late] = [g.inline(before, x), [] as Operand[]];
    for (const tall of down.pieces) {
      for (const wide of across.pieces) {
        const cells = (end: "inputs" | "outputs", width: number): number[] =>
          tall[end].flatMap((i) => wide[end].map((j) => i * width + j));
        const values = cells("inputs", across.before.outputs.length).map((cell) => early[cell]!);
        const results = merged(g, solve, wide.graph, tall.graph, values);
        cells("outputs", across.after.inputs).forEach((cell, k) => (late[cell] = results[k]!));
      }
    }
    return g.inline(after, late);
  };
}

/** A piece along the rows of a small grid, and another along its columns. */
function merged(g: Builder, solve: Solve, wide: Graph, tall: Graph, x: Operand[]): Operand[] {
  const [along, down] = [factorOf(wide), factorOf(tall)];
  if (!along || !down || x.length === 1) return g.inline(rowsThenColumns(wide, tall), x);
  const flipped = (value: Operand, k: number): Operand =>
    (along.reflects && k % wide.inputs === 1) !== (down.reflects && k >= wide.inputs)
      ? g.neg(value)
      : value;
  return rotated(g, solve, along.by, down.by, x).map(flipped);
}

/** Two values times w·v, or two rows times w with their columns times v. */
function rotated(g: Builder, solve: Solve, w: Complex, v: Complex, x: Operand[]): Operand[] {
  const [first, second] = pairs(x) as [Z, Z];
  if (x.length === 2) return interleave([rotate(g, solve, w.mul(v), first)]);

  // Rotating the pair (first, second) multiplies first ± i·second by v or by its conjugate.
  const turned = (z: Z, by: Complex): Z => rotate(g, solve, w.mul(by).scale(Scalar.HALF), z);
  const ahead = turned(plus(g, first, timesI(g, second)), v);
  const behind = turned(minus(g, first, timesI(g, second)), v.conjugate());
  return interleave([plus(g, ahead, behind), timesI(g, minus(g, behind, ahead))]);
}

/** What a piece multiplies by, if it scales one value or rotates two. One that reflects then conjugates. */
function factorOf(piece: Graph): { by: Complex; reflects: boolean } | undefined {
  if (piece.inputs > 2 || piece.inputs !== piece.outputs.length) return undefined;
  const [re, im = Scalar.ZERO] = columnOf(piece, 0) as [Scalar, Scalar?];
  if (piece.inputs === 1) return { by: new Complex(re), reflects: false };
  const [top, bottom] = columnOf(piece, 1);
  if (top === im.neg() && bottom === re) return { by: new Complex(re, im), reflects: false };
  return top === im && bottom === re.neg()
    ? { by: new Complex(re, im.neg()), reflects: true }
    : undefined;
}
