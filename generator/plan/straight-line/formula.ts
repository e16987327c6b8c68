import { groupBy } from "../../arrays.ts";
import { operations } from "../../graph/count.ts";
import type { Plan } from "./search.ts";

/** One line a step, with its children indented under it. A plan is spelled out only once. */
export function formulaOf(root: Plan): string[] {
  const shown = new Set<Plan>();
  const lines = (plan: Plan, calls: number, indent: string): string[] => {
    const { problem, step, children } = plan;
    if (step.formula === "" && children.length === 1) return lines(children[0]!, calls, indent);
    const head = `${indent}${calls > 1 ? `${calls} × ` : ""}${problem.name}`;
    if (shown.has(plan)) return [`${head}, as above`];
    shown.add(plan);
    // A problem that takes no work, such as the DFT of one point, is not worth a line.
    const working = children.filter(({ cost }) => operations(cost) > 0);
    const below = [...groupBy(working, (child) => child)];
    return [
      `${head} = ${step.formula}${step.method ? ` [${step.method}]` : ""}`,
      ...below.flatMap(([child, uses]) => lines(child, uses.length, `${indent}  `)),
    ];
  };
  return lines(root, 1, "");
}

/** The methods nearest the root: what the plan is, in a few words. */
export function methodsOf(plan: Plan): string[] {
  if (plan.problem.incidental) return [];
  return plan.step.method ? [plan.step.method] : [...new Set(plan.children.flatMap(methodsOf))];
}
