import type { Builder, Operand } from "../graph/builder.ts";
import type { Graph } from "../graph/graph.ts";

/** Something to compute, such as a real DFT of 12 points, with the ways to compute it. */
export interface Problem {
  /** Problems of one name share their solutions. Formulas show it. */
  readonly name: string;
  readonly inputs: number;
  /** How many of the last inputs are known in advance, so that work on them alone is free. */
  readonly known?: number;
  readonly outputs: number;
  steps(solutions: (problem: Problem) => readonly Graph[]): Step[];
}

/** Computes a smaller problem, by whichever algorithm the search picks. */
export type Solve = (problem: Problem, inputs: readonly Operand[]) => Operand[];

/**
 * One way to reduce a problem to smaller ones. It states no cost: the search runs it to learn
 * which problems it calls and what it spends between them.
 */
export interface Step {
  /** The name that `--method` selects it by. Without one, the choice passes to what it calls. */
  readonly method?: string;
  readonly formula: string;
  run(g: Builder, x: readonly Operand[], solve: Solve): Operand[];
}
