// What a built-in window adds to a transform.
import { canRun, raceInC } from "../native.ts";
import type { Row } from "../rows.ts";
import { runWorker } from "../stadium.ts";
import { contestantOf, subjectOf } from "../subjects.ts";

const [BARE, WINDOW] = ["rfft 1024 --type f32", " --window hann"];

function rowOf(peer: string, [ours, theirs]: readonly number[]): Row {
  const request = peer + WINDOW;
  return { family: "Windows", request, unit: "ns", ours: ours!, peer, theirs, forScale: true };
}

export async function measure(): Promise<Row[]> {
  const rows: Row[] = [];
  for (const bare of [BARE, `${BARE} --target wasm`]) {
    const pair = { ours: await subjectOf(bare + WINDOW), peer: await subjectOf(bare) };
    rows.push(rowOf(bare, runWorker("pair", pair)));
  }
  for (const target of (["sse2", "avx2", "avx512"] as const).filter(canRun)) {
    const bare = `${BARE} --lang c --target ${target}${target === "sse2" ? "" : " --fma"}`;
    const [ours, peer] = [await contestantOf(bare + WINDOW), await contestantOf(bare)];
    const course = { ...ours.course, unlike: true };
    rows.push(rowOf(bare, raceInC(course, [ours.contestant, peer.contestant])));
  }
  return rows;
}
