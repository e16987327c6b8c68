import { type Tradeoff, tradeoffs } from "../plan/tradeoffs.ts";
import { flagOf } from "../request/options.ts";
import type { Order } from "../request/order.ts";
import { routineOf } from "./explanation.ts";
import { publishedFor } from "./published.ts";

/** A larger kernel's front takes minutes, since each of its points is generated. */
export const MOST_OPERATIONS_TO_TRADE = 10_000;

/** One function's trade-off. It is also tried at the multiplications of each published count. */
export function frontOf(
  { job, kernel }: Order,
  name: string,
  progress: (note: string) => void,
): Tradeoff[] {
  const index = Math.max(0, kernel.routines.indexOf(routineOf(kernel, name)));
  const budgets = publishedFor(job).flatMap(({ routine, muls }) => (routine === index ? muls : []));
  const points = tradeoffs(job, kernel, index, budgets, (options) =>
    progress(`${name}: searching the trade-off, at ${flagsOf(options)}`),
  );
  // The search is of one channel, and a function's counts are of all.
  const channels = kernel.routines[index]!.channels?.count ?? 1;
  return points.map((point) => ({
    ...point,
    adds: channels * point.adds,
    muls: channels * point.muls,
  }));
}

export function flagsOf(options: Tradeoff["options"]): string {
  return Object.entries(options)
    .map(([option, value]) => `${flagOf(option)} ${value}`)
    .join(" ");
}
