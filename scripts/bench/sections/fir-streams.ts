// Resamplers and stereo filters in JavaScript and WebAssembly, on calls of 128 frames.
import type { Row } from "../rows.ts";
import { runWorker } from "../stadium.ts";
import { generatedHere } from "../subjects.ts";
import type { Streams } from "../worker/streams.ts";

const BLOCK = 128;

const TARGETS = { JavaScript: "--type f32", wasm: "--type f32 --target wasm" };

const RESAMPLERS = [
  { taps: 128, down: 4 },
  { taps: 2560, up: 160, down: 147 },
];

async function rowOf(
  family: string,
  request: string,
  peer: string,
  stream: Omit<Streams, "files" | "block">,
): Promise<Row> {
  const files = [await generatedHere(request)];
  const [ours, theirs] = runWorker("streams", { ...stream, files, block: BLOCK });
  return { family, request, unit: "ns", ours: ours!, peer, theirs };
}

export async function measure(): Promise<Row[]> {
  const rows: Row[] = [];
  for (const [target, options] of Object.entries(TARGETS)) {
    const command = (what: string): string => `fir ${what} --block ${BLOCK} ${options}`;
    for (const stream of RESAMPLERS) {
      const request = command(
        `${stream.taps}${stream.up ? ` --up ${stream.up}` : ""} --down ${stream.down}`,
      );
      rows.push(await rowOf(`${target} f32 resampling`, request, "a plain polyphase loop", stream));
    }
    const stereo = { taps: 64, mono: await generatedHere(command("64")) };
    const family = `${target} f32 \`fir --channels 2\``;
    rows.push(
      await rowOf(family, command("64 --channels 2"), "two filters, and their copies", stereo),
    );
  }
  return rows;
}
