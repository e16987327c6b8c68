import { sqrt } from "../algebra/elementary.ts";
import { product } from "../algebra/integers.ts";
import { Scalar } from "../algebra/scalar.ts";
import { inRegistersIfFaster } from "../algorithms/in-registers/index.ts";
import { listed } from "../messages.ts";
import { type Routine } from "../model/kernel.ts";
import type { Loops, Planner } from "../model/loops.ts";
import type { Job, OptionName } from "../model/request.ts";
import { slots, type Port } from "../program/ports.ts";
import type { Transform } from "../program/signals.ts";
import { COMMON, leastTransformOperations } from "./common.ts";

// What the transforms share: norms, two dimensions, and the form of a routine.

export const TRANSFORM: readonly OptionName[] = [...COMMON, "method", "strided", "channels"];

export const INTERLEAVING_HINT =
  "Complex data is interleaved (re, im, re, im), two slots a value. For real data, generate rfft.";

export interface Scale {
  readonly by: Scalar;
  /** As a factor in a formula: "", "(1/8) " or "(1/√8) ". */
  readonly text: string;
  /** A sentence for the doc comment. */
  readonly note: string;
}

/**
 * NumPy's scale for one direction, where the two unscaled directions multiply to `size`. The text
 * calls that `name`: on a grid, the formula is of one axis, and the note is of them all.
 */
export function scaleOf(
  { norm = "backward" }: Job,
  inverse: boolean,
  size: number,
  name = String(size),
): Scale {
  const note = (what: string): string => `${what} (norm "${norm}").`;
  if (norm === "ortho")
    return { by: sqrt(Scalar.of(1, size)), text: `(1/√${name}) `, note: note("Orthonormal") };
  if (norm !== (inverse ? "backward" : "forward"))
    return { by: Scalar.ONE, text: "", note: note("Unscaled") };
  const whole = name === String(size) ? "" : " in all";
  return {
    by: Scalar.of(1, size),
    text: `(1/${name}) `,
    note: note(`Scaled by 1/${size}${whole}`),
  };
}

/** What a formula calls the length of an axis. */
export function lengthText(shape: readonly number[]): string {
  return shape.length === 1 ? String(shape[0]) : "n";
}

export interface LinearRoutine extends Omit<Routine, "inputs" | "leastOperations"> {
  readonly input: Port;
}

export function transform({ input, ...rest }: LinearRoutine): Routine {
  const leastOperations = leastTransformOperations(Math.min(slots(input), slots(rest.output)));
  return {
    ...rest,
    inputs: [input],
    leastOperations: Math.max(leastOperations, slots(input), slots(rest.output)),
  };
}

/** The coordinates of an element of a row-major grid. */
export function coordinates(index: number, shape: readonly number[]): number[] {
  return shape.map((n, axis) => Math.floor(index / product(shape.slice(axis + 1))) % n);
}

/** How the formula of one axis is to be read on a grid. */
export function gridNote(shape: readonly number[]): string[] {
  if (shape.length === 1) return [];
  const sides = ["planes", "rows", "columns"]
    .slice(-shape.length)
    .map((name, axis) => `${shape[axis]} ${name}`);
  return [
    `That is applied along each axis in turn, with n the axis's length, on a row-major grid of ${listed(sides, "and")}.`,
  ];
}

/** A transform as loops, of complex values or of real ones. */
export function transformLoops(
  shape: readonly number[],
  isComplex: boolean,
  make: (planner: Planner) => Transform,
): Loops {
  const size = product(shape) * (isComplex ? 2 : 1);
  return {
    recipe: (planner) => ({
      method: shape.length > 1 ? "axis by axis, by loops over codelets" : "loops over codelets",
      work: ([x], y) => inRegistersIfFaster(make(planner), size, planner.machine)(x!, y),
    }),
  };
}
