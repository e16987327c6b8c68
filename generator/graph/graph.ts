import type { Scalar } from "../algebra/scalar.ts";

/**
 * A reference to a node: its position counted from 1, negated for the negated value. 0 is zero.
 * Signs ride on references, so a − b and b − a share a node and a negation costs nothing.
 */
export type Value = number;

/** Operands are positive references to earlier nodes, and `by` is positive and not 1. */
export type Node =
  | { readonly op: "input" }
  | { readonly op: "add" | "subtract" | "multiply"; readonly a: Value; readonly b: Value }
  | { readonly op: "scale"; readonly a: Value; readonly by: Scalar };

/** A straight-line program. Its first `inputs` nodes are its inputs, in order. */
export interface Graph {
  readonly inputs: number;
  readonly nodes: readonly Node[];
  readonly outputs: readonly Value[];
}

export function operands(node: Node): Value[] {
  if (node.op === "input") return [];
  return node.op === "scale" ? [node.a] : [node.a, node.b];
}

/** Every constant that the graph multiplies by, once. */
export function constantsOf(graph: Graph): Set<Scalar> {
  return new Set(graph.nodes.flatMap((node) => (node.op === "scale" ? [node.by] : [])));
}

/** For each node, whether an input that `isSource` accepts reaches it. */
export function dependsOn(graph: Graph, isSource: (input: number) => boolean): boolean[] {
  const reached: boolean[] = [];
  graph.nodes.forEach((node, i) => {
    reached.push(node.op === "input" ? isSource(i) : operands(node).some((a) => reached[a - 1]));
  });
  return reached;
}
