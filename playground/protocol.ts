// What the page and its Worker send each other.
import type { Published } from "../generator/explain/published.ts";
import type { Tradeoff } from "../generator/plan/tradeoffs.ts";
import type { Report } from "../generator/print/printed.ts";

/** A request as the form holds it, which may well be wrong. */
export interface Draft {
  readonly kind: string;
  /** Sizes or file names, as a command has them. */
  readonly operands: string;
  readonly options: Readonly<Record<string, string | true>>;
  /** What has been pasted or dropped, by name. */
  readonly files: ReadonlyMap<string, Uint8Array>;
}

export interface Task {
  readonly draft: Draft;
  /** The function to explain. The default is the kernel's main one. */
  readonly explained?: string;
  /** Whether to search for its front even if that is slow. */
  readonly isPatient?: boolean;
}

/** All that is known of a task. The Worker sends each part when it has it. */
export interface Answer {
  readonly progress?: string;
  /** Values, as "kind option=value", that the rest of the draft rules out. */
  readonly ruledOut?: readonly string[];
  readonly reading?: Reading;
  readonly result?: Result;
  readonly explained?: string;
  /** Its dataflow graph as SVG. Null for loops, and for a graph that is too large. */
  readonly picture?: string | null;
  readonly front?: Front;
  /** The command line's message. */
  readonly failure?: string;
  readonly isDone?: boolean;
}

/** What was read from a draft's files, and from its lists of numbers. */
export interface Reading {
  readonly notes: readonly string[];
  readonly grids: readonly Grid[];
}

/** Taps, a window or a matrix, row by row. */
export interface Grid {
  /** The option that gave it, or "operands". */
  readonly field: string;
  readonly columns: number;
  readonly re: Float64Array;
  readonly im?: Float64Array;
}

export interface Result {
  /** By name, the main file first. */
  readonly files: readonly (readonly [name: string, text: string])[];
  readonly functions: readonly Export[];
  readonly command: string;
  /** For the "kernels" of gen.config.json. */
  readonly configEntry: string;
}

export interface Export extends Omit<Report, "graph"> {
  readonly isExact: boolean;
  readonly published: readonly Published[];
}

export type Front =
  | { readonly points: readonly Tradeoff[] }
  | { readonly absent: string; readonly needsPatience?: boolean };
