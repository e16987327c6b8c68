import type { Scalar } from "../../algebra/scalar.ts";
import { lazy } from "../../arrays.ts";
import { count, operations } from "../../graph/count.ts";
import { instructionsOf } from "../../graph/fusion.ts";
import type { Graph } from "../../graph/graph.ts";
import { join, onDataPath, separate } from "../../graph/prepared.ts";
import type { Task } from "../../model/kernel.ts";
import type { Aim } from "../../model/request.ts";
import type { Walk } from "../../optimize/anneal.ts";
import { chains } from "../../optimize/chains.ts";
import { forFusing } from "../../optimize/fusing/index.ts";
import * as goals from "../../optimize/goal.ts";
import { optimize } from "../../optimize/index.ts";
import type { Domain } from "../../program/ports.ts";
import { measureError } from "./accuracy.ts";
import { inElementType } from "./element-types.ts";
import { fuses, mostFusedUses, type Measures } from "./measures.ts";
import { policyOf } from "./policy.ts";
import { withScales, withoutScales } from "./scaled/scales.ts";
import type { Plan } from "./search.ts";

/** One search for straight-line code: what to minimise, in what arithmetic, for which function. */
export interface Query {
  readonly aim: Aim;
  readonly domain: Domain;
  readonly task: Task;
}

/** A plan built and optimised. */
export interface Polished {
  readonly plan: Plan;
  /** As the optimiser left it, for another walk to start from. */
  readonly draft: Graph;
  /** In what the element type can do. */
  readonly graph: Graph;
  /** For a scaled task: the factor that each of its outputs, or inputs, still needs. */
  readonly scales?: readonly Scalar[];
  readonly measures: Measures;
  /** Whether a random walk was part of its making. */
  readonly walked: boolean;
  /** By the goal that it was polished for. */
  readonly price: number;
  /** Relative RMS error, or undefined for exact arithmetic. */
  error(): number | undefined;
}

/** The most additions that are spent to save one multiplication by an integer. */
const LONGEST_CHAIN = 8;

/** What the optimiser lowers. With fused multiply-adds, time and operations are instructions. */
export function goalOf({ aim, domain, task }: Query): goals.Goal {
  const goal = { ...policyOf(aim, domain).goal, loose: task.scaled };
  const { price } = goals.fewestInstructions;
  const byInstructions = fuses(aim, domain) && mostFusedUses(aim) > 1 && aim.minimize !== "adds";
  return byInstructions ? { ...goal, price, fuses: true } : goal;
}

/** Optimises `start`, which computes what the plan does, up to the scales of a scaled task. */
export function polish(query: Query, plan: Plan, start: Graph, walk: Walk): Polished {
  const { aim, domain, task } = query;
  const [goal, known] = [goalOf(query), plan.problem.known ?? 0];
  let draft: Graph;
  if (known === 0) draft = improve(query, start, goal, walk);
  else {
    const { prepare, apply } = separate(start, known);
    const tidied = optimize(prepare, {
      ...goal,
      fuses: false,
      price: goals.fewestOperations.price,
    });
    draft = join({ prepare: tidied, apply: improve(query, apply, goal, walk) });
  }

  const scaled = task.scaled && withoutScales(draft, plan.graph(), task.scaled, domain);
  const graph = inElementType(scaled?.graph ?? draft, domain);
  const counted = onDataPath(graph, known);
  const cost = count(graph, counted);
  const instructions = fuses(aim, domain)
    ? instructionsOf(graph, Infinity, counted)
    : operations(cost);
  return {
    plan,
    draft,
    graph,
    scales: scaled?.scales,
    measures: { ...cost, instructions },
    walked: walk.steps > 0,
    price: goals.priceOf(graph, goal, counted),
    error: lazy(() => {
      // The outputs count by their true sizes, whatever scale the kernel gives them.
      const whole = scaled ? withScales(graph, scaled.scales, task.scaled!) : graph;
      const error = measureError(whole, domain, known);
      return error === undefined ? error : Math.hypot(error, task.deviation ?? 0);
    }),
  };
}

function improve({ aim, domain }: Query, graph: Graph, goal: goals.Goal, walk: Walk): Graph {
  if (goal.fuses) {
    // Constants come free once they are carried, so the additions are settled first.
    const additions = { ...goal, fuses: false, price: goals.fewestAdditions.price };
    const start = walk.steps > 0 ? graph : optimize(graph, additions);
    return forFusing(optimize(forFusing(start), goal, walk));
  }
  const traded = trade(optimize(graph, goal, walk), aim);
  return fuses(aim, domain) && mostFusedUses(aim) > 1 ? forFusing(traded) : traded;
}

/** Turns multiplications by small integers into additions, as far as the objective likes. */
function trade(graph: Graph, { minimize, maxMuls }: Aim): Graph {
  if (maxMuls !== undefined) return chains(graph, LONGEST_CHAIN, count(graph).muls - maxMuls);
  return minimize === "adds" ? graph : chains(graph, minimize === "muls" ? LONGEST_CHAIN : 1);
}
