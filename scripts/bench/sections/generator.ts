// The generator itself, from start to exit, beside the last release.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { RELEASE, releasedCli } from "../release.ts";
import type { Row } from "../rows.ts";
import { CLI } from "../stadium.ts";

const DEFAULTS = [
  "fft 16",
  "conv 18",
  "dct2 100",
  "fft 65536",
  "rfft 65536 --type f32 --target wasm",
  "fft 1009 --type f32 --target wasm",
  "fft 1024 --type f32 --lang c --target avx2",
  "negacyclic 256 --modulus 3329",
  "fft 1000003",
  "conv 1000000",
  "fir 1023",
  "fir 100000 --type f32 --target wasm",
];
const OBJECTIVES = ["fft 64 --minimize ops", "conv 32 --minimize ops"];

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

function run(cli: string, command: string, cwd?: string): { ns: number; bytes: number } {
  const start = performance.now();
  const { status, stderr } = spawnSync(
    process.execPath,
    ["--import", REPORT_PEAK, cli, ...command.split(" ")],
    { cwd, stdio: ["ignore", "ignore", "pipe"], encoding: "utf8" },
  );
  if (status !== 0) throw new Error(`gen ${command} failed: ${stderr}`);
  return {
    ns: 1e6 * (performance.now() - start),
    bytes: 1024 * Number(stderr.trim().split("\n").at(-1)),
  };
}

function besideRelease(what: string, request: string): Row[] {
  const [ours, theirs] = [run(CLI, request), run(releasedCli(), request)];
  return (["ns", "bytes"] as const).map((unit) => ({
    family: `Generating ${what}: ${unit === "ns" ? "time" : "peak memory"}`,
    request,
    unit,
    ours: ours[unit],
    peer: `release ${RELEASE}`,
    theirs: theirs[unit],
  }));
}

/** What threads and the cache each save. */
function builds(): Row[] {
  const folder = mkdtempSync(join(tmpdir(), "kernelsmith-bench-"));
  try {
    writeFileSync(join(folder, "package.json"), "{}");
    writeFileSync(join(folder, "gen.config.json"), JSON.stringify({ out: "k", kernels: KERNELS }));
    const peer = "build --no-cache --jobs 1";
    const theirs = run(CLI, peer, folder).ns;
    return ["build, the first", "build, unchanged", "check, unchanged"].map((request) => ({
      family: "A project of thirty kernels",
      request,
      unit: "ns",
      ours: run(CLI, request.split(",")[0]!, folder).ns,
      peer,
      theirs,
      forScale: true,
    }));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function measure(): Row[] {
  return [
    ...DEFAULTS.flatMap((request) => besideRelease("a default kernel", request)),
    ...OBJECTIVES.flatMap((request) => besideRelease("with an objective", request)),
    ...builds(),
  ];
}
