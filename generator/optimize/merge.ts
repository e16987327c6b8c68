import { bigAbs } from "../algebra/integers.ts";
import { balance, nextModulusWithRoot } from "../algebra/modular.ts";
import { Random } from "../algebra/random.ts";
import { AGREEMENT } from "../algebra/scalar.ts";
import { lazy, times } from "../arrays.ts";
import { fixedPoint, residues } from "../graph/arithmetics.ts";
import { trace } from "../graph/evaluate.ts";
import { constantsOf, type Graph, type Value } from "../graph/graph.ts";
import { rewrite } from "../graph/rewrite.ts";

const BITS = 320;

/** Of no special form, so that no user's constant is a multiple of it. */
const prime = lazy(() => nextModulusWithRoot(2, new Random(7).bits(224)));

/**
 * Common subexpressions by value: nodes that agree up to sign on a random input are one node,
 * however differently they were computed. Irrational values must agree to AGREEMENT bits.
 */
export function merge(graph: Graph): Graph {
  const random = new Random(1);
  const inputs = times(graph.inputs, () => random.bits(BITS));
  // Beside a huge constant a whole term can pass for rounding, so fractions are compared exactly.
  const values = [...constantsOf(graph)].every((by) => by.exact)
    ? trace(graph, residues(prime()), inputs).map((value) => balance(value, prime()))
    : trace(graph, fixedPoint(BigInt(BITS)), inputs);
  const first = new Map<number, Value>(inputs.map((_, i) => [Number(bigAbs(values[i]!)), i + 1]));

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
