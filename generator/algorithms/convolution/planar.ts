import { chunk, columnsOf, times } from "../../arrays.ts";
import { vectors } from "../../graph/arithmetics.ts";
import type { Builder, Operand } from "../../graph/builder.ts";
import { evaluate, type Arithmetic } from "../../graph/evaluate.ts";
import type { Graph } from "../../graph/graph.ts";
import { extendedIndex, type Span } from "../../model/definition.ts";
import { restrict, type Problem, type Step } from "../../model/problem.ts";
import type { Boundary } from "../../model/request.ts";
import { alongColumns, alongRows } from "../grid.ts";
import { bounded, extended, inTiles, problemOn } from "./bounded.ts";
import { byParts } from "./by-parts.ts";
import type { LowRank } from "./low-rank.ts";
import { splitAt } from "./operands.ts";
import { dot } from "./passes.ts";
import type { Image } from "./plane.ts";
import type { Operands } from "./problems.ts";

/** Convolution in two dimensions. Any `method` but "direct" is that of both axes. */
export function planar(image: Image, operands: Operands, method?: string): Problem {
  const { down, across, boundary } = image;
  const along = (span: Span): Problem => {
    const isTiled = method === "winograd" && !isCyclic(span, boundary);
    const problem = (isTiled ? inTiles : bounded)(span, boundary, operands);
    return method ? restrict(problem, method) : problem;
  };
  return problemOn([down, across], boundary, operands, `${method}`, (context) => {
    if (operands.complex)
      return byParts(planar(image, { ...operands, complex: false }, method), down.n * across.n);
    if (method === "direct" || method === "separable") return [direct(image)];
    const nestings = [false, true].flatMap((turned) => {
      const [outer, inner] = turned ? [across, down] : [down, across];
      const problems = [along(outer), ...(method ? [] : [inTiles(outer, boundary, operands)])];
      return problems
        .flatMap((problem) => context.solutions(problem))
        .map((graph) => ({ ...nested(image, graph, along(inner), turned), method }));
    });
    return [direct(image), ...nestings.map((step) => ({ ...step, method: method ?? "nested" }))];
  });
}

function isCyclic({ n, m }: Span, boundary: Boundary): boolean {
  return boundary === "wrap" && n === m;
}

function direct({ down, across, boundary }: Image): Step {
  const pairs = ({ n, m, from, outputs }: Span): [j: number, i: number][][] =>
    times(outputs, (k) =>
      times(m, (i): [number, number] => [extendedIndex(k + from - i, n, boundary), i]).filter(
        ([j]) => j >= 0,
      ),
    );
  const [rows, columns] = [pairs(down), pairs(across)];
  const terms = rows.flat().length * columns.flat().length;
  return {
    method: "direct",
    formula: "Σ x[r − i, c − j]·h[i, j]",
    // Where a boundary repeats values side by side, outputs share their products.
    floor: ["fill", "wrap"].includes(boundary) ? { adds: terms / 2, muls: terms / 4 } : undefined,
    run(g, v) {
      const [x, h] = splitAt(v, down.n * across.n);
      return rows.flatMap((row) =>
        columns.map((column) => {
          const products = row.flatMap(([r, i]) =>
            column.map(([c, j]) => g.mul(x[r * across.n + c]!, h[i * across.m + j]!)),
          );
          return g.sum(products);
        }),
      );
    },
  };
}

/** A row of the grid, or a column, which remembers whether it came from x. */
interface Line {
  readonly values: Operand[];
  readonly isData: boolean;
}

/** An algorithm for one axis, run on whole lines: each of its products is a convolution of two. */
function nested({ down, across }: Image, outer: Graph, inner: Problem, turned: boolean): Step {
  const turn = (grid: Operand[][]): Operand[][] => (turned ? columnsOf(grid) : grid);
  return {
    formula: `nested: the products of an algorithm on ${turned ? "columns" : "rows"}`,
    run(g, v, solve) {
      const [x, h] = splitAt(v, down.n * across.n);
      const lines = [
        ...turn(chunk(x, across.n)).map((values) => ({ values, isData: true })),
        ...turn(chunk(h, across.m)).map((values) => ({ values, isData: false })),
      ];
      const on = vectors(g, inner.outputs);
      const arithmetic: Arithmetic<Line> = {
        zero: { values: on.zero, isData: true },
        add: (a, b) => ({ ...a, values: on.add(a.values, b.values) }),
        sub: (a, b) => ({ ...a, values: on.sub(a.values, b.values) }),
        neg: (a) => ({ ...a, values: on.neg(a.values) }),
        scale: (by, a) => ({ ...a, values: on.scale(by, a.values) }),
        mul: (a, b) => ({
          isData: true,
          values: solve(
            inner,
            (a.isData ? [a, b] : [b, a]).flatMap(({ values }) => values),
          ),
        }),
      };
      return turn(evaluate(outer, arithmetic, lines).map(({ values }) => values)).flat();
    },
  };
}

/** Known taps as outer products: for each, a filter along the rows and one down the columns. */
export function byOuterProducts(image: Image, { terms }: LowRank, parts: number): Step {
  const { down, across, boundary } = image;
  const filtered =
    (g: Builder, span: Span, taps: readonly Operand[]) =>
    (line: Operand[]): Operand[] => {
      const x = extended(line, span, boundary, 0);
      return times(span.outputs, (k) => {
        const pairs = taps.map((tap, i) => [[x[k + span.m - 1 - i]!], [tap]] as const);
        return dot(g, pairs)[0]!;
      });
    };
  const run: Step["run"] = (g, v) => {
    const planes = columnsOf(chunk(v, parts)).map((x) => {
      const results = terms.map(({ column, row }) =>
        alongColumns(
          alongRows(x, across.n, filtered(g, across, row)),
          across.outputs,
          filtered(g, down, column),
        ),
      );
      return columnsOf(results).map((each) => g.sum(each));
    });
    return columnsOf(planes).flat();
  };
  return { method: "separable", formula: `taps of rank ${terms.length}: rows, then columns`, run };
}
