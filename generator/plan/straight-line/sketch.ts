import type { Scalar } from "../../algebra/scalar.ts";
import { times } from "../../arrays.ts";
import { Builder } from "../../graph/builder.ts";
import { count, type Cost } from "../../graph/count.ts";
import { constantsOf, dependsOn, operands, type Value } from "../../graph/graph.ts";
import type { Problem, Step } from "../../model/problem.ts";

export interface Hole {
  readonly problem: Problem;
  readonly transposed: boolean;
  /** It works on known inputs alone. */
  readonly free: boolean;
  /** Its known inputs are constants, so it has no product of data with data. */
  readonly linear: boolean;
}

/** A step with holes where the problems that it calls will go. */
export interface Sketch {
  readonly calls: readonly Hole[];
  /** What the step spends itself, on the data path. */
  readonly overhead: Cost;
  readonly constants: readonly Scalar[];
  /** A call has constant or repeated inputs, or unused outputs: it will cost less than alone. */
  readonly prunable: boolean;
}

/** Runs the step with every call answered by new inputs. */
export function sketch(problem: Problem, step: Step): Sketch {
  const g = new Builder();
  const isData = times(problem.inputs, (i) => i < problem.inputs - (problem.known ?? 0));
  const holes: {
    problem: Problem;
    transposed: boolean;
    linear: boolean;
    sent: Value[];
    from: number;
    to: number;
  }[] = [];
  const constants: Scalar[] = [];
  const seen = new Set<string>();
  let prunable = false;

  const results = step.run(g, g.inputs(problem.inputs), (child, inputs, how) => {
    const transposed = how !== undefined;
    const [takes, gives] = transposed
      ? [child.outputs, child.inputs]
      : [child.inputs, child.outputs];
    if (inputs.length !== takes)
      throw new Error(`${child.name} takes ${takes}, not ${inputs.length}`);
    for (const [i, input] of inputs.entries()) {
      if (typeof input !== "number") constants.push(input);
      if (child.incidental) continue;
      const use = `${Math.abs(typeof input === "number" ? input : 0)} ${child.name}`;
      const isKnown = i >= takes - (child.known ?? 0);
      prunable ||= typeof input !== "number" || (!isKnown && (input === 0 || seen.has(use)));
      seen.add(use);
    }
    const sent = inputs.filter((input) => typeof input === "number");
    const known = inputs.slice(takes - (child.known ?? 0));
    holes.push({
      problem: child,
      transposed,
      linear: known.length > 0 && known.every((input) => typeof input !== "number"),
      sent,
      from: isData.length,
      to: isData.length + gives,
    });
    for (let k = 0; k < gives; k++) isData.push(true);
    return g.inputs(gives);
  });
  const graph = g.finish([...results, ...holes.flatMap((hole) => hole.sent)]);

  // What a call on known values returns is known too, and may be passed to further calls.
  let late = dependsOn(graph, (input) => isData[input]!);
  let next = results.length;
  const calls = holes.map(({ problem, transposed, linear, sent, from, to }) => {
    const inputs = graph.outputs.slice(next, (next += sent.length));
    const free = !inputs.some((value) => late[Math.abs(value) - 1]);
    if (free) {
      isData.fill(false, from, to);
      late = dependsOn(graph, (input) => isData[input]!);
    }
    return { problem, transposed, free, linear };
  });

  const used = new Set([...graph.outputs.map(Math.abs), ...graph.nodes.flatMap(operands)]);
  prunable ||= isData.some((data, i) => data && i >= problem.inputs && !used.has(i + 1));
  return {
    calls,
    overhead: count(graph, late),
    constants: [...constants, ...constantsOf(graph)],
    prunable,
  };
}
