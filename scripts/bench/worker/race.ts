// Times the entries of one heat in interleaved rounds, and prints the median nanoseconds of each.
// It runs alone in a bare Node process: loaders such as tsx detach an ArrayBuffer, after which V8
// checks every access to every typed array.
import type { Heat, Runner } from "./heat.ts";
import { median } from "./median.ts";
import { ours } from "./ours.ts";
import { PEERS } from "./peers.ts";
import { check, inputsOf } from "./tasks.ts";

// Rounds are shorter than a time slice, so that other processes disturb few of them.
const [WARM_UP_MS, ROUND_MS, ROUNDS] = [150, 0.5, 101];

/** A loop of its own for each runner, so that its call site sees one function. */
function timerOf({ target, method, args }: Runner, id: number): (calls: number) => number {
  const names = args.map((_, i) => `a${i}`).join();
  const body = `/* ${id} */ for (let i = 0; i < calls; i++) target.${method}(${names});`;
  const loop = new Function("calls", "target", names, body);
  return (calls) => {
    const start = performance.now();
    loop(calls, target, ...args);
    return performance.now() - start;
  };
}

const { task, entries } = JSON.parse(process.argv[2]!) as Heat;
const inputs = inputsOf(task);
const runners: Runner[] = [];
for (const entry of entries)
  runners.push(await (entry.file ? ours(task, inputs, entry) : PEERS[entry.by]!(task, inputs)));

const timers = runners.map((runner, id) => {
  const time = timerOf(runner, id);
  let calls = 1;
  for (
    let spent = 0, turns = 0;
    spent < WARM_UP_MS || (turns < 8 && spent < 4 * WARM_UP_MS);
    turns++
  ) {
    const ms = time(calls);
    spent += ms;
    if (ms < ROUND_MS) calls = Math.ceil(1.5 * calls);
  }
  return { time, calls, samples: [] as number[] };
});
for (let round = 0; round < ROUNDS; round++) {
  for (const { time, calls, samples } of timers) {
    // A slow entry sits out some rounds.
    if (round % Math.min(20, Math.ceil(((samples[0] ?? 1) * calls) / (4 * ROUND_MS))) === 0)
      samples.push(time(calls) / calls);
  }
}

// After the timing, so that it is the optimised code that is checked.
runners.forEach(({ target, method, args, result }, i) => {
  const returned = Reflect.apply(Reflect.get(target, method), target, args);
  check(task, inputs, entries[i]!.file ?? entries[i]!.by, result(returned));
});
console.log(
  JSON.stringify(
    timers.map(({ samples }, i) => (1e6 * median(samples)) / (runners[i]!.repeats ?? 1)),
  ),
);
