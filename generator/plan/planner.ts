import { remember } from "../arrays.ts";
import type { Graph } from "../graph/graph.ts";
import type { Planner } from "../model/loops.ts";
import { keyOf } from "../model/problem.ts";
import type { Aim } from "../model/request.ts";
import type { Machine } from "../program/machine.ts";
import { priceOf, ranked } from "../program/price.ts";
import { choose } from "./straight-line/choose.ts";
import { policyOf } from "./straight-line/policy.ts";

/** When accuracy comes first, a codelet may use up this share of the error that is promised. */
const CAREFUL_SHARE = 1 / 3;

/**
 * Makes the choices inside a way of loops: the fastest each time or, for a way whose fastest form
 * was too inexact, the most accurate. Codelets are searched for as hard as the user asked.
 */
export function plannerFor(
  whole: Machine,
  { effort: asked, seed, fma }: Aim,
  goal: "speed" | "accuracy" = "speed",
): Planner {
  const [codelets, choices] = [new Map<string, Graph>(), new Map<string, number>()];
  const errorShare = goal === "accuracy" ? CAREFUL_SHARE : undefined;

  const planner = (machine: Machine, isDraft: boolean): Planner => {
    const effort = isDraft ? 0 : asked;
    return {
      machine,
      isDraft,
      draft: () => planner(machine, true),
      policy: (type) => policyOf({ effort, seed }, { type }),
      codelet: (problem, { type = "f64", modulus, period } = {}) =>
        remember(codelets, [keyOf(problem), type, modulus, effort].join(), () => {
          const task = {
            name: problem.name,
            problem: () => problem,
            leastOperations: 0,
            errorShare,
          };
          // A transform's search does not depend on the effort, so a draft shares it, and skips the walk.
          const [aim, skipsWalk] = [{ effort: period ? asked : effort, seed, fma }, isDraft];
          return choose(aim, { type, modulus, period }, { ...task, skipsWalk }).graph;
        }),
      narrowed: (width) =>
        planner(
          { ...machine, lanes: 1, vectorises: false, cacheBytes: machine.cacheBytes / width },
          isDraft,
        ),
      fastest(key, ways, stagesOf, budget = {}) {
        // No way fits a budget of next to no error, so the one that comes closest wins.
        const error = goal === "accuracy" ? { allowed: 2 ** -100, results: 1 } : budget.error;
        const best = (): number =>
          ranked(
            [...ways.keys()],
            (i) => priceOf(stagesOf(ways[i]!, planner(machine, true)), machine),
            { ...budget, error },
          )[0]!;
        return ways[ways.length === 1 ? 0 : remember(choices, `${key} ${machine.lanes}`, best)]!;
      },
    };
  };
  return planner(whole, false);
}
