import type { Scalar } from "../../algebra/scalar.ts";
import { RequestError } from "../../errors.ts";
import { count, operations, type Counts } from "../../graph/count.ts";
import { fusionsOf } from "../../graph/fusion.ts";
import type { Graph } from "../../graph/graph.ts";
import { onDataPath } from "../../graph/prepared.ts";
import type { Task } from "../../model/kernel.ts";
import type { Aim } from "../../model/request.ts";
import type { Domain } from "../../program/ports.ts";
import { refuseIfTooLarge } from "./candidates.ts";
import { contestFor } from "./contest.ts";
import { fuses, isTimed, mostFusedUses } from "./measures.ts";
import type { Query, Polished } from "./polish.ts";
import { pursue } from "./pursue.ts";
import type { Plan } from "./search.ts";

/** A plan built and optimised: ready to lower. */
export interface Solution {
  readonly plan: Plan;
  readonly graph: Graph;
  /** On the data path. A fused multiply-add is one of each. */
  readonly counts: Counts;
  /** On the data path. A fused multiply-add is one. */
  readonly instructions: number;
  /** For a scaled task: the factor that each of its outputs, or inputs, still needs. None is 0. */
  readonly scales?: readonly Scalar[];
  /** Relative RMS error, or undefined for exact arithmetic. */
  error(): number | undefined;
}

/** The graph that the job asks for. Only the first routine is held to `--max-muls`. */
export function choose(aim: Aim, domain: Domain, task: Task): Solution {
  refuseIfTooLarge(task.leastOperations, task);
  const { plan, graph, scales, measures, error } = best({ aim, domain, task });
  refuseIfTooLarge(operations(count(graph)), task);

  const counted = onDataPath(graph, plan.problem.known ?? 0);
  const fusions = fuses(aim, domain) ? [...fusionsOf(graph, mostFusedUses(aim)).values()] : [];
  const fused = fusions.filter((product) => counted[product - 1]);
  const counts = {
    ...count(graph, counted),
    muls: measures.muls + fused.length - new Set(fused).size,
  };
  return { plan, graph, counts, instructions: operations(counts) - fused.length, scales, error };
}

function best(query: Query): Polished {
  const { aim, task } = query;
  // The default must be quick to generate, so it shares no results with the objectives.
  if (isTimed(aim)) return pursue(query)[0]!;
  const contest = contestFor(query);
  const { minimize = "adds", maxMuls } = aim;
  if (maxMuls === undefined) return contest.best({ minimize });

  // With --minimize too, that objective's kernel is kept if it happens to fit the budget.
  if (minimize !== "adds") {
    const unbounded = best({ ...query, aim: { ...aim, maxMuls: undefined } });
    if (unbounded.measures.muls <= maxMuls) return unbounded;
  }
  const bounded = contest.best({ maxMuls });
  if (bounded.measures.muls <= maxMuls) return bounded;
  const leanest = contest.best({ minimize: "muls" });
  if (leanest.measures.muls <= maxMuls || task.secondary) return leanest;
  throw new RequestError(
    `no ${task.name} was found within ${maxMuls} multiplications. ` +
      `The lowest that works is --max-muls ${leanest.measures.muls}.`,
  );
}
