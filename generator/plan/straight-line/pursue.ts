import { operations } from "../../graph/count.ts";
import { promisedError } from "../../model/kernel.ts";
import type { Walk } from "../../optimize/anneal.ts";
import { isExact } from "../../program/ports.ts";
import { measureError } from "./accuracy.ts";
import { byCancellingOnce, isRationalMatrix } from "./cancelling.ts";
import { candidates, slowerCandidates } from "./candidates.ts";
import { isTimed } from "./measures.ts";
import { dominates } from "./pareto.ts";
import { estimate, policyOf } from "./policy.ts";
import { goalOf, polish, type Query, type Polished } from "./polish.ts";
import type { Plan } from "./search.ts";

/** The best few plans are polished: this many, or fewer if they pass this many operations in all. */
const SHORTLIST = 6;
const SHORTLIST_OPERATIONS = 10_000;

/** The default has time to search for cancellations in a graph no larger than this. */
const CANCELLED_OPERATIONS = 120;

/**
 * All that one objective finds on its own, its favourite first: the plans that suit it, each
 * polished by the greedy passes, and a random walk from the best of them.
 */
export function pursue(query: Query): Polished[] {
  const { aim, domain, task } = query;
  const policy = { ...policyOf(aim, domain), goal: goalOf(query) };
  const plans = candidates(aim, domain, task);
  const rough = (plan: Plan): Polished =>
    polish(query, plan, plan.graph(), { ...policy.walk, steps: 0 });
  const found =
    aim.maxMuls === undefined
      ? shortlist(plans, (plan) => estimate(plan.cost, policy)).map(rough)
      : around(plans, aim.maxMuls, rough);

  const tolerance = policy.careful ? promisedError(domain) * (task.errorShare ?? 1) : Infinity;
  const pick = (): Polished => cheapest(found, tolerance);
  const isAccurate = (): boolean => tolerance === Infinity || pick().error()! <= tolerance;
  if (!isAccurate() && domain.period && !task.scaled) {
    // Fast algorithms for a prime length round more than plain sums do. The next best is a slower one.
    for (const plan of slowerCandidates(aim, domain, task)) {
      if (isAccurate()) break;
      if (measureError(plan.graph(), domain, plan.problem.known)! <= tolerance)
        found.push(rough(plan));
    }
  }
  const greedy = pick();
  const cancels =
    isTimed(aim) &&
    operations(greedy.measures) <= CANCELLED_OPERATIONS &&
    isRationalMatrix(query, greedy);
  // On additions alone the search for cancellations is the stronger walk, and one is enough.
  if (
    !task.skipsWalk &&
    isWorthWalking(greedy, policy.walk) &&
    !(cancels && greedy.plan.cost.muls === 0)
  ) {
    const { plan, draft } = greedy;
    found.push(polish(query, plan, isExact(domain) ? plan.graph() : draft, policy.walk));
  }
  if (cancels) {
    const { measures } = pick();
    const further = byCancellingOnce(query, pick());
    found.push(...further.filter((other) => dominates(other.measures, measures)));
  }
  return [...new Set([pick(), ...found])];
}

/** A walk that cannot visit every operation ten times is not worth starting. */
export function isWorthWalking({ measures }: Polished, { steps }: Walk): boolean {
  return steps > 10 * operations(measures);
}

function shortlist(plans: readonly Plan[], price: (plan: Plan) => number): Plan[] {
  const ranked = plans.toSorted((a, b) => price(a) - price(b));
  const affordable = Math.floor(SHORTLIST_OPERATIONS / (operations(ranked[0]!.cost) + 1));
  return ranked.slice(0, Math.max(1, Math.min(SHORTLIST, affordable)));
}

/** Polishes the plans on either side of the budget. Polishing moves them, so it walks outwards. */
function around(
  plans: readonly Plan[],
  budget: number,
  rough: (plan: Plan) => Polished,
): Polished[] {
  const ranked = plans.toSorted((a, b) => a.cost.muls - b.cost.muls);
  const start = Math.max(
    0,
    ranked.findLastIndex((plan) => plan.cost.muls <= budget),
  );
  const patience = operations(ranked[start]!.cost) * SHORTLIST < SHORTLIST_OPERATIONS ? 3 : 1;
  const found: Polished[] = [];
  const fits = (plan: Plan): boolean => found[found.push(rough(plan)) - 1]!.measures.muls <= budget;
  for (let i = start, hits = 0; i >= 0 && hits < patience; i--) if (fits(ranked[i]!)) hits++;
  for (let i = start + 1, misses = 0; i < ranked.length && misses < patience; i++) {
    if (!fits(ranked[i]!)) misses++;
  }
  return found;
}

/** The cheapest within the tolerance or, if none is, within twice the least error. */
function cheapest(found: readonly Polished[], tolerance: number): Polished {
  const ranked = found.toSorted((a, b) => a.price - b.price);
  if (tolerance === Infinity) return ranked[0]!;
  const within = (bound: number): Polished | undefined => ranked.find((s) => s.error()! <= bound);
  return within(tolerance) ?? within(2 * Math.min(...ranked.map((s) => s.error()!))) ?? ranked[0]!;
}
