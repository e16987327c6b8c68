import type { Scalar } from "../algebra/scalar.ts";
import type { Builder, Operand } from "../graph/builder.ts";
import type { Graph } from "../graph/graph.ts";
import { rewrite } from "../graph/rewrite.ts";

/** The signed binary digits of k, highest first, with as few that are not zero as can be. */
function digits(k: bigint): number[] {
  if (k <= 1n) return [1];
  if (k % 2n === 0n) return [...digits(k / 2n), 0];
  const last = k % 4n === 1n || k === 3n ? 1 : -1;
  return [...digits((k - BigInt(last)) / 2n), last];
}

/** How many additions multiply by this positive constant. */
export function chainLength(by: Scalar): number {
  if (!by.isInteger) return Infinity;
  return digits(by.num)
    .slice(1)
    .reduce((adds, digit) => adds + 1 + Math.abs(digit), 0);
}

function chain(g: Builder, k: bigint, x: Operand): Operand {
  return digits(k).reduce<Operand>(
    (sum, digit) => g.add(g.add(sum, sum), digit === 0 ? 0 : digit > 0 ? x : g.neg(x)),
    0,
  );
}

/**
 * Trades multiplications by integers for doublings and additions: the `most` cheapest among
 * those that take at most `longest` additions.
 */
export function chains(graph: Graph, longest: number, most = Infinity): Graph {
  const lengths = graph.nodes.map((node) =>
    node.op === "scale" ? chainLength(node.by) : Infinity,
  );
  const chosen = new Set(
    [...lengths.keys()]
      .filter((i) => lengths[i]! <= longest && lengths[i]! < Infinity)
      .sort((i, j) => lengths[i]! - lengths[j]!)
      .slice(0, Math.max(0, most)),
  );
  return rewrite(graph, (g, node, self, at) =>
    node.op === "scale" && chosen.has(self - 1) ? chain(g, node.by.num, at(node.a)) : undefined,
  );
}
