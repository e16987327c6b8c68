import { chunk, groupBy, lazy, remember } from "../../arrays.ts";
import { build } from "../../graph/builder.ts";
import { count, operations, type Cost, type Counts } from "../../graph/count.ts";
import type { Graph } from "../../graph/graph.ts";
import { onDataPath } from "../../graph/prepared.ts";
import { transpose } from "../../graph/transpose.ts";
import { LIMITS } from "../../limits.ts";
import { keyOf, type Context, type Policy, type Problem, type Step } from "../../model/problem.ts";
import { fewestOperations, noWorseThan } from "../../optimize/goal.ts";
import { optimize } from "../../optimize/index.ts";
import { dominates, pareto } from "./pareto.ts";
import { withoutProducts } from "./policy.ts";
import { mayReplace, isClearlyBetter, worthKeeping } from "./pruning.ts";
import { sketch, type Hole } from "./sketch.ts";

/** A tree of steps that solves a problem. */
export interface Plan {
  readonly problem: Problem;
  readonly step: Step;
  /** One for each call that the step makes, in order. */
  readonly children: readonly Plan[];
  /** On the data path. For a large plan it is the sum of its parts, which polishing may lower. */
  readonly cost: Cost;
  /** Some step in it runs a derived form. */
  readonly derived?: boolean;
  graph(): Graph;
}

/** Plans up to this many operations are polished before they compete. */
const POLISHED = 350;

/** Plans up to this many are built and counted, where pruning makes their sum too high. */
const MEASURED = 6000;

/** Calls to one problem fall into this many lots, each of which may take another plan. */
const LOTS = 3;

/** Dynamic programming over problems, keeping for each the front of additions and multiplications. */
export class Search implements Context {
  private readonly fronts = new Map<string, Plan[]>();
  /** Plans of stored forms that a derived one keeps off the front: see `mayReplace`. */
  private readonly reserves = new Map<string, Plan[]>();
  /** The keys of problems that lost a step to the limit on operations. */
  readonly overflowed = new Set<string>();

  constructor(readonly policy: Policy) {}

  /** Fewest multiplications first. Empty if no step applies. */
  front(problem: Problem): Plan[] {
    return remember(this.fronts, keyOf(problem), () => {
      const plans = this.plans(problem);
      const contenders = plans.filter(
        (plan) => !plans.some((rival) => isClearlyBetter(rival, plan, this.policy)),
      );
      const kept = worthKeeping(
        contenders.map((plan) => this.polish(plan)),
        this.policy,
      );
      const front = pareto(kept, (plan) => this.policy.axes(plan.cost));
      this.reserves.set(
        keyOf(problem),
        kept.filter((plan) => !front.includes(plan)),
      );
      return front;
    });
  }

  readonly solutions = (problem: Problem): Graph[] =>
    this.withReserves(problem)
      .filter((plan) => mayReplace(plan, {}, this.policy))
      .map((plan) => plan.graph());

  private withReserves(problem: Problem): Plan[] {
    const [front, reserves] = [this.front(problem), this.reserves.get(keyOf(problem))];
    return reserves?.length
      ? [...front, ...reserves].sort((a, b) => a.cost.muls - b.cost.muls)
      : front;
  }

  private plans(problem: Problem): Plan[] {
    const plans: Plan[] = [];
    const beats = ({ cost }: Plan, floor: Counts): boolean =>
      this.policy.careful ? operations(cost) < floor.adds + floor.muls / 2 : dominates(cost, floor);
    const steps = problem.steps(this);
    const minimal = steps.filter((step) => step.minimal && this.policy.forms === "fewest");
    for (const step of minimal.length > 0 ? minimal : steps) {
      const { lossy, floor } = step;
      if (
        (lossy && this.policy.careful) ||
        (floor && plans.some((plan) => mayReplace(plan, step, this.policy) && beats(plan, floor)))
      )
        continue;
      if (floor && operations(floor) > LIMITS.straightLineOperations)
        this.overflowed.add(keyOf(problem));
      else plans.push(...this.expand(problem, step));
    }
    return plans;
  }

  /** The best ways to fill the holes of one step. */
  private expand(problem: Problem, step: Step): Plan[] {
    const { calls, overhead, constants, prunable } = sketch(problem, step);
    if (!constants.every(this.policy.allows)) return [];

    let partials = [{ cost: overhead, picks: [] as Plan[], derived: step.derived }];
    const lots = lotsOf(calls);
    for (const lot of lots) {
      const options = this.options(lot[0]!);
      if (options.length === 0 && this.overflowed.has(keyOf(lot[0]!.problem)))
        this.overflowed.add(keyOf(problem));
      const sums = partials.flatMap(({ cost, picks, derived }) =>
        options.map((plan) => ({
          cost: charge(cost, plan, lot),
          picks: [...picks, plan],
          derived: derived || plan.derived,
        })),
      );
      partials = worthKeeping(sums, this.policy);
    }

    const lotOf = new Map(lots.flatMap((lot, i) => lot.map((call) => [call, i])));
    return partials.map(({ cost, picks, derived }) => {
      const children = calls.map((call) => picks[lotOf.get(call)!]!);
      const plan = {
        problem,
        step,
        children,
        cost,
        derived,
        graph: lazy(() => assemble(problem, step, children)),
      };
      return prunable && operations(cost) <= MEASURED ? measure(plan, plan.graph()) : plan;
    });
  }

  private options({ problem, free, linear }: Hole): Plan[] {
    // Products by constants are no dearer than other operations, so another search must find these.
    if (linear && this.policy.forms === "fewest") {
      const plans = searchFor(withoutProducts(this.policy)).front(problem);
      return plans.map((plan) => ({ ...plan, cost: { ...plan.cost, products: 0 } }));
    }
    const front = this.withReserves(problem);
    if (!free) return front;
    return front.toSorted((a, b) => operations(a.cost) - operations(b.cost)).slice(0, 1);
  }

  private polish(plan: Plan): Plan {
    const { problem, step, cost } = plan;
    if (problem.known || problem.verbatim || step.formula === "" || operations(cost) > POLISHED)
      return plan;
    const goal = { ...this.policy.goal, price: fewestOperations.price };
    return measure(plan, optimize(plan.graph(), noWorseThan(count(plan.graph()), goal)));
  }
}

function lotsOf(calls: readonly Hole[]): Hole[][] {
  const alike = groupBy(calls, (call) => `${call.free} ${call.transposed} ${keyOf(call.problem)}`);
  return [...alike.values()].flatMap((group) => chunk(group, Math.ceil(group.length / LOTS)));
}

function charge(cost: Cost, { problem, cost: each }: Plan, lot: readonly Hole[]): Cost {
  const n = lot[0]!.free ? 0 : lot.length;
  // Transposing adds outputs − inputs additions, which would be too few for a matrix with empty columns.
  const adds = Math.max(0, each.adds + (lot[0]!.transposed ? problem.outputs - problem.inputs : 0));
  return {
    adds: cost.adds + n * adds,
    muls: cost.muls + n * each.muls,
    products: cost.products + n * each.products,
  };
}

export function assemble(problem: Problem, step: Step, children: readonly Plan[]): Graph {
  const transposes = new Map<Plan, Graph>();
  let next = 0;
  return build(problem.inputs, (g, x) =>
    step.run(g, x, (_child, inputs, how) => {
      const plan = children[next++]!;
      return g.inline(
        how ? remember(transposes, plan, () => transpose(plan.graph())) : plan.graph(),
        inputs,
      );
    }),
  );
}

function measure(plan: Plan, graph: Graph): Plan {
  return {
    ...plan,
    cost: count(graph, onDataPath(graph, plan.problem.known ?? 0)),
    graph: () => graph,
  };
}

const searches = new Map<string, Search>();

/** The search for this policy. It is kept, so that kernels share the work on their common parts. */
export function searchFor(policy: Policy): Search {
  return remember(searches, policy.key, () => new Search(policy));
}
