import { RequestError } from "../errors.ts";
import type { Domain } from "../program/ports.ts";
import { type Elements, filled, type Judge, mismatch } from "./elements.ts";
import { onDoubles } from "./reference/doubles.ts";
import type { List } from "./reference/vector.ts";
import { Fault, Inexact } from "./runner.ts";

/** One output may be this many times further off than the RMS error. */
export const SPREAD = 64;

/** Outputs of a like size that it takes to know an RMS error to a few per cent. */
const SAMPLES = 400;

/** The sizes between which a type keeps all its digits, even in a difference. */
const RANGES = { f32: [2 ** -110, 2 ** 128], f64: [2 ** -990, Infinity] } as const;

/** Floats or doubles in [−1, 1). `allowed` is the relative RMS error that the code may have. */
export function floats({ type }: Domain, name: string, allowed: number): Elements<number> {
  const array = (length: number): List<number> =>
    new (type === "f32" ? Float32Array : Float64Array)(length);
  return {
    numbers: onDoubles,
    dirt: NaN,
    array,
    draw: (length, random) =>
      filled(array(length), () => 2 * random.next() + random.next() / 2 ** 31 - 1),
    valueOf: Number,
    scaled: (slots, scales) =>
      filled(array(slots.length), (k) => Number(slots[k]) * Number(scales[k])),
    suffice: (wanted) =>
      wanted.length * wanted[0]!.length >= 3 * SAMPLES && sizeOf(wanted).samples >= SAMPLES,
    judge(wanted) {
      const size = sizeOf(wanted);
      const [least, most] = RANGES[type === "f32" ? "f32" : "f64"];
      if (size.peak === 0 || (size.peak >= least && size.peak < most)) return judge(size, allowed);
      const [what, how] = size.peak < least ? ["underflow", "up"] : ["overflow", "down"];
      throw new RequestError(
        `the outputs of ${name} ${what} ${type} for inputs between -1 and 1. ` +
          `Scale its constants ${how}${type === "f32" ? ", or use --type f64" : ""}.`,
      );
    },
  };
}

interface Size {
  readonly peak: number;
  readonly rms: number;
  /** How many of the values count, since a few large ones may outweigh the rest. */
  readonly samples: number;
}

function sizeOf(outputs: readonly List<number>[]): Size {
  let [peak, count, squares, fourths] = [0, 0, 0, 0];
  for (const y of outputs)
    for (let k = 0; k < y.length; k++) peak = Math.max(peak, Math.abs(y[k]!));
  if (peak === 0) return { peak, rms: 0, samples: Infinity };
  for (const y of outputs) {
    count += y.length;
    for (let k = 0; k < y.length; k++) {
      const square = (y[k]! / peak) * (y[k]! / peak);
      squares += square;
      fourths += square * square;
    }
  }
  return { peak, rms: peak * Math.sqrt(squares / count), samples: (squares * squares) / fourths };
}

function judge({ rms, samples }: Size, allowed: number): Judge<number> {
  return (readings, nameOf) => {
    let [squares, count, worst, where] = [0, 0, 0, (): string => ""];
    const describe = (k: number, got: unknown, wanted: number) => (): string =>
      mismatch(nameOf(k), got, wanted);
    for (const { got, wanted } of readings) {
      for (let k = 0; k < wanted.length; k++) {
        const value = got[k];
        const off = typeof value === "number" ? Math.abs(value - wanted[k]!) : NaN;
        if (off === 0) continue;
        if (!(off <= SPREAD * allowed * Math.max(rms, Math.abs(wanted[k]!))))
          throw new Fault(describe(k, value, wanted[k]!)());
        squares += (off / rms) * (off / rms);
        if (off > worst) [worst, where] = [off, describe(k, value, wanted[k]!)];
      }
      count += wanted.length;
    }
    const error = Math.sqrt(squares / count);
    if (error <= allowed * doubt(Math.min(samples, count / 3))) return error;
    throw new Inexact(
      `${where()}: the relative RMS error is ${error.toExponential(1)}, where ${allowed.toExponential(1)} is allowed`,
    );
  };
}

/** How far a measured error may pass the true one, by chance and by the reference's own rounding. */
function doubt(samples: number): number {
  return 1.05 + 6 / Math.sqrt(samples) + 16 / samples;
}
