import { ratioOf } from "../algorithms/filter/phases.ts";
import { RequestError } from "../errors.ts";
import { LIMITS } from "../limits.ts";
import { grouped } from "../messages.ts";
import type { Job } from "../model/request.ts";
import { isFixed } from "../program/ports.ts";

/** The most that either side of a change of rate may be, in its lowest terms. */
const MOST_FACTOR = 8192;

/** Refuses a filter that makes no sense, or is too large to be checked. */
export function checkFilter(job: Job): void {
  const [taps, { type = "f64", channels = 1, complex, up, down }] = [job.shape[0]!, job];
  if (taps > LIMITS.taps)
    refuse(
      `fir takes up to ${grouped(LIMITS.taps)} taps, not ${grouped(taps)}. For a longer filter, use conv.`,
    );
  if (taps * channels > 2 * LIMITS.taps)
    refuse(
      `${channels} channels of ${grouped(taps)} taps are over the limit of ${grouped(2 * LIMITS.taps)} in all. Use one filter for each channel.`,
    );
  if (type !== "f64" && type !== "f32" && !isFixed(type))
    refuse(
      `fir filters samples that round, so it cannot be --type ${type}. Use f64, f32, q15 or q31, or conv for exact results.`,
    );
  if (!complex && job.taps?.some((tap) => !tap.isReal))
    refuse("--taps has complex values. Add --complex.");
  if (job.taps && job.taps.length !== taps)
    refuse(`--taps has ${job.taps.length} values, but this fir takes ${taps}. Leave the size out.`);
  if (up ?? down) checkRate(job, { up: up ?? 1, down: down ?? 1 });
}

function checkRate({ shape, method, channels = 1 }: Job, rate: { up: number; down: number }): void {
  const taps = shape[0]!;
  const { up, down, terms } = ratioOf({ taps, rate });
  if (method && method !== "direct")
    refuse(
      `--up and --down compute only the outputs that are kept, which --method ${method} cannot. Leave --method out.`,
    );
  if (Math.max(up, down) > MOST_FACTOR)
    refuse(
      `the ratio of the rates is ${up}/${down} in its lowest terms, and neither may pass ${grouped(MOST_FACTOR)}. Use a nearby ratio, or two filters in a row.`,
    );
  // It is checked on twice as many samples as one output takes.
  if ((4 * terms * terms * channels * up) / down > LIMITS.checkedOperations)
    refuse(
      `each output would take ${grouped(terms)} taps, which is too slow to be checked. Change the rate in several steps, with a shorter filter in each.`,
    );
}

function refuse(message: string): never {
  throw new RequestError(message);
}
