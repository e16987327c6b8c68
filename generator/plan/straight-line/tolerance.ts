import { allowedError } from "../../model/accuracy.ts";
import { isExact } from "../../program/ports.ts";
import type { Query, Polished } from "./polish.ts";

/** Interpolation magnifies rounding, and a walk can lose a million times more for one operation. */
const MOST_LOSS = 4;

/**
 * The first of the ranked entries that rounds no more than the request allows, or than the
 * objective's own favourite does.
 */
export function firstAccurate(
  { aim, domain, task }: Query,
  ranked: readonly Polished[],
  favourite?: Polished,
): Polished {
  if (isExact(domain)) return ranked[0]!;
  const allowed = allowedError(aim, domain, task);
  const first = ranked.find(
    (entry) =>
      entry === favourite ||
      entry.error()! <= allowed ||
      entry.error()! <= (favourite?.error() ?? Infinity),
  )!;
  if (aim.minimize !== "products" || first.measures.products === 0) return first;

  const equals = ranked.filter(({ measures }) => measures.products === first.measures.products);
  const tolerance = Math.max(
    allowedError({ ...aim, minimize: "ops", at: undefined, form: undefined }, domain, task),
    Math.min(allowed, MOST_LOSS * Math.min(...equals.map((entry) => entry.error()!))),
  );
  return equals.find((entry) => entry.error()! <= tolerance) ?? first;
}
