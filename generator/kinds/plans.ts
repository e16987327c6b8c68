import type { Kernel } from "../model/kernel.ts";
import type { Job } from "../model/request.ts";
import { bilinear } from "./bilinear.ts";
import { form } from "./form.ts";
import { worksInPlace } from "./in-place.ts";
import { kernelOf } from "./index.ts";
import { matrix } from "./matrix.ts";

const MOST_POINTS_WITHOUT_PLAN = 64;

/**
 * Whether a job's functions in C take a plan. Only the kind, the size and the target decide, so that a better
 * algorithm never changes a signature.
 */
export function takesPlan(job: Job): boolean {
  if ([bilinear, matrix, form].some(({ name }) => name === job.kind)) return false;
  if (worksInPlace(job)) return false;
  const [{ inputs }] = kernelOf(job).routines as [Kernel["routines"][number]];
  return inputs.some(({ length }) => length > MOST_POINTS_WITHOUT_PLAN);
}
