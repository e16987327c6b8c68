import { times } from "../arrays.ts";
import { RequestError } from "../errors.ts";
import type { Counts } from "../graph/count.ts";
import type { Kernel } from "../model/kernel.ts";
import type { Job } from "../model/request.ts";
import { isFixed } from "../program/ports.ts";
import { choose, type Solution } from "./straight-line/choose.ts";
import { methodsOf } from "./straight-line/formula.ts";
import { pareto } from "./straight-line/pareto.ts";

/** A point of the front: what the first function costs under these options. */
export interface Tradeoff extends Counts {
  readonly options: Pick<Job, "minimize" | "maxMuls">;
  readonly methods: readonly string[];
  readonly error?: number;
}

/** How many budgets are tried between the two ends. */
const BETWEEN = 6;

/**
 * Additions against multiplications, fewest multiplications first. Each point is generated.
 * `budgets` are numbers of multiplications to try, besides some that are evenly spaced.
 */
export function tradeoffs(
  job: Job,
  kernel: Kernel,
  routine = 0,
  budgets: readonly number[] = [],
  onTry?: (options: Tradeoff["options"]) => void,
): Tradeoff[] {
  if (isFixed(kernel.type))
    throw new RequestError("its errors are known only for floats. Explain it with --type f32");
  const at = (options: Tradeoff["options"]): Tradeoff => {
    onTry?.(options);
    const asked = { ...job, minimize: undefined, maxMuls: undefined, ...options };
    const { counts, plan, error }: Solution = choose(asked, kernel, kernel.routines[routine]!);
    return {
      adds: counts.adds,
      muls: counts.muls,
      options,
      methods: methodsOf(plan),
      error: error(),
    };
  };
  const points = (["muls", "ops", "adds"] as const).map((minimize) => at({ minimize }));
  // --max-muls counts only the first function.
  if (routine > 0) return pareto(points, (point) => point);
  const [least, most] = [points[0]!.muls, points[2]!.muls];
  const stride = Math.ceil((most - least) / (BETWEEN + 1));
  const spaced = times(BETWEEN, (i) => least + (i + 1) * stride);
  for (const maxMuls of new Set([...spaced, ...budgets]))
    if (least < maxMuls && maxMuls < most) points.push(at({ maxMuls }));
  return pareto(points, (point) => point);
}
