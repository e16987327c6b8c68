import { times } from "../arrays.ts";
import { build, type Operand } from "./builder.ts";
import type { Graph, Value } from "./graph.ts";

/**
 * The linear graph with every edge reversed, which computes the transposed matrix with the same
 * multiplications and (outputs − inputs) more additions.
 */
export function transpose(graph: Graph): Graph {
  return build(graph.outputs.length, (g, y) => {
    const arriving = times(graph.nodes.length + 1, (): Operand[] => []);
    const send = (to: Value, value: Operand): void => {
      arriving[Math.abs(to)]!.push(to < 0 ? g.neg(value) : value);
    };
    graph.outputs.forEach((output, k) => send(output, y[k]!));
    for (let i = graph.nodes.length; i > graph.inputs; i--) {
      const [node, total] = [graph.nodes[i - 1]!, g.sum(arriving[i]!)];
      if (node.op === "scale") send(node.a, g.scale(node.by, total));
      else if (node.op === "add" || node.op === "subtract") {
        send(node.a, total);
        send(node.op === "add" ? node.b : -node.b, total);
      } else throw new Error("only a linear graph has a transpose");
    }
    return times(graph.inputs, (j) => g.sum(arriving[j + 1]!));
  });
}
