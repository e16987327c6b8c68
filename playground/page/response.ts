import { times } from "../../generator/arrays.ts";

/** Frequencies around the unit circle. */
const STEPS = 1024;

/** A filter's gain in dB, by frequency in cycles a sample: up to 1/2, from 0 or if complex from -1/2. */
export function responseOf(re: ArrayLike<number>, im?: ArrayLike<number>): [number, number][] {
  // At these frequencies, taps that are STEPS apart have one phase, so they can be added first.
  const folded = (values: ArrayLike<number> = []): Float64Array => {
    const sums = new Float64Array(Math.min(STEPS, re.length));
    for (let j = 0; j < values.length; j++) sums[j % STEPS]! += values[j]!;
    return sums;
  };
  const [a, b] = [folded(re), folded(im)];
  return times(im ? STEPS + 1 : STEPS / 2 + 1, (k) => {
    const frequency = k / STEPS - (im ? 0.5 : 0);
    let [x, y] = [0, 0];
    for (let j = 0; j < a.length; j++) {
      const angle = -2 * Math.PI * frequency * j;
      const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
      x += a[j]! * cos - b[j]! * sin;
      y += a[j]! * sin + b[j]! * cos;
    }
    return [frequency, 20 * Math.log10(Math.hypot(x, y))];
  });
}
