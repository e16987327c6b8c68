import { cancelled } from "../../algorithms/matrix/cancellation/search.ts";
import { remember } from "../../arrays.ts";
import { build } from "../../graph/builder.ts";
import { count, operations } from "../../graph/count.ts";
import { constantsOf, type Graph } from "../../graph/graph.ts";
import type { Policy } from "../../model/problem.ts";
import { policyOf } from "./policy.ts";
import { polish, type Query, type Polished } from "./polish.ts";
import { assemble, type Plan } from "./search.ts";

// Any small matrix of fractions gets the search for cancelling terms, as one read from a file does.
// Otherwise a matrix given by its factors, as D and F are, could cost more than its own entries.

/** The share of its effort that the default spares for one round. Constants make a round slow. */
const SHARE = 1 / 2;
const SHARE_WITH_CONSTANTS = 1 / 6;

/** The most rounds. One that gains nothing is the last. */
const ROUNDS = 4;

/** From a polished graph, with the whole effort. */
export function byCancelling(query: Query, from: Polished): Polished[] {
  if (!isRationalMatrix(query, from)) return [];
  const policy = policyOf(query.aim, query.domain);
  return inRounds(from.draft, policy, query.domain.modulus).map((graph) =>
    polish(query, from.plan, graph, { ...policy.walk, steps: 0 }),
  );
}

const cores = new Map<Plan, Graph[]>();

/** From the plan inside the wrappers, so that a matrix and its transpose share one quick search. */
export function byCancellingOnce(query: Query, from: Polished): Polished[] {
  const policy = policyOf(query.aim, query.domain);
  const share = from.plan.cost.muls > 0 ? SHARE_WITH_CONSTANTS : SHARE;
  const walk = { ...policy.walk, steps: Math.round(policy.walk.steps * share) };
  const improved = (plan: Plan): Graph[] => {
    const [core, other] = plan.children;
    if (!core || other || ends(core) !== ends(plan))
      return remember(cores, plan, () =>
        inRounds(plan.graph(), { ...policy, walk }, query.domain.modulus),
      );
    return improved(core).map((graph) =>
      assemble(plan.problem, plan.step, [{ ...core, graph: () => graph }]),
    );
  };
  return improved(from.plan).map((graph) => polish(query, from.plan, graph, { ...walk, steps: 0 }));
}

function ends({ problem }: Plan): number {
  return problem.inputs + problem.outputs;
}

export function isRationalMatrix({ domain }: Query, { plan, measures }: Polished): boolean {
  if (domain.period || measures.products > 0 || plan.problem.known) return false;
  return [...constantsOf(plan.graph())].every((by) => by.exact);
}

/** The graph after the rounds that gain, or nothing if the first does not. */
function inRounds(start: Graph, policy: Policy, modulus?: bigint): Graph[] {
  let best = start;
  for (let round = 0; round < ROUNDS; round++) {
    const walk = { ...policy.walk, seed: ROUNDS * policy.walk.seed + round };
    const [step] = cancelled([best], { ...policy, walk }, modulus);
    const next = step && build(start.inputs, (g, x) => step.run(g, x, () => []));
    if (!next || operations(count(next)) >= operations(count(best))) break;
    best = next;
  }
  return best === start ? [] : [best];
}
