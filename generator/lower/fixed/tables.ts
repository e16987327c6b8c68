import { remember, times } from "../../arrays.ts";
import type { Buffer, Slot } from "../../program/buffers.ts";
import { length, type Bounds } from "./bounds.ts";
import { quantised, TYPE_OF_BITS, type Format } from "./format.ts";

/** What each table holds, by name, before any rounding. */
export type Contents = ReadonlyMap<string, readonly (number | bigint)[]>;

/** A table in integers, and what that has changed: the most of any value, and the mean square. */
export interface RoundedTable {
  readonly buffer: Buffer;
  readonly slack: number;
  readonly noise: number;
}

export function isTable({ table, setup, positions }: Buffer): boolean {
  return (table ?? setup) !== undefined && !positions;
}

/** The tables of a kernel, in whichever formats its sweeps ask for. */
export class Tables {
  private readonly rounded = new Map<string, RoundedTable>();
  private readonly known = new Map<string, Bounds>();

  constructor(private readonly contents: Contents) {}

  valuesOf(buffer: Buffer): number[] {
    const values = this.contents.get(buffer.name)!;
    return times(buffer.length, (i) => Number(values[i] ?? 0));
  }

  /** Of any one value or, given the slot of an imaginary part too, of any complex one. */
  boundsOf({ buffer, at }: Slot, imaginary?: Slot): Bounds {
    const gap = imaginary ? imaginary.at.offset - at.offset : 0;
    return remember(this.known, `${buffer.name} ${gap}`, () => {
      const values = this.valuesOf(buffer);
      const sizeAt = (i: number): number =>
        gap === 0
          ? Math.abs(values[i]!)
          : i % (2 * gap) < gap
            ? length(values[i]!, values[i + gap]!)
            : 0;
      return {
        size: values.reduce((most, _, i) => Math.max(most, sizeAt(i)), 0),
        power: values.reduce((sum, value) => sum + value * value, 0) / values.length,
        error: 0,
        noise: 0,
      };
    });
  }

  inFormat(original: Buffer, format: Format): RoundedTable {
    const name = `${original.name}Q${-format.exponent}`.replace("-", "_");
    return remember(this.rounded, name, () => {
      const exact = this.valuesOf(original);
      const values = exact.map((value) => quantised(value, format));
      const errors = values.map((units, i) => Math.abs(units * 2 ** format.exponent - exact[i]!));
      return {
        buffer: {
          name,
          length: values.length,
          element: TYPE_OF_BITS[format.bits],
          table: { rule: "values", values },
        },
        slack: errors.reduce((most, error) => Math.max(most, error), 0),
        noise: errors.reduce((sum, error) => sum + error * error, 0) / values.length,
      };
    });
  }
}
