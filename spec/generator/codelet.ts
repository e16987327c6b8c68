import { kernelOf } from "../../generator/kinds/index.ts";
import { choose } from "../../generator/plan/straight-line/choose.ts";

/** The optimised graph of a small job. Routine 1 is the inverse. */
export function codelet(job, routine = 0) {
  const kernel = kernelOf(job);
  return choose(job, kernel, kernel.routines[routine]).graph;
}
