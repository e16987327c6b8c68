import { bitLength } from "../../algebra/integers.ts";
import { Random } from "../../algebra/random.ts";
import type { Scalar } from "../../algebra/scalar.ts";
import { times } from "../../arrays.ts";
import { doubles, fixedPoint, singles } from "../../graph/arithmetics.ts";
import { evaluate } from "../../graph/evaluate.ts";
import { constantsOf, type Graph } from "../../graph/graph.ts";
import { separate } from "../../graph/prepared.ts";
import { isExact, type Domain } from "../../program/ports.ts";

/** Outputs sampled. */
const SAMPLES = 512;

/** Fixed-point bits that leave every value of the graph, however small, 256 significant ones. */
function bitsFor(graph: Graph): bigint {
  const size = ({ num, den }: Scalar): number =>
    Math.min(1100, Math.abs(bitLength(num) - bitLength(den)) + 1);
  return BigInt(
    256 + 4 * [...constantsOf(graph)].reduce((most, by) => Math.max(most, size(by)), 8),
  );
}

/**
 * The relative RMS error of the graph in floating point against itself in extended precision, on
 * seeded inputs in [−1, 1). Undefined where arithmetic is exact. The work on the last `prepared`
 * inputs is stored between Prepare and Apply, which rounds it too.
 */
export function measureError(graph: Graph, domain: Domain, prepared = 0): number | undefined {
  if (isExact(domain)) return undefined;
  const store = domain.type === "f32" ? Math.fround : (value: number): number => value;
  const [random, bits] = [new Random(2), bitsFor(graph)];
  const exactly = fixedPoint(bits);
  const on = domain.inFloats ? singles : doubles;
  const halves = prepared > 0 && domain.type === "f32" ? separate(graph, prepared) : undefined;
  const run = (x: number[]): number[] => {
    if (!halves) return evaluate(graph, on, x);
    const u = evaluate(halves.prepare, on, x.slice(-prepared)).map(store);
    return evaluate(halves.apply, on, [...x.slice(0, -prepared), ...u]);
  };
  let [error, energy] = [0n, 0n];
  for (let sampled = 0; sampled < SAMPLES; sampled += Math.max(graph.outputs.length, 16)) {
    const x = times(graph.inputs, () => store(2 * random.next() + random.next() / 2 ** 32 - 1));
    const truth = evaluate(
      graph,
      exactly,
      x.map((value) => toFixedPoint(value, bits)),
    );
    const rounded = run(x).map(store);
    if (!rounded.every(Number.isFinite)) return Infinity;
    truth.forEach((value, k) => {
      error += (toFixedPoint(rounded[k]!, bits) - value) ** 2n;
      energy += value ** 2n;
    });
  }
  return energy === 0n ? 0 : Math.sqrt(Number((error << 256n) / energy) / 2 ** 256);
}

function toFixedPoint(value: number, bits: bigint): bigint {
  let [whole, shift] = [value, bits];
  for (; !Number.isInteger(whole); shift -= 64n) whole *= 2 ** 64;
  return BigInt(whole) << shift;
}
