// Filters in C beside plain loops, at many lengths of call. TAPS and BLOCKS may list others.
import { canRun, raceInC, TARGETS, type Contestant, type NativeTarget } from "../native.ts";
import { plainFilters, plainResamplers, type Stream } from "../plain-filters.ts";
import type { Row } from "../rows.ts";
import { generatedHere } from "../subjects.ts";

const listed = (name: string, usual: number[]): number[] =>
  process.env[name]?.split(",").map(Number) ?? usual;

const TAPS = listed("TAPS", [4, 16, 48, 128, 512]);
const BLOCKS = listed("BLOCKS", [1, 16, 64, 4096]);

const RESAMPLERS: readonly Stream[] = [
  { taps: 128, block: 128, down: 4 },
  { taps: 2560, block: 128, up: 160, down: 147 },
];

const STEREO = { taps: 64, block: 128 };

/** A kernel of ours, and how the rows name it. */
interface Entrant extends Contestant {
  readonly family: string;
  readonly request: string;
}

async function entrantOf(
  title: string,
  target: NativeTarget,
  { taps, block }: Stream,
  options = "",
): Promise<Entrant> {
  const command = `fir ${taps}${options} --type f32 --lang c --target ${target}`;
  return {
    family: `\`${target}\` f32 ${title}`,
    request: options.includes("--block") ? command : `${command}, in blocks of ${block}`,
    declarations: `#include "${await generatedHere(command)}"\nstatic fir${taps}_state state;`,
    setup: `fir${taps}_init(&state, h);`,
    run: `fir${taps}_process(&state, x, y, ${block});`,
    flags: TARGETS[target].flags,
  };
}

/** Each of ours, beside the fastest of the peers. */
function raced(
  ours: readonly Entrant[],
  peer: string,
  peers: readonly Contestant[],
  lengths: Record<"x" | "h" | "y", number>,
): Row[] {
  const times = raceInC({ type: "f32", ...lengths }, [...ours, ...peers]);
  const theirs = Math.min(...times.slice(ours.length));
  return ours.map(({ family, request }, i) => ({
    family,
    request,
    unit: "ns",
    ours: times[i]!,
    peer,
    theirs,
  }));
}

async function filterRows(
  targets: readonly NativeTarget[],
  stream: Stream,
  isPlanned: boolean,
): Promise<Row[]> {
  const [{ taps, block }, ours] = [stream, [] as Entrant[]];
  for (const target of targets) {
    ours.push(await entrantOf("`fir`", target, stream));
    if (isPlanned) ours.push(await entrantOf("`fir --block`", target, stream, ` --block ${block}`));
  }
  return raced(ours, "a plain loop", plainFilters(stream), { x: block, h: taps, y: block });
}

async function resamplerRows(target: NativeTarget, stream: Stream): Promise<Row[]> {
  const { taps, block, up = 1, down = 1 } = stream;
  const options = `${up > 1 ? ` --up ${up}` : ""} --down ${down} --block ${block}`;
  const lengths = { x: block, h: taps, y: Math.ceil((block * up) / down) };
  const ours = await entrantOf("resampling", target, stream, options);
  return raced([ours], "a plain polyphase loop", plainResamplers(stream), lengths);
}

async function stereoRows(target: NativeTarget): Promise<Row[]> {
  const { taps, block } = STEREO;
  const ours = await entrantOf(
    "`fir --channels 2`",
    target,
    STEREO,
    ` --channels 2 --block ${block}`,
  );
  const mono = await entrantOf("", target, STEREO, ` --block ${block}`);
  const pair: Contestant = {
    ...mono,
    declarations: `${mono.declarations}\nstatic fir${taps}_state other;\nstatic T left[${block}], right[${block}];`,
    setup: `${mono.setup} fir${taps}_init(&other, h);`,
    run: `for (int k = 0; k < ${block}; k++) left[k] = x[2 * k], right[k] = x[2 * k + 1];
      fir${taps}_process(&state, left, left, ${block});
      fir${taps}_process(&other, right, right, ${block});
      for (int k = 0; k < ${block}; k++) y[2 * k] = left[k], y[2 * k + 1] = right[k];`,
  };
  return raced([ours], "two filters, and their copies", [pair], {
    x: 2 * block,
    h: taps,
    y: 2 * block,
  });
}

export async function measure(): Promise<Row[]> {
  const targets = (["avx2", "avx512"] as const).filter(canRun);
  if (targets.length === 0) console.log("fir-c needs cc, and a processor with AVX2.");
  const rows: Row[] = [];
  for (const [i, taps] of targets.length > 0 ? TAPS.entries() : []) {
    // Each `--block` is a kernel of its own, so only some are tried unless the blocks were asked for.
    for (const [j, block] of BLOCKS.entries()) {
      const isPlanned = "BLOCKS" in process.env || j === i % BLOCKS.length;
      rows.push(...(await filterRows(targets, { taps, block }, isPlanned)));
    }
  }
  for (const target of targets) {
    for (const stream of RESAMPLERS) rows.push(...(await resamplerRows(target, stream)));
    rows.push(...(await stereoRows(target)));
  }
  return rows;
}
