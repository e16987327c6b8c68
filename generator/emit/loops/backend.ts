import type { Step } from "../../plan/loops/program.ts";

/** What one target makes of a job's stages. */
export interface Backend {
  /** For each stage: what one call runs, and the statements of its exported function. */
  readonly bodies: readonly {
    readonly steps: readonly Step[];
    readonly statements: readonly string[];
  }[];
  /** The rest of the file. */
  readonly declarations: readonly string[];
  readonly wat?: string;
}
