import { hasResidue } from "../../algebra/modular.ts";
import type { Scalar } from "../../algebra/scalar.ts";
import type { Cost } from "../../graph/count.ts";
import type { Policy } from "../../model/problem.ts";
import type { Aim, Job } from "../../model/request.ts";
import { chainLength } from "../../optimize/chains.ts";
import * as goals from "../../optimize/goal.ts";
import { isExact, type Domain } from "../../program/ports.ts";
import { ARITHMETIC, type Arithmetic } from "../machines.ts";

const DEFAULT_EFFORT = 20;
const STEPS_PER_EFFORT = 1000;

/** One product outweighs this many operations, which is more than any form spends to save one. */
const PRODUCT_WEIGHT = 2 ** 14;

/** Fewest products of data with data, then fewest operations. */
export const fewestProducts: goals.Goal = {
  ...goals.fewestOperations,
  price: (t) => PRODUCT_WEIGHT * t.products + goals.fewestOperations.price(t),
};

/** Taps that are built in turn every product into a multiplication by a constant. */
type Asked = Aim & Pick<Job, "taps">;

export function policyOf(aim: Asked, domain: Domain): Policy {
  const [{ type, modulus }, rounds] = [domain, !isExact(domain)];
  const timed = (aim.minimize ?? "time") === "time" && aim.maxMuls === undefined;
  const forms = formsOf(aim, domain, timed);
  const countsProducts = forms === "fewest";
  const { product, scale, division } = arithmeticOf(domain, forms);

  // A ring is asked to divide only when the user chooses a method or a form that does.
  const divides = type !== "ring" || aim.method !== undefined || aim.bilinear !== undefined;
  const allows = (by: Scalar): boolean => {
    if (modulus !== undefined) return hasResidue(by, modulus);
    return rounds || (divides ? by.exact : by.isInteger);
  };
  const surcharge = (by: Scalar): number => {
    if (!allows(by)) return goals.FORBIDDEN;
    if (rounds || modulus !== undefined) return goals.awkwardness(by);
    const isShift = forms === "fastest" && by.num === 1n && (by.den & (by.den - 1n)) === 0n;
    if (!by.isInteger && !isShift) return division;
    return type === "ring" ? Math.min(chainLength(by), 64) - 1 : goals.awkwardness(by);
  };

  const time = (t: goals.Tally): number =>
    goals.fewestOperations.price(t) +
    (product - 1) * t.products +
    (scale - 1) * (t.muls - t.products - t.doublings);
  const price = timed ? time : (countsProducts ? fewestProducts : objective(aim)).price;
  const [steps, seed] = [(aim.effort ?? DEFAULT_EFFORT) * STEPS_PER_EFFORT, aim.seed ?? 0];
  return {
    key: [rounds ? "real" : `${type} ${modulus ?? ""}`, divides, timed, forms, steps, seed].join(),
    goal: { price, surcharge },
    allows,
    axes: (cost) =>
      countsProducts || (timed && scale < product)
        ? {
            adds: cost.adds + (countsProducts ? 1 : scale) * (cost.muls - cost.products),
            muls: cost.products,
          }
        : cost,
    careful: timed && rounds,
    narrow: timed || countsProducts,
    rounds,
    forms,
    walk: { steps, seed, patience: steps * patienceOf(domain, timed, forms) },
  };
}

/** By default only big integers repay the additions that a derived form spends. */
function formsOf(aim: Asked, { type, modulus, period }: Domain, timed: boolean): Policy["forms"] {
  const hasProducts = !period && !aim.taps;
  if (aim.minimize === "products" && aim.maxMuls === undefined && hasProducts) return "fewest";
  if (!timed) return "short";
  const isBig = type === "bigint" && modulus === undefined;
  return isBig && hasProducts && !aim.method ? "fastest" : "stored";
}

/** The share of its steps that a walk may take without a gain before it gives up. */
function patienceOf({ period }: Domain, timed: boolean, forms: Policy["forms"]): number {
  // Products of big integers take so long that the last few additions do not matter.
  if (forms === "fastest") return 1 / 16;
  if (!period) return 1;
  // A transform that does not improve early seldom improves at all.
  return timed ? 1 / 4 : 1 / 2;
}

function arithmeticOf(domain: Domain, forms: Policy["forms"]): Arithmetic {
  if (!isExact(domain)) return ARITHMETIC.floats;
  if (domain.modulus !== undefined)
    return domain.type === "f64" ? ARITHMETIC.residuesInDoubles : ARITHMETIC.otherResidues;
  return forms === "fastest" ? ARITHMETIC.bigIntegers : ARITHMETIC.rings;
}

function objective({ minimize, maxMuls }: Aim): goals.Goal {
  if (maxMuls !== undefined) return goals.withinBudget(maxMuls);
  if (minimize === "adds") return goals.fewestAdditions;
  return minimize === "muls" ? goals.fewestMultiplications : goals.fewestOperations;
}

/** The policy for the parts of a search for the fewest products that multiply only by constants. */
export function withoutProducts(policy: Policy): Policy {
  const goal = { ...policy.goal, price: goals.fewestOperations.price };
  return { ...policy, key: `${policy.key} linear`, goal, axes: (cost) => cost, forms: "stored" };
}

/** The price of a plan that has not been built yet. */
export function estimate(cost: Cost, { goal }: Policy): number {
  return goal.price({ ...cost, doublings: 0, surcharge: 0 });
}
