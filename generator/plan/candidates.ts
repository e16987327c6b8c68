import { RequestError } from "../errors.ts";
import { operations } from "../graph/count.ts";
import { kindNamed } from "../kinds/index.ts";
import type { Kernel, Routine } from "../kinds/kind.ts";
import { LIMITS } from "../limits.ts";
import type { Job } from "../request/request.ts";
import { policyOf } from "./policy.ts";
import { keyOf, restrict, type Problem } from "./problem.ts";
import { searchFor, type Plan, type Search } from "./search.ts";

/** Up to this many operations, trying every method takes a few seconds at most. */
const QUICK_TO_SEARCH = 5000;

/** The plans that may serve a routine, by the forced method if there is one. Never empty. */
export function candidates(job: Job, kernel: Kernel, routine: Routine): Plan[] {
  refuseIfTooLarge(routine.leastOperations, routine);
  const problem = routine.problem();
  const searchBy = (method?: string): Search => searchFor(policyOf({ ...job, method }, kernel));
  const by = (method?: string): Problem => (method ? restrict(problem, method) : problem);

  const search = searchBy(job.method);
  const methods = job.method ? [job.method] : [undefined, ...(routine.rivals ?? [])];
  const plans = methods.flatMap((method) => search.front(by(method)));
  if (job.method && plans.length === 0 && !search.overflowed.has(keyOf(by(job.method)))) {
    const others = routine.leastOperations > QUICK_TO_SEARCH ? [] : kindNamed(job.kind).methods;
    const able = others.filter((method) => searchBy(method).front(by(method)).length > 0);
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
      "one. Floating-point transforms and convolutions use loops without --minimize, --max-muls and --method.",
  );
}
