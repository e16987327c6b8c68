import type { Complex } from "../../algebra/complex.ts";
import type { Index } from "../../program/affine.ts";
import type { Leaks, Region } from "../../program/program.ts";
import type { Stage } from "../../program/stages.ts";
import type { Caller } from "./caller.ts";
import type { State } from "./state.ts";

/** A streaming filter, as it was asked for. */
export interface Filter {
  readonly taps: number;
  /** The taps, if they are built in. */
  readonly known?: readonly Complex[];
  /** Slots in a tap, and in a sample. Under real taps, a complex sample is two channels. */
  readonly parts: number;
  readonly channels: number;
  /** For a filter that changes the rate. */
  readonly rate?: { readonly up: number; readonly down: number };
  /** The usual number of frames in a call. */
  readonly block?: number;
  readonly method?: string;
  /** Whether its code may read and write the caller's arrays. If not, they are copied to and from its state. */
  readonly takesPorts: boolean;
  /** The relative RMS error that it may have. */
  readonly tolerance: number;
  /** The bytes that its state and scratch may take. */
  readonly mostBytes?: number;
}

/** What a filter does, before it is named as a Stream. */
export interface Schedule {
  readonly method: string;
  readonly leaks: Leaks;
  readonly state: State;
  readonly caller: Caller;
  /** The most frames that `process` takes. */
  readonly most: number;
  readonly filled?: Region;
  readonly phase?: Region;
  prepare(given: Index): Stage[];
  process(count: Index): Stage[];
  readonly reset: Stage[];
  /** What a steady stream runs for so many frames, in calls of this count. */
  steady(count: number): { readonly frames: number; readonly stages: Stage[] };
}
