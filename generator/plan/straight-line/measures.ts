import { operations, type Cost } from "../../graph/count.ts";
import type { Aim } from "../../model/request.ts";
import { isExact, type Domain } from "../../program/ports.ts";

/** What a graph costs on the data path. */
export interface Measures extends Cost {
  /** Its operations, less the multiplications that fuse into an addition. */
  readonly instructions: number;
}

export function isTimed({ minimize = "time", maxMuls }: Aim): boolean {
  return minimize === "time" && maxMuls === undefined;
}

export function fuses({ fma }: Aim, domain: Domain): boolean {
  return fma === true && !isExact(domain);
}

/** For `fusionsOf`. A product that fuses into two sums is done twice, which these aims forbid. */
export function mostFusedUses({ minimize, maxMuls }: Aim): number {
  return maxMuls !== undefined || minimize === "muls" || minimize === "products" ? 1 : Infinity;
}

/** What an objective counts, and then what settles its ties. */
function measure({ minimize, maxMuls }: Aim, cost: Measures): number[] {
  const { adds, muls, products, instructions } = cost;
  if (maxMuls !== undefined) return [Math.max(muls, maxMuls), adds, muls];
  if (minimize === "adds") return [adds, instructions, muls];
  if (minimize === "muls") return [muls, adds];
  return [minimize === "products" ? products : 0, instructions, operations(cost)];
}

/** The items from best to worst on the aim's own measure. Equals keep their order. */
export function rankedFor<T extends { readonly measures: Measures }>(
  aim: Aim,
  items: readonly T[],
): T[] {
  return items.toSorted((a, b) => {
    const [ours, theirs] = [measure(aim, a.measures), measure(aim, b.measures)];
    return ours.map((value, i) => value - theirs[i]!).find((gap) => gap !== 0) ?? 0;
  });
}
