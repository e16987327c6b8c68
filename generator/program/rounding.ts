import { Random } from "../algebra/random.ts";
import { times } from "../arrays.ts";
import { doubles, singles } from "../graph/arithmetics.ts";
import { evaluate } from "../graph/evaluate.ts";
import type { Graph } from "../graph/graph.ts";
import type { Machine } from "./machine.ts";
import type { Stage } from "./stages.ts";
import { runsOf } from "./work.ts";

/** Outputs that are sampled to learn how much a codelet rounds. */
const SAMPLES = 64;

/** The most relative error of one rounding. Other types are exact, or have bounds of their own. */
const ROUNDINGS: Partial<Record<Machine["element"], number>> = { f32: 2 ** -24, f64: 2 ** -53 };

/**
 * An estimate of the relative RMS error of each of `results` values. Roundings are independent, so
 * each codelet adds the square of its own error, as often as a result passes through it.
 */
export function errorOf(stages: readonly Stage[], results: number, { element }: Machine): number {
  const rounding = ROUNDINGS[element];
  if (!rounding) return 0;
  const squares = runsOf(stages).reduce((sum, { sweep, trips, times }) => {
    if (sweep.modulus !== undefined) return sum;
    const stored = trips.reduce((all, each) => all * each, times * sweep.stores.length);
    return sum + (stored / results) * roundingsOf(sweep.graph) ** 2;
  }, 0);
  return rounding * Math.sqrt(squares);
}

const known = new WeakMap<Graph, number>();

/** The relative RMS error of a graph, in roundings: it runs in floats, and doubles give the truth. */
function roundingsOf(graph: Graph): number {
  if (known.has(graph)) return known.get(graph)!;
  const random = new Random(3);
  let [error, energy] = [0, 0];
  for (let sampled = 0; sampled < SAMPLES; sampled += Math.max(graph.outputs.length, 4)) {
    const x = times(graph.inputs, () => Math.fround(2 * random.next() - 1));
    const rounded = evaluate(graph, singles, x);
    evaluate(graph, doubles, x).forEach((value, k) => {
      error += (rounded[k]! - value) * (rounded[k]! - value);
      energy += value * value;
    });
  }
  // Constants beyond the range of a float give no estimate, and the verifier has the last word.
  const size = Math.sqrt(error / energy) / ROUNDINGS.f32!;
  known.set(graph, Number.isFinite(size) ? size : 0);
  return known.get(graph)!;
}
