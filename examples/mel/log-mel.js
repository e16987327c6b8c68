// The front end of most speech models: 400 points, a Hann window, a hop of 160, and 80 mel bands.

export const [POINTS, HOP, BANDS] = [400, 160, 80];

const BINS = POINTS / 2 + 1;
/** The sum of the window, squared. */
const GAIN = (POINTS / 2) ** 2;
const QUIETEST = 1e-10;

const toMel = (hertz) => 2595 * Math.log10(1 + hertz / 700);
const toHertz = (mel) => 700 * (10 ** (mel / 2595) - 1);

/** Triangles of height 1, evenly spaced in mel from 0 to half the rate. */
function melBands(rate) {
  const edge = (i) => toHertz((i * toMel(rate / 2)) / (BANDS + 1));
  return Array.from({ length: BANDS }, (_, band) => {
    const [low, middle, high] = [edge(band), edge(band + 1), edge(band + 2)];
    return Float64Array.from({ length: BINS }, (_, bin) => {
      const hertz = (bin * rate) / POINTS;
      return Math.max(
        0,
        Math.min((hertz - low) / (middle - low), (high - hertz) / (high - middle)),
      );
    });
  });
}

/**
 * For each whole frame, the power of each band in decibels. `rfft400` has the Hann window built in.
 * A full-scale sine has a bin at −6.
 */
export function logMel(rfft400, samples, rate) {
  const [bands, bins] = [melBands(rate), new Float64Array(2 * BINS)];
  const frames = [];
  for (let start = 0; start + POINTS <= samples.length; start += HOP) {
    rfft400(samples.subarray(start, start + POINTS), bins);
    const power = (weights) =>
      weights.reduce(
        (sum, weight, k) => sum + weight * (bins[2 * k] ** 2 + bins[2 * k + 1] ** 2),
        0,
      );
    frames.push(bands.map((weights) => 10 * Math.log10(Math.max(power(weights) / GAIN, QUIETEST))));
  }
  return frames;
}
