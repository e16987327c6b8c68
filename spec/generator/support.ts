import { expect } from "vitest";
import { Scalar } from "../../generator/algebra/scalar.ts";
import { kernelOf } from "../../generator/kinds/index.ts";
import { choose } from "../../generator/plan/straight-line/choose.ts";

/** An interpreter of the tests' own. */
export function run(graph, x) {
  const v = [0];
  for (const { op, a, b, by } of graph.nodes) {
    v.push(
      {
        input: x[v.length - 1],
        add: v[a] + v[b],
        subtract: v[a] - v[b],
        multiply: v[a] * v[b],
        scale: by?.value * v[a],
      }[op],
    );
  }
  return graph.outputs.map((output) => Math.sign(output) * v[Math.abs(output)]);
}

/** The rows of a linear graph's matrix. */
export function entriesOf(graph) {
  const unit = (j) => Array.from({ length: graph.inputs }, (_, i) => Number(i === j));
  const columns = unit(0).map((_, j) => run(graph, unit(j)));
  return graph.outputs.map((_, k) => columns.map((column) => column[k]));
}

export function solve(job, routine = 0) {
  const kernel = kernelOf(job);
  return choose(job, kernel, kernel.routines[routine]);
}

export function matrixJob(rows) {
  const matrix = { type: "rows", rows: rows.map((row) => row.map((entry) => Scalar.of(entry))) };
  return { kind: "matrix", name: "m", shape: [], matrix };
}

/** Asks for every objective and every budget, and holds each to the results of all the others. */
export function expectObjectivesToHold(job) {
  const [time, ops, adds, muls, products] = ["time", "ops", "adds", "muls", "products"].map(
    (minimize) => solve({ ...job, minimize }).counts,
  );
  const budgets = new Map();
  for (let maxMuls = muls.muls; maxMuls <= adds.muls + 3; maxMuls++)
    budgets.set(maxMuls, solve({ ...job, maxMuls }).counts);

  for (const other of [time, ops, adds, muls, products, ...budgets.values()]) {
    expect(ops.adds + ops.muls).toBeLessThanOrEqual(other.adds + other.muls);
    expect(adds.adds).toBeLessThanOrEqual(other.adds);
    expect(muls.muls).toBeLessThanOrEqual(other.muls);
    expect(products.products).toBeLessThanOrEqual(other.products);
    for (const [budget, within] of budgets)
      if (other.muls <= budget) expect(within.adds).toBeLessThanOrEqual(other.adds);
  }
}
