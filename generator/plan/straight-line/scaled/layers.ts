import { groupBy, range } from "../../../arrays.ts";
import { build, type Operand } from "../../../graph/builder.ts";
import { operands, type Graph, type Value } from "../../../graph/graph.ts";
import { copyNode } from "../../../graph/rewrite.ts";
import { transpose } from "../../../graph/transpose.ts";

/** A part of a graph that shares nothing with the rest, and which inputs and outputs are its own. */
export interface Piece {
  readonly graph: Graph;
  readonly inputs: readonly number[];
  readonly outputs: readonly number[];
}

/** A linear graph as additions, then pieces that hold every multiplication, then additions. */
export interface Layers {
  readonly before: Graph;
  readonly pieces: readonly Piece[];
  readonly after: Graph;
}

export function layersOf(graph: Graph): Layers {
  const [before, rest] = peel(graph);
  const [after, middle] = peel(transpose(rest));
  return { before, pieces: piecesOf(transpose(middle)), after: transpose(after) };
}

/** The additions that no multiplication comes before, and the rest. */
function peel(graph: Graph): [front: Graph, rest: Graph] {
  const early = [true];
  for (const node of graph.nodes)
    early.push(node.op !== "scale" && operands(node).every((a) => early[a]));
  const read = graph.nodes.flatMap((node, i) => (early[i + 1] ? [] : operands(node)));
  const handed = [...new Set([...read, ...graph.outputs.map(Math.abs)])].filter(
    (v) => v && early[v],
  );

  const rest = build(handed.length, (g, x) => {
    const copies: Operand[] = [0];
    handed.forEach((value, i) => (copies[value] = x[i]!));
    const at = (value: Value): Operand => (value < 0 ? g.neg(copies[-value]!) : copies[value]!);
    graph.nodes.forEach((node, i) => {
      if (!early[i + 1] && node.op !== "input") copies[i + 1] = copyNode(g, node, at);
    });
    return graph.outputs.map(at);
  });
  return [{ ...graph, outputs: handed }, rest];
}

function piecesOf(graph: Graph): Piece[] {
  const leaders = range(0, graph.nodes.length + 1);
  const leaderOf = (v: Value): Value =>
    leaders[v] === v ? v : (leaders[v] = leaderOf(leaders[v]!));
  graph.nodes.forEach((node, i) => operands(node).forEach((a) => (leaders[leaderOf(a)] = i + 1)));

  const byLeader = groupBy(graph.outputs.keys(), (k) => leaderOf(Math.abs(graph.outputs[k]!)));
  return [...byLeader].map(([leader, outputs]) => {
    const inputs = range(0, graph.inputs).filter((j) => leaderOf(j + 1) === leader);
    const piece = build(inputs.length, (g, x) => {
      const y = g.inline(
        graph,
        range(0, graph.inputs).map((j) => x[inputs.indexOf(j)] ?? 0),
      );
      return outputs.map((k) => y[k]!);
    });
    return { graph: piece, inputs, outputs };
  });
}
