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
import { goalOf, polish, type Brief, type Polished } from "./polish.ts";
import { isWorthWalking, pursue } from "./pursue.ts";
import { firstAccurate } from "./rounding.ts";

// Each objective has its own luck with the random walk, so alone it would sometimes lose to
// another on its own measure. So all enter one contest, and each may take any entry. The entries
// are the same whichever objective asks.

/** An objective, or a budget. */
type Entrant = Pick<Aim, "minimize" | "maxMuls">;

const COUNTED: readonly Entrant[] = [
  { minimize: "ops" },
  { minimize: "adds" },
  { minimize: "muls" },
];

/** Above this many operations, the default and `products` take too long to run for others' sake. */
const LARGE = 10_000;

/** Up to this many operations, budgets are in the contest too, and its leaders walk again. */
const SMALL = 700;

/** Among more distinct fractions than this, a walk spends its time on reducing new ones. */
const MOST_FRACTIONS = 10;

/** The most budgets in the contest. Any other is pursued only when it is asked for. */
const BUDGETS = 6;

/** It stands for all the budgets that are too large to bind, which walk alike. */
const GENEROUS = 2 ** 30;

/** The most times that a leader walks again, for as long as it gains. */
const ENCORES = 3;

/** All that the objectives find for one task. */
export class Contest {
  private readonly pursued = new Map<string, Polished[]>();
  private entries?: Polished[];

  constructor(private readonly assignment: Brief) {}

  /** The best for this objective, of what it finds on its own and what the others do. */
  best(objective: Entrant): Polished {
    const isLinear = (): boolean => this.ifAble({ minimize: "ops" })[0]?.measures.products === 0;
    if (objective.minimize === "products" && isLinear()) return this.best({ minimize: "ops" });
    const own = this.pursue(objective);
    // A budget does not bind the other routines. And no objective comes near one among thousands.
    const alone =
      objective.maxMuls !== undefined &&
      (this.assignment.task.secondary || operations(own[0]!.measures) > LARGE);
    return this.leader(objective, alone ? own : [...own, ...(this.entries ??= this.gather())]);
  }

  private leader(objective: Entrant, entries: readonly Polished[]): Polished {
    const ranked = rankedFor(objective, entries);
    return firstAccurate(this.assignmentFor(objective), ranked, this.ifAble(objective)[0]);
  }

  private gather(): Polished[] {
    const entries = COUNTED.flatMap((objective) => this.ifAble(objective));
    if (entries.length === 0) return entries;
    const size = operations(rankedFor({ minimize: "ops" }, entries)[0]!.measures);
    if (size > LARGE) return entries;
    entries.push(...this.ifAble({ minimize: "time" }));
    if (entries.some(({ measures }) => measures.products > 0))
      entries.push(...this.ifAble({ minimize: "products" }));
    const { aim, domain } = this.assignment;
    if (size > SMALL || !isWorthWalking(entries[0]!, policyOf(aim, domain).walk)) return entries;

    const leanest = this.leader({ minimize: "ops" }, entries);
    const fractions = [...constantsOf(leanest.draft)].filter((by) => by.exact);
    if (fractions.length > MOST_FRACTIONS) return entries;
    entries.push(...byCancelling(this.assignmentFor({ minimize: "ops" }), leanest));
    const greedy = entries.filter(({ walked }) => !walked);
    for (const objective of COUNTED) entries.push(...this.byParts(objective));
    // Where no walk has gained, more of them seldom do.
    const gains = (objective: Entrant): boolean => {
      const [best] = rankedFor(objective, [...greedy, ...entries]);
      return !greedy.includes(best!);
    };
    if (!COUNTED.some(gains)) return entries;

    entries.push(...this.pursue({ maxMuls: GENEROUS }));
    for (const maxMuls of this.budgets(entries))
      entries.push(...this.pursue({ maxMuls }), ...this.byParts({ maxMuls }));
    for (const objective of COUNTED) this.encore(objective, entries);
    return entries;
  }

  /** Evenly spaced, from the fewest multiplications to those of the fewest additions. */
  private budgets(entries: readonly Polished[]): number[] {
    const least = this.leader({ minimize: "muls" }, entries).measures.muls;
    const span = this.leader({ minimize: "adds" }, entries).measures.muls - least;
    const rungs = Math.min(BUDGETS, span);
    return times(rungs, (i) => least + Math.round((span * (i + 1)) / rungs));
  }

  private pursue(objective: Entrant): Polished[] {
    const key = `${objective.maxMuls ?? objective.minimize}`;
    return remember(this.pursued, key, () => pursue(this.assignmentFor(objective)));
  }

  /** A forced method, or the limit on size, may leave one objective with no plan. */
  private ifAble(objective: Entrant): Polished[] {
    try {
      return this.pursue(objective);
    } catch (error) {
      if (error instanceof RequestError) return [];
      throw error;
    }
  }

  private byParts(objective: Entrant): Polished[] {
    const assignment = this.assignmentFor(objective);
    const { walk } = policyOf(assignment.aim, assignment.domain);
    return this.ifAble(objective)
      .slice(0, 1)
      .flatMap(({ plan }) => {
        const start = aroundRepeatedPart(plan, (part, copies) => {
          const spare = Math.floor(((objective.maxMuls ?? 0) - plan.cost.muls) / copies);
          const maxMuls = objective.maxMuls === undefined ? undefined : part.cost.muls + spare;
          const goal = goalOf(this.assignmentFor({ ...objective, maxMuls }));
          return optimize(part.graph(), { ...goal, loose: undefined }, walk);
        });
        return start ? [polish(assignment, plan, start, { ...walk, steps: 0 })] : [];
      });
  }

  private encore(objective: Entrant, entries: Polished[]): void {
    const assignment = this.assignmentFor(objective);
    const { walk } = policyOf(assignment.aim, assignment.domain);
    for (let round = 1, gained = true; gained && round <= ENCORES; round++) {
      const { plan, draft } = this.leader(objective, entries);
      entries.push(polish(assignment, plan, draft, { ...walk, seed: walk.seed + 1000 * round }));
      gained = this.leader(objective, entries) === entries.at(-1);
    }
  }

  private assignmentFor({ minimize, maxMuls }: Entrant): Brief {
    return { ...this.assignment, aim: { ...this.assignment.aim, minimize, maxMuls } };
  }
}

/** How many contests are kept: enough for the routines of one kernel. */
const KEPT = 4;
const contests = new Map<string, Contest>();

/** The contest for this task. The last few are kept, so that objectives share their work. */
export function contestFor(assignment: Brief): Contest {
  const { aim, domain, task } = assignment;
  const key = JSON.stringify([
    policyOf({ ...aim, minimize: "products", maxMuls: undefined }, domain).key,
    [aim.method, aim.fma, domain.type, domain.inFloats, domain.period],
    [task.name, task.scaled, task.secondary, task.rivals, task.deviation, keyOf(task.problem())],
  ]);
  const contest = remember(contests, key, () => new Contest(assignment));
  if (contests.size > KEPT) contests.delete(contests.keys().next().value!);
  return contest;
}
