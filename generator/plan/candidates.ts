import { RequestError } from "../errors.ts";
import { operations } from "../graph/count.ts";
import { kindNamed } from "../kinds/index.ts";
import type { Kernel, Routine } from "../kinds/kind.ts";
import { LIMITS } from "../limits.ts";
import type { Job } from "../request/request.ts";
import { policyOf } from "./policy.ts";
import { restrict } from "./problem.ts";
import { searchFor, type Plan } from "./search.ts";

/** The plans that may serve a routine, by the forced method if there is one. Never empty. */
export function candidates(job: Job, kernel: Kernel, routine: Routine): Plan[] {
  refuseIfTooLarge(routine.leastOperations, routine);
  const problem = routine.problem();
  const by = (method?: string): Plan[] =>
    searchFor(policyOf({ ...job, method }, kernel)).front(
      method ? restrict(problem, method) : problem,
    );

  const plans = [...by(job.method)];
  if (job.method === undefined) {
    const search = searchFor(policyOf(job, kernel));
    for (const method of routine.rivals ?? [])
      plans.push(...search.front(restrict(problem, method)));
    if (plans.length === 0) refuseIfTooLarge(Infinity, routine);
  } else if (plans.length === 0) {
    const able = kindNamed(job.kind).methods.filter((method) => by(method).length > 0);
    throw new RequestError(
      `--method ${job.method} cannot serve ${routine.name} at this size and type. ` +
        (able.length > 0 ? `These can: ${able.join(", ")}.` : "Leave --method out."),
    );
  }
  // Polishing never saves half, so this spares building a graph only to refuse it.
  const small = plans.filter((plan) => operations(plan.cost) <= 2 * LIMITS.straightLineOperations);
  if (small.length === 0) refuseIfTooLarge(Infinity, routine);
  return small;
}

export function refuseIfTooLarge(operations: number, { name }: Routine): void {
  if (operations <= LIMITS.straightLineOperations) return;
  throw new RequestError(
    `${name} needs more than the limit of 250,000 operations in straight-line code. Ask for a smaller ` +
      "size; floating-point kernels use loops if you leave out --minimize, --max-muls and --method.",
  );
}
