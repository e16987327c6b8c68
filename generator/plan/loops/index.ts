import { primeFactors, product } from "../../algebra/integers.ts";
import { convWindow } from "../../kinds/conv.ts";
import { chirpParameters } from "../../kinds/czt.ts";
import { logSize } from "../../kinds/common.ts";
import type { Kernel } from "../../kinds/kind.ts";
import type { Job } from "../../request/request.ts";

const ALWAYS_STRAIGHT = ["bilinear", "matrix", "form"];

/** Products in a convolution of 32 terms by 32, and of 64 by 64. */
const [SHORT, MEDIUM] = [32 * 32, 64 * 64];

/** Whether a job runs as loops over codelets, and not as one straight-line function. */
export function usesLoops(job: Job, kernel: Kernel): boolean {
  if (job.target === "wasm" || job.kind === "fir") return true;
  if (ALWAYS_STRAIGHT.includes(job.kind) || needsStraightLine(job)) return false;
  if (isConvolution(job)) {
    const { n, m } = convWindow(job);
    const isExact = kernel.type === "bigint" || kernel.type === "ring";
    if (Math.max(n, m) <= 32 || (isExact && !kernel.modulus)) return false;
    return n * m > (kernel.modulus || job.method ? MEDIUM : SHORT) || Math.max(n, m) > 256;
  }
  if (job.kind === "czt" || job.kind === "frft") {
    const [n, { m }] = [job.shape[0]!, chirpParameters(job)];
    // Off the unit circle chirps lose digits, so the definition is used for as long as it fits.
    if (conditionOf(job) > 3) return n * m > 6 * MEDIUM;
    return Math.max(n, m) > 32;
  }
  const points = product(job.shape);
  if (points <= 32 || points > 64) return points > 64;
  // From here to 64 points, loops win only on complex data, in two passes of small radices.
  const isComplex = ["fft", "twiddle", "gdft"].includes(job.kind) && job.shape.length === 1;
  const primes = new Set(primeFactors(points));
  const isSmooth = primes.size <= 2 && Math.max(...primes) <= 5;
  return isComplex && points >= 48 && isSmooth;
}

export function isConvolution({ kind }: Job): boolean {
  return ["conv", "cyclic", "negacyclic", "weighted"].includes(kind);
}

/** Whether the job asks for an objective or a method that loops do not have. */
export function needsStraightLine(job: Job): boolean {
  if ((job.minimize ?? "time") !== "time" || job.maxMuls !== undefined) return true;
  const methods = isConvolution(job) ? ["direct", "fold", job.modulus ? "ntt" : "fft"] : [];
  return job.method !== undefined && !methods.includes(job.method);
}

/** How much loops magnify rounding: the range of sizes in a chirp, which is 1 on the unit circle. */
export function conditionOf(job: Job): number {
  if (job.kind !== "czt" && job.kind !== "frft") return 1;
  const { m, w } = chirpParameters(job);
  return Math.exp((Math.abs(logSize(w)) * (Math.max(job.shape[0]!, m) - 1) ** 2) / 2);
}
