import type { Random } from "../algebra/random.ts";
import type { Port } from "../program/ports.ts";
import type { List, Numbers } from "./reference/vector.ts";
import type { Slots } from "./runner.ts";

/** The slots of an output, as the code gave them and as the definition does. */
export interface Reading<T> {
  readonly got: Slots;
  readonly wanted: List<T>;
}

/** Throws a Fault unless the readings agree. Gives their relative RMS error, where there is rounding. */
export type Judge<T> = (
  readings: readonly Reading<T>[],
  nameOf: (slot: number) => string,
) => number | undefined;

/** The values that a kernel is tried on, and how its answers are judged. T is a value of the reference. */
export interface Elements<T> {
  readonly numbers: Numbers<T>;
  /** What fills an output before a call, and the gaps between strided values. */
  readonly dirt: unknown;
  /** Zeros, in an array of the kind that the code takes. */
  array(length: number): Slots;
  draw(length: number, random: Random, trial: number): Slots;
  valueOf(element: unknown): T;
  /** Element by element. */
  scaled(slots: Slots, scales: Slots): Slots;
  /** Whether trials with these outputs are enough to be sure. */
  suffice(wanted: readonly List<T>[]): boolean;
  /** A judge for outputs like these. */
  judge(wanted: readonly List<T>[]): Judge<T>;
  /** The same, for a port that has an element type of its own. */
  readonly pixels?: Elements<T>;
}

export function elementsIn<T>({ element }: Port, elements: Elements<T>): Elements<T> {
  return element ? elements.pixels! : elements;
}

/** A loop, because `TypedArray.from` is many times slower. */
export function filled<T>(list: List<T>, at: (index: number) => T): List<T> {
  for (let i = 0; i < list.length; i++) list[i] = at(i);
  return list;
}

export function mismatch(name: string, got: unknown, wanted: unknown): string {
  return `${name} is ${got} on a test input, and should be ${wanted}`;
}
