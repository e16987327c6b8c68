import type { Job } from "../model/request.ts";

/** What a filter's doc comment says that it computes. `ofConvolution` is the same for its taps in `conv`. */
export function filterWords(job: Job, ofConvolution: readonly string[]): string[] {
  const [n, { taps, complex, channels = 1, up = 1, down = 1 }] = [job.shape[0]!, job];
  const [h, size] = [taps ? "taps" : "h", `${n} tap${n === 1 ? "" : "s"}`];
  const times = (factor: number, name: string): string =>
    factor === 1 ? name : `${factor}${name}`;
  const formula =
    (job.up ?? job.down)
      ? `A streaming resampler of ${size}, by ${up}/${down}: y[k] = Σ ${h}[${times(down, "k")}-${times(up, "j")}]·x[j], where j and k count on across calls. After t samples have gone in, ceil(${times(up, "t")}/${down}) have come out.`
      : `A streaming filter of ${size}: y[k] = Σ ${h}[j]·x[k-j], where k counts on across calls and x is 0 before the first.`;
  return [
    `${formula} Unscaled, with no added delay.`,
    ...(complex
      ? [`${taps ? "Samples" : "Samples and taps"} are complex, and interleaved: re, im, re, im.`]
      : []),
    ...(channels > 1
      ? [`x and y are frames of ${channels} interleaved channels, which are all filtered alike.`]
      : []),
    ...(taps
      ? ofConvolution.filter((line) => line.includes("taps are built in"))
      : [`h is copied, and padded with zeros if it has fewer than ${n}.`]),
  ];
}
