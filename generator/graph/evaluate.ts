import type { Scalar } from "../algebra/scalar.ts";
import type { Graph } from "./graph.ts";

/** What a graph can run on: numbers, residues, vectors, or the values of another graph. */
export interface Arithmetic<T> {
  readonly zero: T;
  add(a: T, b: T): T;
  sub(a: T, b: T): T;
  neg(a: T): T;
  scale(by: Scalar, a: T): T;
  mul(a: T, b: T): T;
}

/** The value of every node. */
export function trace<T>(graph: Graph, on: Arithmetic<T>, inputs: readonly T[]): T[] {
  const values = inputs.slice(0, graph.inputs);
  for (const node of graph.nodes) {
    if (node.op === "input") continue;
    const a = values[node.a - 1]!;
    if (node.op === "scale") values.push(on.scale(node.by, a));
    else if (node.op === "add") values.push(on.add(a, values[node.b - 1]!));
    else if (node.op === "subtract") values.push(on.sub(a, values[node.b - 1]!));
    else values.push(on.mul(a, values[node.b - 1]!));
  }
  return values;
}

/** The values of the outputs. */
export function evaluate<T>(graph: Graph, on: Arithmetic<T>, inputs: readonly T[]): T[] {
  const values = trace(graph, on, inputs);
  return graph.outputs.map((output) => {
    if (output === 0) return on.zero;
    return output > 0 ? values[output - 1]! : on.neg(values[-output - 1]!);
  });
}
