import { groupBy } from "../../arrays.ts";
import { operations } from "../../graph/count.ts";
import type { Graph } from "../../graph/graph.ts";
import { assemble, type Plan } from "./search.ts";

/**
 * The plan rebuilt around better graphs for a part that it repeats, as a complex DFT does a real
 * one. A walk on the part is likelier to gain than one on the whole, and gains in every copy.
 * Undefined if no repeated part makes up half of the work.
 */
export function aroundRepeatedPart(
  plan: Plan,
  improve: (part: Plan, copies: number) => Graph,
): Graph | undefined {
  const { problem, step, children, cost } = plan;
  const [main, copies] =
    [...groupBy(children, (child) => child)].find(
      ([child, calls]) =>
        !child.problem.known && 2 * calls.length * operations(child.cost) >= operations(cost),
    ) ?? [];
  if (!main || !copies) return undefined;
  const graph =
    copies.length > 1 ? improve(main, copies.length) : aroundRepeatedPart(main, improve);
  if (!graph) return undefined;
  const better = { ...main, graph: () => graph };
  return assemble(
    problem,
    step,
    children.map((child) => (child === main ? better : child)),
  );
}
