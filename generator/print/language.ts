import type { Code } from "../lower/code.ts";
import type { Inputs, Job } from "../model/request.ts";
import type { Printed } from "./printed.ts";

/** All that a file needs besides its code. */
export interface Cover {
  readonly job: Job;
  /** Of the main file. */
  readonly fileName: string;
  /** The command that regenerates it, and what that command's files held. */
  readonly command: string;
  readonly inputs: Inputs;
  readonly folder?: string;
  readonly banner?: string;
}

export interface Language {
  /** There is one code for each of `pathJobsOf(job)`. */
  print(...codes: Code[]): Promise<Omit<Printed, "reports">>;
  /** The final text of each file, by name, for kernels that differ only in size. */
  files(parts: readonly Printed[], cover: Cover): Promise<Map<string, string>>;
}
