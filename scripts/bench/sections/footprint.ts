import { statSync } from "node:fs";
import { times } from "../../generator/arrays.ts";
import { table } from "../markdown.ts";
import { taskOf, wayOf } from "./contests.ts";
import { duration, megabytes, ratio } from "./format.ts";
import { fileOf, generate, race, runWorker } from "./stadium.ts";
import type { Entry, Task } from "./worker/heat.ts";
import { median } from "./worker/median.ts";

const entryOf = (command: string): Entry => ({ by: wayOf(command), file: fileOf(command) });

function firstResult(task: Task, entry: Entry): string {
  return duration(1e6 * median(times(5, () => runWorker("first", { task, entries: [entry] })[0]!)));
}

/** From nothing loaded to one result, in a new process. */
export async function startUp(): Promise<string> {
  const pairs = [1024, 65536].flatMap((n) => [
    [`fft ${n}`, "fft.js: arrays"],
    [`fft ${n} --type f32 --target wasm`, "pffft SIMD"],
  ]) as [string, string][];
  await generate(pairs.map(([command]) => command));
  const rows = pairs.map(([command, peer]) => {
    const [task, kB] = [taskOf(command), Math.round(statSync(fileOf(command)).size / 1000)];
    return [
      `\`${command}\``,
      `${kB} kB`,
      firstResult(task, entryOf(command)),
      peer.split(":")[0]!,
      firstResult(task, { by: peer }),
    ];
  });
  return table(["Kernel", "File", "First result", "Peer", "Its first result"], rows);
}

/** Ten times the points need twelve times the work, by n log n, and ten times the memory. */
export async function scaling(): Promise<string> {
  const families = [
    ["fft N", 100_000, 1_000_000],
    ["fft N", 100_003, 1_000_003],
    ["fft N --type f32 --target wasm", 100_000, 1_000_000],
    ["conv N", 100_000, 1_000_000],
  ] as const;
  const commandsOf = ([command, ...sizes]: (typeof families)[number]): string[] =>
    sizes.map((n) => command.replace("N", String(n)));
  await generate(families.flatMap(commandsOf));
  const rows = families.map((family) => {
    const [small, large] = commandsOf(family).map((command) => {
      const [task, entries] = [taskOf(command), [entryOf(command)]];
      return { ns: race(task, entries)[0]!, bytes: runWorker("first", { task, entries })[1]! };
    }) as [{ ns: number; bytes: number }, { ns: number; bytes: number }];
    const [command, ...sizes] = family;
    return [
      `\`${command}\``,
      sizes.map((n) => n.toLocaleString("en")).join(" → "),
      `${duration(small.ns)} → ${duration(large.ns)}`,
      ratio(large.ns / small.ns),
      `${megabytes(small.bytes)} → ${megabytes(large.bytes)}`,
      ratio(large.bytes / small.bytes),
    ];
  });
  return table(["Kernel", "N", "Time", "Growth", "Arrays, with input and output", "Growth"], rows);
}
