import type { Job } from "../model/request.ts";

/**
 * The jobs whose code a file holds. That is the job itself, except that `--target x86` has a path
 * for each family of processors. The first one gives the counts.
 */
export function pathJobsOf(job: Job): Job[] {
  if (job.target !== "x86") return [job];
  return [
    { ...job, target: "avx2" },
    { ...job, target: "avx512" },
    // These processors have no fused instructions, and the library's fma() is slow there.
    { ...job, target: "sse2", fma: false },
  ];
}
