import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import { times } from "../../generator/arrays.ts";
import { table } from "../markdown.ts";
import { duration, megabytes } from "./format.ts";
import { CLI } from "./stadium.ts";
import { median } from "./worker/median.ts";

const COMMANDS = [
  "--help",
  "fft 16",
  "fft 64 --minimize ops",
  "fft 61 --minimize ops",
  "conv 64 --minimize ops",
  "fft 128 --minimize ops",
  "fft 256 --minimize ops",
  "fft 757 --minimize ops",
  "fft 65536",
  "rfft 65536 --type f32 --target wasm",
  "fft 1009 --type f32 --target wasm",
  "fft 1000000",
  "fft 1000003",
  "conv 1000000",
  "fir 1023",
  "fir 100000 --type f32 --target wasm",
];

/** Thirty, as a project might list them. */
const KERNELS = [
  { kind: "fft", sizes: "2..16,1024" },
  { kind: "conv", sizes: "2..8" },
  { kind: "dct2", sizes: "4,8,16" },
  { kind: "rfft", sizes: "32,1024" },
  { kind: "fft", sizes: 256, type: "f32", target: "wasm" },
  { kind: "fir", sizes: 63 },
];

const REPORT_PEAK =
  "data:text/javascript,process.on('exit', () => console.error(process.resourceUsage().maxRSS))";

interface Run {
  readonly seconds: number;
  readonly bytes: number;
}

function run(command: string, cwd?: string): Run {
  const start = performance.now();
  const { status, stderr } = spawnSync(
    process.execPath,
    ["--import", REPORT_PEAK, CLI, ...command.split(" ")],
    { cwd, stdio: ["ignore", "ignore", "pipe"], encoding: "utf8" },
  );
  if (status !== 0) throw new Error(`gen ${command} failed: ${stderr}`);
  return {
    seconds: (performance.now() - start) / 1000,
    bytes: 1024 * Number(stderr.trim().split("\n").at(-1)),
  };
}

/** The median of three runs, unless one takes over ten seconds. */
function typical(command: string, cwd?: string): Run {
  const first = run(command, cwd);
  const runs = [first, ...times(first.seconds > 10 ? 0 : 2, () => run(command, cwd))];
  return {
    seconds: median(runs.map(({ seconds }) => seconds)),
    bytes: Math.max(...runs.map(({ bytes }) => bytes)),
  };
}

function cells({ seconds, bytes }: Run): string[] {
  return [duration(1e9 * seconds), megabytes(bytes)];
}

/** The generator itself, from start to exit. */
export function generatorTimes(): string {
  const rows = COMMANDS.map((command) => [`\`gen ${command}\``, ...cells(typical(command))]);
  return `${table(["Command", "Time", "Peak memory"], rows)}\n\n${buildTimes()}`;
}

/** What threads and the cache each save. */
function buildTimes(): string {
  const folder = mkdtempSync(join(tmpdir(), "kernelsmith-bench-"));
  try {
    writeFileSync(join(folder, "package.json"), "{}");
    writeFileSync(join(folder, "gen.config.json"), JSON.stringify({ out: "k", kernels: KERNELS }));
    const alone = typical("build --no-cache --jobs 1", folder);
    const threaded = typical("build --no-cache", folder);
    run("build", folder);
    const rows = Object.entries({
      "`build`, the first, on one thread": alone,
      [`\`build\`, the first, on ${availableParallelism()} cores`]: threaded,
      "`build`, unchanged": typical("build", folder),
      "`check`, unchanged": typical("check", folder),
    }).map(([label, each]) => [
      label,
      ...cells(each),
      `${(alone.seconds / each.seconds).toFixed(2)}×`,
    ]);
    return table(["Thirty kernels", "Time", "Peak memory", "Speed-up"], rows);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
