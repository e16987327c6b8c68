import { times } from "../../../arrays.ts";
import { Builder } from "../../../graph/builder.ts";
import { operands, type Graph, type Value } from "../../../graph/graph.ts";
import { transpose } from "../../../graph/transpose.ts";
import type { Problem, Step } from "../../../model/problem.ts";
import type { End } from "../../../optimize/goal.ts";
import { computeAlike } from "./probe.ts";

export function opposite(end: End): End {
  return end === "inputs" ? "outputs" : "inputs";
}

/**
 * For each call of a step, whether its values at that end meet no addition of the step's own.
 * Other calls may lie between: the scales of a grid's rows pass through its columns.
 */
export function callsAtEnd(problem: Problem, step: Step, end: End): boolean[] {
  const g = new Builder();
  const calls: { child: Problem; sent: Value[]; first: number; gives: number }[] = [];
  let made = problem.inputs;
  const results = step.run(g, g.inputs(made), (child, inputs, how) => {
    const gives = how ? child.inputs : child.outputs;
    const sent = inputs.filter((input) => typeof input === "number");
    calls.push({ child, sent, first: made + 1, gives });
    made += gives;
    return g.inputs(gives);
  });
  const { nodes, outputs } = g.finish([...results, ...calls.flatMap(({ sent }) => sent)]);
  const unscaled = (value: Value): Value => {
    const node = nodes[Math.abs(value) - 1];
    return node?.op === "scale" ? unscaled(node.a) : Math.abs(value);
  };
  const added = nodes.flatMap((node) => (node.op === "scale" ? [] : operands(node)));
  const mixed = new Set(added.map(unscaled));

  let next = results.length;
  const sources = calls.map(({ sent }) => outputs.slice(next, (next += sent.length)).map(unscaled));
  // A rotation by a constant mixes values as an addition does.
  const rotated = new Set(sources.filter((_, i) => calls[i]!.child.incidental).flat());
  const turned = new Set(
    calls.flatMap(({ child, first, gives }) =>
      child.incidental ? times(gives, (k) => first + k) : [],
    ),
  );
  return calls.map(({ child, first, gives }, i) => {
    if (child.incidental || child.known) return false;
    if (end === "inputs")
      return sources[i]!.every((v) => v <= made && !mixed.has(v) && !turned.has(v));
    return times(gives, (k) => first + k).every((v) => !mixed.has(v) && !rotated.has(v));
  });
}

/** Whether a linear graph computes what its transpose does. */
export function isSymmetric(graph: Graph): boolean {
  return graph.inputs === graph.outputs.length && computeAlike(graph, transpose(graph));
}
