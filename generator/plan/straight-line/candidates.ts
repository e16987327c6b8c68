import { RequestError } from "../../errors.ts";
import { operations } from "../../graph/count.ts";
import { LIMITS } from "../../limits.ts";
import type { Task } from "../../model/kernel.ts";
import { keyOf, restrict, type Policy, type Problem } from "../../model/problem.ts";
import type { Aim } from "../../model/request.ts";
import { fewestInstructions } from "../../optimize/goal.ts";
import type { Domain } from "../../program/ports.ts";
import { fuses } from "./measures.ts";
import { estimate, policyOf } from "./policy.ts";
import { loosen, scaledSearchFor } from "./scaled/search.ts";
import { searchFor, type Plan, type Search } from "./search.ts";

/** Up to this many operations, trying every method takes a few seconds at most. */
const QUICK_TO_SEARCH = 5000;

/** The plans that may serve a routine, by the forced method if there is one. Never empty. */
export function candidates(aim: Aim, domain: Domain, task: Task): Plan[] {
  const problem = task.problem();
  const searchBy = (method?: string): Search => searchFor(searchPolicy({ ...aim, method }, domain));
  const by = (method?: string): Problem => (method ? restrict(problem, method) : problem);

  const search = searchBy(aim.method);
  const methods = aim.method ? [aim.method] : [undefined, ...(task.rivals ?? [])];
  const { scaled } = task;
  const plans = methods.flatMap((method) =>
    scaled ? scaledSearchFor(search).front(loosen(by(method), scaled)) : search.front(by(method)),
  );
  if (aim.method && plans.length === 0 && !search.overflowed.has(keyOf(by(aim.method)))) {
    const others = task.leastOperations > QUICK_TO_SEARCH ? [] : (task.methods ?? []);
    const able = others.filter((method) => searchBy(method).front(by(method)).length > 0);
    throw new RequestError(
      `--method ${aim.method} cannot serve ${task.name} at this size and type. ` +
        (able.length > 0 ? `These can: ${able.join(", ")}.` : "Leave --method out."),
    );
  }
  // Polishing never saves half, so this spares building a graph only to refuse it.
  const small = plans.filter((plan) => operations(plan.cost) <= 2 * LIMITS.straightLineOperations);
  if (small.length === 0) refuseIfTooLarge(Infinity, task);
  return small;
}

/** The plan that promises most, before any is polished. */
export function cheapestCandidate(aim: Aim, domain: Domain, task: Task): Plan {
  const policy = searchPolicy(aim, domain);
  return candidates(aim, domain, task).reduce((best, plan) =>
    estimate(plan.cost, policy) < estimate(best.cost, policy) ? plan : best,
  );
}

/** The plans that the default passes over as too slow, for when its own are too inexact. */
export function slowerCandidates(aim: Aim, domain: Domain, task: Task): Plan[] {
  const policy = searchPolicy(aim, domain);
  const search = searchFor({ ...policy, key: `${policy.key} wide`, narrow: false });
  const problem = aim.method ? restrict(task.problem(), aim.method) : task.problem();
  return search
    .front(problem)
    .toSorted((a, b) => estimate(a.cost, policy) - estimate(b.cost, policy));
}

/** The default keeps only the plans near the cheapest, and fusing changes which those are. */
function searchPolicy(aim: Aim, domain: Domain): Policy {
  const policy = policyOf(aim, domain);
  if (!policy.narrow || !fuses(aim, domain)) return policy;
  const goal = { ...policy.goal, price: fewestInstructions.price };
  return { ...policy, key: `${policy.key} fused`, goal };
}

export function refuseIfTooLarge(operations: number, { name }: Task): void {
  if (operations <= LIMITS.straightLineOperations) return;
  throw new RequestError(
    `${name} needs more than the limit of 250,000 operations in straight-line code. Ask for a smaller ` +
      "one, or leave out what rules out loops: --lang matlab, --minimize, --max-muls or --method.",
  );
}
