import { remember, times } from "../../arrays.ts";
import { RequestError } from "../../errors.ts";
import { operations } from "../../graph/count.ts";
import { constantsOf } from "../../graph/graph.ts";
import { keyOf } from "../../model/problem.ts";
import type { Aim } from "../../model/request.ts";
import { optimize } from "../../optimize/index.ts";
import { byCancelling } from "./cancelling.ts";
import { rankedFor } from "./measures.ts";
import { aroundRepeatedPart } from "./parts.ts";
import { policyOf } from "./policy.ts";
import { goalOf, polish, type Query, type Polished } from "./polish.ts";
import { isWorthWalking, pursue } from "./pursue.ts";
import { firstAccurate } from "./tolerance.ts";

// The random walk is a matter of luck, so a search for the fewest additions may miss a graph that
// a search for the fewest operations finds. To keep one objective from losing to another on its
// own measure, all of them are searched for, and each takes the best of all the results.

/** An objective, or a budget. */
type Criterion = Pick<Aim, "minimize" | "maxMuls">;

const COUNTED: readonly Criterion[] = [
  { minimize: "ops" },
  { minimize: "adds" },
  { minimize: "muls" },
];

/** For a larger graph, the default and `products` take too long to run only to share their results. */
const MOST_OPERATIONS_SHARED = 10_000;

/** Up to this size, some values of `--max-muls` are searched too, and the best graphs walk again. */
const MOST_OPERATIONS_REFINED = 700;

/** With more distinct fractions than this, a walk is too slow to repeat: it keeps making new ones. */
const MOST_FRACTIONS = 10;

/** How many values of `--max-muls` share their results. Any other is searched only when asked for. */
const BUDGETS = 6;

/** A budget too large to matter. All such budgets take the same walk, so one stands for them. */
const NO_BUDGET = 2 ** 30;

/** The most times that the best graph walks again, for as long as it gains. */
const MOST_EXTRA_WALKS = 3;

/** All that the objectives find for one task. */
export class Contest {
  private readonly pursued = new Map<string, Polished[]>();
  private results?: Polished[];

  constructor(private readonly query: Query) {}

  /** The best for this objective, of what it finds on its own and what the others do. */
  best(objective: Criterion): Polished {
    const isLinear = (): boolean =>
      this.pursueIfPossible({ minimize: "ops" })[0]?.measures.products === 0;
    if (objective.minimize === "products" && isLinear()) return this.best({ minimize: "ops" });
    const own = this.pursue(objective);
    // A budget applies only to the first routine. And in a very large graph, what the objectives
    // find is too far from any given budget to help it.
    const alone =
      objective.maxMuls !== undefined &&
      (this.query.task.secondary || operations(own[0]!.measures) > MOST_OPERATIONS_SHARED);
    return this.bestOf(objective, alone ? own : [...own, ...(this.results ??= this.searchAll())]);
  }

  private bestOf(objective: Criterion, results: readonly Polished[]): Polished {
    const ranked = rankedFor(objective, results);
    return firstAccurate(this.queryFor(objective), ranked, this.pursueIfPossible(objective)[0]);
  }

  private searchAll(): Polished[] {
    const results = COUNTED.flatMap((objective) => this.pursueIfPossible(objective));
    if (results.length === 0) return results;
    const size = operations(rankedFor({ minimize: "ops" }, results)[0]!.measures);
    if (size > MOST_OPERATIONS_SHARED) return results;
    results.push(...this.pursueIfPossible({ minimize: "time" }));
    if (results.some(({ measures }) => measures.products > 0))
      results.push(...this.pursueIfPossible({ minimize: "products" }));
    const { aim, domain } = this.query;
    if (size > MOST_OPERATIONS_REFINED || !isWorthWalking(results[0]!, policyOf(aim, domain).walk))
      return results;

    const leanest = this.bestOf({ minimize: "ops" }, results);
    const fractions = [...constantsOf(leanest.draft)].filter((by) => by.exact);
    if (fractions.length > MOST_FRACTIONS) return results;
    results.push(...byCancelling(this.queryFor({ minimize: "ops" }), leanest));
    const greedy = results.filter(({ walked }) => !walked);
    for (const objective of COUNTED) results.push(...this.byParts(objective));
    // If no walk has beaten the greedy passes so far, further walks are unlikely to.
    const gains = (objective: Criterion): boolean => {
      const [best] = rankedFor(objective, [...greedy, ...results]);
      return !greedy.includes(best!);
    };
    if (!COUNTED.some(gains)) return results;

    results.push(...this.pursue({ maxMuls: NO_BUDGET }));
    for (const maxMuls of this.budgets(results))
      results.push(...this.pursue({ maxMuls }), ...this.byParts({ maxMuls }));
    for (const objective of COUNTED) this.walkAgain(objective, results);
    return results;
  }

  /** Evenly spaced, from the fewest multiplications to those of the fewest additions. */
  private budgets(results: readonly Polished[]): number[] {
    const least = this.bestOf({ minimize: "muls" }, results).measures.muls;
    const span = this.bestOf({ minimize: "adds" }, results).measures.muls - least;
    const steps = Math.min(BUDGETS, span);
    return times(steps, (i) => least + Math.round((span * (i + 1)) / steps));
  }

  private pursue(objective: Criterion): Polished[] {
    const key = `${objective.maxMuls ?? objective.minimize}`;
    return remember(this.pursued, key, () => pursue(this.queryFor(objective)));
  }

  /** A forced method, or the limit on size, may leave one objective with no plan. */
  private pursueIfPossible(objective: Criterion): Polished[] {
    try {
      return this.pursue(objective);
    } catch (error) {
      if (error instanceof RequestError) return [];
      throw error;
    }
  }

  /** Improves a part that the plan repeats, once, and rebuilds the plan around it. */
  private byParts(objective: Criterion): Polished[] {
    const query = this.queryFor(objective);
    const { walk } = policyOf(query.aim, query.domain);
    return this.pursueIfPossible(objective)
      .slice(0, 1)
      .flatMap(({ plan }) => {
        const start = aroundRepeatedPart(plan, (part, copies) => {
          const spare = Math.floor(((objective.maxMuls ?? 0) - plan.cost.muls) / copies);
          const maxMuls = objective.maxMuls === undefined ? undefined : part.cost.muls + spare;
          const goal = goalOf(this.queryFor({ ...objective, maxMuls }));
          return optimize(part.graph(), { ...goal, loose: undefined }, walk);
        });
        return start ? [polish(query, plan, start, { ...walk, steps: 0 })] : [];
      });
  }

  /** New walks from the best graph so far, until one gains nothing. */
  private walkAgain(objective: Criterion, results: Polished[]): void {
    const query = this.queryFor(objective);
    const { walk } = policyOf(query.aim, query.domain);
    for (let round = 1, gained = true; gained && round <= MOST_EXTRA_WALKS; round++) {
      const { plan, draft } = this.bestOf(objective, results);
      results.push(polish(query, plan, draft, { ...walk, seed: walk.seed + 1000 * round }));
      gained = this.bestOf(objective, results) === results.at(-1);
    }
  }

  private queryFor({ minimize, maxMuls }: Criterion): Query {
    return { ...this.query, aim: { ...this.query.aim, minimize, maxMuls } };
  }
}

/** How many contests are kept: enough for the routines of one kernel. */
const KEPT = 4;
const contests = new Map<string, Contest>();

/** The contest for this task. The last few are kept, so that objectives share their work. */
export function contestFor(query: Query): Contest {
  const { aim, domain, task } = query;
  const key = JSON.stringify([
    policyOf({ ...aim, minimize: "products", maxMuls: undefined }, domain).key,
    [aim.method, aim.fma, domain.type, domain.inFloats, domain.period],
    [task.name, task.scaled, task.secondary, task.rivals, task.deviation, keyOf(task.problem())],
  ]);
  const contest = remember(contests, key, () => new Contest(query));
  if (contests.size > KEPT) contests.delete(contests.keys().next().value!);
  return contest;
}
