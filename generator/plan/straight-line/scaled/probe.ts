import { Random } from "../../../algebra/random.ts";
import { Scalar } from "../../../algebra/scalar.ts";
import { times } from "../../../arrays.ts";
import { evaluate, type Arithmetic } from "../../../graph/evaluate.ts";
import type { Graph } from "../../../graph/graph.ts";

// Learning what a linear graph computes, by running it on exact constants.

const scalars: Arithmetic<Scalar> = {
  zero: Scalar.ZERO,
  add: (a, b) => a.add(b),
  sub: (a, b) => a.sub(b),
  neg: (a) => a.neg(),
  scale: (by, a) => by.mul(a),
  mul: (a, b) => a.mul(b),
};

/** The outputs on one fixed input, random enough that only a row of zeros gives 0. */
export function probe(graph: Graph): Scalar[] {
  const random = new Random(3);
  return evaluate(
    graph,
    scalars,
    times(graph.inputs, () => Scalar.of(random.bits(64))),
  );
}

/** Whether two linear graphs of one shape compute the same. */
export function computeAlike(graph: Graph, other: Graph): boolean {
  const theirs = probe(other);
  return probe(graph).every((value, k) => value === theirs[k]);
}

/** One column of its matrix. */
export function columnOf(graph: Graph, j: number): Scalar[] {
  return evaluate(
    graph,
    scalars,
    times(graph.inputs, (i) => Scalar.of(Number(i === j))),
  );
}
