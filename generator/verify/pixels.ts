import type { Job } from "../model/request.ts";
import { type Elements, filled, type Judge, mismatch } from "./elements.ts";
import { SPREAD } from "./floats.ts";
import type { List } from "./reference/vector.ts";
import { Fault } from "./runner.ts";

/**
 * Bytes for x and y, beside floats for h. A clamped output hides an error, so both are drawn to
 * keep most outputs between 0 and 255, and to take a few past either end.
 */
export function withPixels(floats: Elements<number>, job: Job, allowed: number): Elements<number> {
  const array = (length: number): List<number> =>
    new (job.lang === "c" ? Uint8Array : Uint8ClampedArray)(length);
  const gain = (job.taps ?? []).reduce((sum, { re }) => sum + Math.max(0, re.value), 0);
  const dim = Math.max(2, Math.min(256, 384 / gain));
  const both: Elements<number> = {
    ...floats,
    /** Taps that add up to about 1, and that spread the outputs about as far as the inputs. */
    draw(length, random, trial) {
      const noise = Array.from(floats.draw(length, random, trial), Number);
      const offset = (0.9 + 0.3 * random.next()) / length;
      const mean = noise.reduce((sum, value) => sum + value, 0) / length;
      const tap = (i: number): number => offset + (1.5 * (noise[i]! - mean)) / Math.sqrt(length);
      return filled(floats.array(length), tap);
    },
    judge: (wanted) => (floats.judge(wanted), judge(SPREAD * allowed * rmsOf(wanted))),
  };
  return {
    ...both,
    pixels: {
      ...both,
      dirt: 0xa5,
      array,
      draw: (length, random, trial) =>
        filled(array(length), () => Math.floor(random.next() * (trial % 2 === 0 ? dim : 256))),
    },
  };
}

function rmsOf(outputs: readonly List<number>[]): number {
  let squares = 0;
  for (const y of outputs) for (let k = 0; k < y.length; k++) squares += y[k]! * y[k]!;
  return Math.sqrt(squares / (outputs.length * outputs[0]!.length));
}

/** Each byte is the nearest to its value, or to one within `slack` of that. */
function judge(slack: number): Judge<number> {
  return (readings, nameOf) => {
    for (const { got, wanted } of readings) {
      for (let k = 0; k < wanted.length; k++) {
        const clamped = Math.max(0, Math.min(wanted[k]!, 255));
        if (!Number.isInteger(got[k]) || Math.abs(Number(got[k]) - clamped) > 0.5 + slack)
          throw new Fault(mismatch(nameOf(k), got[k], Math.round(clamped)));
      }
    }
    return undefined;
  };
}
