import { balance, residue } from "../../algebra/modular.ts";
import { Scalar } from "../../algebra/scalar.ts";
import type { Graph } from "../../graph/graph.ts";
import { rewrite } from "../../graph/rewrite.ts";
import { chains } from "../../optimize/chains.ts";
import type { Domain } from "../../program/ports.ts";
import { dividingLast, inIntegers } from "./divisions.ts";

/** The same function, using only what the kernel's element type can do. */
export function inElementType(graph: Graph, { type, modulus }: Domain): Graph {
  if (modulus !== undefined) return toResidues(graph, modulus);
  if (type === "bigint") return inIntegers(graph);
  return type === "ring" ? chains(dividingLast(graph), Infinity) : graph;
}

function toResidues(graph: Graph, q: bigint): Graph {
  return rewrite(graph, (g, node, _self, at) =>
    node.op === "scale"
      ? g.scale(Scalar.of(balance(residue(node.by, q), q)), at(node.a))
      : undefined,
  );
}
