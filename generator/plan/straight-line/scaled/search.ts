import type { Scalar } from "../../../algebra/scalar.ts";
import { lazy, remember } from "../../../arrays.ts";
import type { Operand } from "../../../graph/builder.ts";
import { count } from "../../../graph/count.ts";
import type { Graph } from "../../../graph/graph.ts";
import { keyOf, type Problem, type Step } from "../../../model/problem.ts";
import { fewestOperations, noWorseThan, type End } from "../../../optimize/goal.ts";
import { optimize } from "../../../optimize/index.ts";
import { pareto } from "../pareto.ts";
import { Search, type Plan } from "../search.ts";
import { callsAtEnd, isSymmetric, opposite } from "./ends.ts";
import { axesOf, nestAxes } from "./nest.ts";
import { scalesOf, withScales } from "./scales.ts";

/** A problem whose constants at one end cost nothing. */
interface Loose extends Problem {
  readonly plain: Problem;
  readonly end: End;
  /** Whether its transpose is left out, because it is being solved as one. */
  readonly turned: boolean;
}

/** A plan whose cost is that of `bare`, its graph without the scales. */
interface Discounted extends Plan {
  readonly bare: Graph;
  readonly scales: readonly Scalar[];
}

/** About how many plans a front keeps. Each must be optimised to learn its cost. */
const WIDTH = 8;

/** How many plans of an axis are nested: those with the fewest multiplications. */
const NESTED = 3;

export function loosen(plain: Problem, end: End, turned = false): Loose {
  return { ...plain, key: `${keyOf(plain)} up to its ${end} ${turned}`, plain, end, turned };
}

/**
 * The search for `--scaled`. The freedom at one end passes to the calls whose values reach that
 * end unmixed, and so down the tree: a DCT-II's halves, and the rows and columns of a grid.
 * Every plan still computes its problem exactly. Only its cost leaves the scales out.
 */
export class ScaledSearch extends Search {
  private readonly looseFronts = new Map<string, Discounted[]>();

  constructor(private readonly plainSearch: Search) {
    super(plainSearch.policy);
  }

  override front(problem: Problem | Loose): Plan[] {
    return "plain" in problem ? this.looseFront(problem) : this.plainSearch.front(problem);
  }

  private looseFront(problem: Loose): Discounted[] {
    return remember(this.looseFronts, keyOf(problem), () => {
      const { plain, end } = problem;
      const plans = [...this.stepsOf(problem), ...this.nested(problem)].flatMap((step, i) =>
        // Verbatim, because the plain polish would spread the scales back into the graph.
        super.front({
          ...plain,
          key: `${keyOf(problem)} ${i}`,
          verbatim: true,
          steps: () => [step],
        }),
      );
      const all = [...this.plainSearch.front(plain), ...plans];
      const discounted = all.map((plan) => this.discount(plan, end));
      return pareto(discounted, (plan) => this.policy.axes(plan.cost), WIDTH);
    });
  }

  /** For a problem that is rows and then columns of a grid: the two axes nested. */
  private nested({ plain, end }: Loose): Step[] {
    const [grid] = this.plainSearch.front(plain);
    const axes = grid && axesOf(grid);
    if (!axes) return [];
    const [across, down] = axes.map((axis) => this.looseFront(loosen(axis, end)));
    return across!.slice(0, NESTED).map((rows, i) => {
      const columns = down![i] ?? down!.at(-1)!;
      const run = nestAxes(rows.bare, columns.bare);
      const scales = columns.scales.flatMap((by) => rows.scales.map((other) => by.mul(other)));
      return {
        formula: "additions along both axes, their multiplications merged, and additions again",
        run(g, x, solve) {
          const scaled = (v: readonly Operand[]): Operand[] =>
            v.map((value, k) => g.scale(scales[k]!, value));
          return end === "inputs" ? run(g, scaled(x), solve) : scaled(run(g, x, solve));
        },
      };
    });
  }

  private stepsOf({ plain, end, turned }: Loose): Step[] {
    const [best] = this.plainSearch.front(plain).slice(-1);
    if (!best) return [];
    // A step whose floor is far above a known plan would be built only to lose.
    const hopeful = ({ floor }: Step): boolean => !floor || floor.adds <= 2 * best.cost.adds;
    const steps = plain
      .steps(this.plainSearch)
      .filter(hopeful)
      .map((step) => passedOn(plain, step, end));
    if (turned || plain.steps(this.plainSearch).length < 2 || !isSymmetric(best.graph()))
      return steps;
    const run: Step["run"] = (_g, x, solve) =>
      solve(loosen(plain, opposite(end), true), x, "transposed");
    return [...steps, { formula: "its own transpose", run }];
  }

  private discount(plan: Plan, end: End): Discounted {
    const exact = plan.graph();
    const goal = { ...this.policy.goal, price: fewestOperations.price, loose: end };
    const loose = optimize(exact, noWorseThan(count(exact), goal));
    const scales = scalesOf(loose, exact, end);
    const graph = lazy(() => withScales(loose, scales, end));
    return { ...plan, cost: count(loose), graph, bare: loose, scales };
  }
}

function passedOn(problem: Problem, step: Step, end: End): Step {
  const atEnd = callsAtEnd(problem, step, end);
  return {
    ...step,
    run(g, x, solve) {
      let call = 0;
      return step.run(g, x, (child, inputs, how) =>
        solve(atEnd[call++] ? loosen(child, how ? opposite(end) : end) : child, inputs, how),
      );
    },
  };
}

const searches = new Map<Search, ScaledSearch>();

export function scaledSearchFor(search: Search): ScaledSearch {
  return remember(searches, search, () => new ScaledSearch(search));
}
