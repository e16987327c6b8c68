import { spawnSync } from "node:child_process";
import { times } from "../../generator/arrays.ts";
import { table, verdict } from "../markdown.ts";
import { duration, megabytes } from "./format.ts";
import { CLI } from "./stadium.ts";
import { median } from "./worker/median.ts";

/** A command, with the seconds and the megabytes that it is allowed. */
const BUDGETS: readonly (readonly [command: string, seconds: number, megabytes?: number])[] = [
  ["--help", 0.3, 500],
  ["fft 16", 1.5, 500],
  ["fft 64 --minimize ops", 3, 500],
  ["fft 61 --minimize ops", 5],
  ["conv 64 --minimize ops", 5],
  ["fft 128 --minimize ops", 10],
  ["fft 256 --minimize ops", 30],
  ["fft 757 --minimize ops", 120, 2000],
  ["fft 65536", 5],
  ["rfft 65536 --type f32 --target wasm", 5],
  ["fft 1009 --type f32 --target wasm", 5],
  ["fft 1000000", 5],
  ["fft 1000003", 5],
  ["conv 1000000", 5],
  ["fir 1023", 5],
  ["fir 100000 --type f32 --target wasm", 5],
];

const REPORT_PEAK =
  "data:text/javascript,process.on('exit', () => console.error(process.resourceUsage().maxRSS))";

function run(command: string): { seconds: number; bytes: number } {
  const start = performance.now();
  const { status, stderr } = spawnSync(
    process.execPath,
    ["--import", REPORT_PEAK, CLI, ...command.split(" ")],
    {
      stdio: ["ignore", "ignore", "pipe"],
      encoding: "utf8",
    },
  );
  if (status !== 0) throw new Error(`gen ${command} failed: ${stderr}`);
  return {
    seconds: (performance.now() - start) / 1000,
    bytes: 1024 * Number(stderr.trim().split("\n").at(-1)),
  };
}

/** The generator itself, from start to exit. Tight budgets take the median of three runs. */
export function generatorTimes(): string {
  const rows = BUDGETS.map(([command, allowed, memory]) => {
    const runs = times(allowed <= 3 ? 3 : 1, () => run(command));
    const [seconds, bytes] = [
      median(runs.map((each) => each.seconds)),
      Math.max(...runs.map((each) => each.bytes)),
    ];
    const isMet = seconds <= allowed && bytes <= 1e6 * (memory ?? Infinity);
    return [
      `\`gen ${command}\``,
      duration(1e9 * seconds),
      megabytes(bytes),
      `${allowed} s${memory ? `, ${memory} MB` : ""}`,
      verdict(isMet),
    ];
  });
  return table(["Command", "Time", "Peak memory", "Target", ""], rows);
}
