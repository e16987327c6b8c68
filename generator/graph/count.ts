import type { Graph } from "./graph.ts";

/** Real operations on data. A subtraction is an addition; negations and copies are free. */
export interface Counts {
  readonly adds: number;
  readonly muls: number;
}

export interface Cost extends Counts {
  /** How many of `muls` have two variable factors: the dear ones in a ring. */
  readonly products: number;
}

/** The cost of the graph, or of the nodes that `counted` marks. */
export function count(graph: Graph, counted?: readonly boolean[]): Cost {
  const cost = { adds: 0, muls: 0, products: 0 };
  graph.nodes.forEach(({ op }, i) => {
    if (op === "input" || counted?.[i] === false) return;
    if (op === "add" || op === "subtract") cost.adds++;
    else cost.muls++;
    if (op === "multiply") cost.products++;
  });
  return cost;
}

export function operations({ adds, muls }: Counts): number {
  return adds + muls;
}
