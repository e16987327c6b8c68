import { Complex } from "../../algebra/complex.ts";
import { product } from "../../algebra/integers.ts";
import { range, times } from "../../arrays.ts";
import { evaluate, type Arithmetic } from "../../graph/evaluate.ts";
import type { Graph } from "../../graph/graph.ts";
import { extendedIndex, type Convolution } from "../../model/definition.ts";
import { type Routine } from "../../model/kernel.ts";
import { slots } from "../../program/ports.ts";
import type { Leaks } from "../../program/program.ts";

const union = (a: bigint, b: bigint): bigint => a | b;

/** A value is the set of the inputs that it was computed from, one bit each. */
const sources: Arithmetic<bigint> = {
  zero: 0n,
  add: union,
  sub: union,
  mul: union,
  neg: (a) => a,
  scale: (_by, a) => a,
};

/** It leaks if some output is computed from an input that its definition does not use. */
export function leaksOf(graph: Graph, routine: Routine): Leaks | undefined {
  const definition = routine.tracksNaN ? routine.definition() : undefined;
  if (definition?.type !== "convolution") return undefined;
  const inputs = times(graph.inputs, (slot) => 1n << BigInt(slot));
  const spreads = evaluate(graph, sources, inputs).some(
    (actual, slot) => (actual & ~slotsUsed(definition, routine, slot)) !== 0n,
  );
  return spreads ? "the input" : "none";
}

/** The input slots that the definition uses in one output slot, one bit each. */
function slotsUsed(convolution: Convolution, { inputs, output }: Routine, slot: number): bigint {
  const { h, alpha = Complex.ONE } = convolution;
  const [k, part] = output.complex ? [slot >> 1, slot & 1] : [slot, 0];
  const width = inputs[0]!.complex ? 2 : 1;
  const start = h.type === "input" ? slots(...inputs.slice(0, h.port)) : undefined;
  let used = 0n;
  for (const { j, i, wraps } of pairsOf(convolution, k)) {
    const { re, im } = alpha.pow(wraps).mul(h.type === "constants" ? h.values[i]! : Complex.ONE);
    for (let a = 0; a < width; a++) {
      for (let b = 0; b < (start === undefined ? 1 : width); b++) {
        // Each imaginary factor turns the product a quarter, into the other part.
        if (((a + b + part) % 2 === 0 ? re : im).isZero) continue;
        used |= 1n << BigInt(width * j + a);
        if (start !== undefined) used |= 1n << BigInt(start + width * i + b);
      }
    }
  }
  return used;
}

/** x[j]·h[i]·α^wraps. */
interface Pair {
  readonly j: number;
  readonly i: number;
  readonly wraps: number;
}

function pairsOf({ axes, boundary, correlates }: Convolution, k: number): Pair[] {
  let pairs: Pair[] = [{ j: 0, i: 0, wraps: 0 }];
  axes.forEach(({ n, m, from, outputs }, axis) => {
    const pitch = product(axes.slice(axis + 1).map((span) => span.outputs));
    const at = (Math.floor(k / pitch) % outputs) + from;
    const taps = range(0, m).filter((i) => extendedIndex(at - i, n, boundary) >= 0);
    pairs = pairs.flatMap((outer) =>
      taps.map((i) => ({
        j: outer.j * n + extendedIndex(at - i, n, boundary),
        i: outer.i * m + (correlates ? m - 1 - i : i),
        wraps: outer.wraps + Number(at < i),
      })),
    );
  });
  return pairs;
}
