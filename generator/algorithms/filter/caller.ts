import type { Region } from "../../program/program.ts";
import { interleaved, type Signal } from "../../program/signals.ts";
import type { Filter } from "./filter.ts";
import type { State } from "./state.ts";

/** Where a filter's code finds samples and taps, and leaves its results. */
export interface Caller {
  readonly x: Region & Signal;
  readonly y: Region & Signal;
  /** Absent where the taps are built in. */
  readonly h?: Region & Signal;
}

/**
 * The caller's own arrays; or else room in the state for so many frames, to which they are copied.
 * `wanted` is where the filter would put them next, which spares it a copy of its own.
 */
export function callerOf(
  { takesPorts, known, taps, parts, channels }: Filter,
  state: State,
  frames: { readonly x: number; readonly y: number },
  wanted: Partial<Caller> = {},
): Caller {
  const array = (name: keyof Caller, n: number): Region & Signal => {
    if (!takesPorts) return wanted[name] ?? state.reserve(n, parts);
    // A port may be of any length, so no load may count on room after it.
    const buffer = { name, length: 0, role: name === "y" ? "output" : "input" } as const;
    return { buffer, start: 0, length: n * parts, ...interleaved(buffer, parts) };
  };
  return {
    x: array("x", frames.x * channels),
    y: array("y", frames.y * channels),
    h: known ? undefined : array("h", taps),
  };
}
