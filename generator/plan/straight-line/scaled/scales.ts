import { bigGcd } from "../../../algebra/integers.ts";
import { hasResidue, residue } from "../../../algebra/modular.ts";
import { Scalar } from "../../../algebra/scalar.ts";
import { build } from "../../../graph/builder.ts";
import { constantsOf, type Graph } from "../../../graph/graph.ts";
import { transpose } from "../../../graph/transpose.ts";
import type { End } from "../../../optimize/goal.ts";
import { isExact, type Domain } from "../../../program/ports.ts";
import { columnOf, probe } from "./probe.ts";

/** A linear graph, and the factors that the values at one of its ends still need. */
export interface Scaled {
  readonly graph: Graph;
  readonly scales: readonly Scalar[];
}

/** The graph with each value at one end multiplied by its scale. */
export function withScales(graph: Graph, scales: readonly Scalar[], end: End): Graph {
  return build(graph.inputs, (g, x) =>
    end === "inputs"
      ? g.inline(
          graph,
          x.map((value, j) => g.scale(scales[j]!, value)),
        )
      : g.inline(graph, x).map((value, k) => g.scale(scales[k]!, value)),
  );
}

/** The factors that turn `loose` into `exact`. A row or a column of zeros has the factor 1. */
export function scalesOf(loose: Graph, exact: Graph, end: End): Scalar[] {
  const [ours, theirs] = [probe(toOutputs(loose, end)), probe(toOutputs(exact, end))];
  return theirs.map((value, k) => (value.isZero ? Scalar.ONE : value.div(ours[k]!)));
}

/** `loose`, less the multiplications at its end, with scales that the element type can hold. */
export function withoutScales(loose: Graph, exact: Graph, end: End, domain: Domain): Scaled {
  const graph = end === "outputs" ? trimmed(loose) : loose;
  const scales = scalesOf(graph, exact, end);
  const kept = holdable(scales, graph, exact, end, domain);
  const { modulus } = domain;
  return {
    graph: withScales(
      graph,
      scales.map((scale, k) => scale.div(kept[k]!)),
      end,
    ),
    scales: modulus === undefined ? kept : kept.map((by) => Scalar.of(residue(by, modulus))),
  };
}

function trimmed(graph: Graph): Graph {
  const bare = (value: number): number => {
    const node = graph.nodes[value - 1];
    return node?.op === "scale" ? bare(node.a) : value;
  };
  return { ...graph, outputs: graph.outputs.map((output) => bare(Math.abs(output))) };
}

/** Of each scale, the positive part that may be left to the caller. The graph takes the rest back. */
function holdable(
  scales: readonly Scalar[],
  graph: Graph,
  exact: Graph,
  end: End,
  domain: Domain,
): Scalar[] {
  const { modulus } = domain;
  if (!isExact(domain)) return scales.map((by) => by.abs());
  if (modulus !== undefined) {
    const isUnit = (by: Scalar): boolean => [by, by.inverse()].every((v) => hasResidue(v, modulus));
    return scales.map((by) => (isUnit(by) ? by.abs() : Scalar.ONE));
  }
  // The kernel's results must be whole, so a scale must divide every entry of its row.
  const isWhole = [...constantsOf(graph)].every((by) => by.isInteger);
  const divisors = scales.map((by) => by.abs().num);
  const rows = toOutputs(exact, end);
  for (let j = 0; j < rows.inputs && !isWhole; j++) {
    columnOf(rows, j).forEach(({ num }, k) => (divisors[k] = bigGcd(divisors[k]!, num)));
  }
  return divisors.map((divisor) => Scalar.of(divisor));
}

function toOutputs(graph: Graph, end: End): Graph {
  return end === "outputs" ? graph : transpose(graph);
}
