import type { Filter } from "../algorithms/filter/filter.ts";
import { ratioOf } from "../algorithms/filter/phases.ts";
import { LONGEST_ACCURATE_SUM, streamOf } from "../algorithms/filter/stream.ts";
import { constants, input, picked, type Definition } from "../model/definition.ts";
import { factoryName, promisedError, repeated, type Routine } from "../model/kernel.ts";
import type { Job } from "../model/request.ts";
import { ELEMENT_BYTES } from "../program/ports.ts";
import { bitsIn, conditionOf, nameOf, port } from "./common.ts";
import { conv } from "./conv.ts";
import { checkFilter } from "./fir-limits.ts";
import { filterWords } from "./fir-words.ts";
import type { Kind } from "./kind.ts";

/** Without `--block`, a C filter of up to so many taps takes these bytes and values a tap, for each channel. */
const SMALL_STATE = { taps: 256, bytes: 3072, values: 8 };

/** A longer call is taken in parts. These bound its frames, its values, and its samples at the raised rate. */
const LONGEST_BLOCK = { frames: 2 ** 14, values: 2 ** 16, raised: 2 ** 17 };

export const fir: Kind = {
  name: "fir",
  summary: "A streaming filter or resampler, for blocks of any length",
  takes: "size",
  sizedBy: ["taps"],
  impliedSize: (_options, { taps }) => taps!.length,
  options: [
    ...(["block", "channels", "complex", "up", "down"] as const),
    ...([
      "method",
      "effort",
      "seed",
      "type",
      "taps",
      "target",
      "tables",
      "fma",
      "lang",
      "name",
    ] as const),
  ],
  methods: ["direct", "bilinear", "fft"],
  examples: ["63", "1023 --type f32 --target wasm", "128 --down 4 --channels 2 --block 128"],
  kernel(job) {
    checkFilter(job);
    const [name, taps, { type = "f64", complex = false, channels = 1 }] = [
      nameOf(job),
      job.shape[0]!,
      job,
    ];
    const filter = filterOf(job);
    const frames = framesToCheck(filter);
    const { up, down, terms } = ratioOf(filter);
    const whole = { kind: "conv", shape: [frames], filterShape: [taps], mode: "low" } as const;
    const { routines, ...domain } = conv.kernel({ ...whole, type, complex, taps: job.taps });
    const isPlainSum = filter.rate !== undefined || job.method === "direct";
    const channel: Routine = {
      ...routines[0]!,
      name: job.lang === "c" ? `${name}_process` : factoryName(name),
      summary: filterWords(job, routines[0]!.summary),
      output: port("y", Math.ceil((frames * up) / down), complex),
      ...(filter.rate && { definition: () => resampled(filter, frames) }),
      condition: isPlainSum
        ? conditionOf(bitsIn((filter.parts * terms) / LONGEST_ACCURATE_SUM) / 2)
        : undefined,
      streaming: {
        frame: filter.channels * filter.parts,
        tap: filter.parts,
        terms,
        block: filter.block,
        rate: filter.rate,
      },
      loops: { recipe: (planner) => streamOf(planner, filter) },
      leastOperations: Infinity,
    };
    return {
      ...domain,
      name,
      routines: [channels > 1 ? repeated(channel, channels, "interleaved") : channel],
    };
  },
};

function filterOf(job: Job): Filter {
  const { type = "f64", complex, channels = 1, up, down, block, method, lang, taps: known } = job;
  const [taps, values] = [job.shape[0]!, channels * (complex ? 2 : 1)];
  const parts = complex && !known?.every((tap) => tap.isReal) ? 2 : 1;
  const rate = (up ?? down) ? { up: up ?? 1, down: down ?? 1 } : undefined;
  const longest = Math.min(
    LONGEST_BLOCK.frames,
    Math.floor(LONGEST_BLOCK.values / values),
    Math.floor(LONGEST_BLOCK.raised / ratioOf({ taps, rate }).up),
  );
  const isSmall = lang === "c" && !block && !method && taps <= SMALL_STATE.taps;
  const small = SMALL_STATE.bytes + SMALL_STATE.values * taps * ELEMENT_BYTES[type]!;
  return {
    ...{ taps, known, parts, rate, method },
    channels: values / parts,
    block: block && Math.min(block, longest),
    takesPorts: lang === "c",
    tolerance: promisedError({ type }),
    mostBytes: isSmall ? values * small : undefined,
  };
}

/** The definition covers a stretch of the stream that fills the filter twice, and wraps every buffer. */
function framesToCheck(filter: Filter): number {
  const [{ channels, block = 0 }, { up, down, terms }] = [filter, ratioOf(filter)];
  const affordable = Math.min(Math.max(20_000 / (channels + 1), 200), LONGEST_BLOCK.raised / up);
  return 2 * terms + Math.ceil(Math.max(affordable, 3 * block, (100 * down) / up / channels, 50));
}

/** Zeros go between the samples, the taps slide over them all, and some outputs are kept. */
function resampled(filter: Filter, frames: number): Definition {
  const [{ known, taps }, { up, down, shared }] = [filter, ratioOf(filter)];
  const [n, m] = [frames * up, Math.ceil(taps / shared)];
  const raised: Definition = {
    type: "convolution",
    x: picked(input(0), n, (k) => (k % up === 0 ? k / up : -1)),
    h: picked(known ? constants(known) : input(1), m, (j) => j * shared),
    axes: [{ n, m, from: 0, outputs: n }],
    boundary: "fill",
  };
  return picked(raised, Math.ceil(n / down), (k) => k * down);
}
