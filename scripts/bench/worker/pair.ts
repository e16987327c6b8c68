// Times a kernel beside another kernel, or beside the obvious code, and prints both nanoseconds.
import { obviousCode, type Obvious, type Values } from "./obvious.ts";
import { inputsOf, runOf, type Run, type Subject } from "./subject.ts";
import { timeAll } from "./timing.ts";

export interface Pair {
  readonly ours: Subject;
  readonly peer: Subject | Obvious;
}

const { ours: given, peer } = JSON.parse(process.argv[2]!) as Pair;
const modulus = "family" in peer ? peer.modulus : undefined;
const ours = {
  ...given,
  modulus,
  block: "family" in peer && peer.family === "fir" ? peer.n : undefined,
};

const first = await runOf(ours);
let second: Run;
if ("family" in peer) {
  const y = (first.result as Values).slice();
  second = {
    target: { run: obviousCode(peer) },
    method: "run",
    args: [y, ...inputsOf(ours)],
    result: y,
  };
} else second = await runOf(peer);
const times = timeAll([first, second]);

// Generation has held each file to its definition. This holds the obvious code to the same task.
if ("family" in peer) {
  const wanted = Array.from(second.result);
  const size = wanted.reduce((most: number, value) => Math.max(most, Math.abs(Number(value))), 0);
  const wrong = wanted.findIndex((value, k) => {
    // A filter that has been running remembers samples from before this block.
    if (value === first.result[k] || (peer.family === "fir" && k < peer.m!)) return false;
    return (
      modulus !== undefined || !(Math.abs(Number(value) - Number(first.result[k])) <= 1e-4 * size)
    );
  });
  if (wrong >= 0) throw new Error(`${ours.name} and the obvious code differ at ${wrong}`);
}
console.log(JSON.stringify(times));
