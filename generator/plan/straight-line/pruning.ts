import { operations, type Cost } from "../../graph/count.ts";
import type { Policy } from "../../model/problem.ts";
import { dominates, pareto } from "./pareto.ts";
import { estimate } from "./policy.ts";

// Which of the plans for one problem the search keeps.

/** About how many plans a front keeps. */
const WIDTH = 16;

/** A narrow front keeps plans that cost at most this many times the cheapest. */
const NEAR = 1.06;

interface Origin {
  readonly derived?: boolean;
}

/** A plan, or the start of one. */
interface Rival extends Origin {
  readonly cost: Cost;
}

/**
 * Whether `rival` may push `plan` off a front. A wide front keeps only some of its plans, and a
 * larger problem may need just the one that is dropped to fit its budget. So there, a plan that uses
 * a derived form is added beside those that use stored forms, and never replaces one.
 */
export function mayReplace(rival: Origin, plan: Origin, { narrow }: Policy): boolean {
  return narrow || !rival.derived || plan.derived === true;
}

/** Whether `plan` would lose even after the most that polishing tends to save. */
export function isClearlyBetter(rival: Rival, plan: Rival, policy: Policy): boolean {
  const { adds, muls } = policy.axes(plan.cost);
  const beats = dominates(policy.axes(rival.cost), { adds: 0.98 * adds, muls: 0.92 * muls });
  return beats && operations(rival.cost) < operations(plan.cost) && mayReplace(rival, plan, policy);
}

export function worthKeeping<T extends Rival>(items: readonly T[], policy: Policy): T[] {
  const frontOf = (some: readonly T[]): T[] => pareto(some, ({ cost }) => policy.axes(cost), WIDTH);
  const front = frontOf(items);
  if (!policy.narrow) {
    const stored = items.filter(({ derived }) => !derived);
    if (stored.length === items.length) return front;
    return [...frontOf(stored), ...front.filter(({ derived }) => derived)];
  }
  const prices = front.map((item) => estimate(item.cost, policy));
  const cheapest = front[prices.indexOf(Math.min(...prices))];
  const near = front.filter((_, i) => prices[i]! <= NEAR * Math.min(...prices));
  // The two ends differ most from the cheapest, so they gain most where the estimates are off.
  return near.filter((item, i) => item === cheapest || i === 0 || i === near.length - 1);
}
