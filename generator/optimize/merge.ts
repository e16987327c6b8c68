import { bigAbs } from "../algebra/integers.ts";
import { Random } from "../algebra/random.ts";
import { AGREEMENT } from "../algebra/scalar.ts";
import { times } from "../arrays.ts";
import { fixedPoint } from "../graph/arithmetics.ts";
import { trace } from "../graph/evaluate.ts";
import type { Graph, Value } from "../graph/graph.ts";
import { rewrite } from "../graph/rewrite.ts";

const BITS = 320;

/**
 * Common subexpressions by value: nodes that agree up to sign on a random input, to AGREEMENT
 * bits, are one node, however differently they were computed.
 */
export function merge(graph: Graph): Graph {
  const random = new Random(1);
  const inputs = times(graph.inputs, () => random.bits(BITS));
  const values = trace(graph, fixedPoint(BigInt(BITS)), inputs);
  const first = new Map<number, Value>(inputs.map((value, i) => [Number(value), i + 1]));

  return rewrite(graph, (_g, _node, self, at) => {
    const value = values[self - 1]!;
    const size = bigAbs(value);
    // A value so small that few of its bits are left cannot be told from others.
    if (size >> AGREEMENT === 0n) return undefined;
    const twin = first.get(Number(size));
    if (twin === undefined) first.set(Number(size), self);
    else if (bigAbs(bigAbs(values[twin - 1]!) - size) << AGREEMENT <= size) {
      return at(value < 0n === values[twin - 1]! < 0n ? twin : -twin);
    }
    return undefined;
  });
}
