import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { pathOf } from "../markdown.ts";

/** The commit of the release that some rows are measured beside. */
export const RELEASE = "13d122c";

/** The command line of that release, built from git's history. */
export function releasedCli(): string {
  const folder = pathOf(`node_modules/.cache/release-${RELEASE}`);
  const cli = join(folder, "dist/cli/main.js");
  if (existsSync(cli)) return cli;
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const input = execFileSync("git", ["archive", RELEASE], { cwd: pathOf(""), maxBuffer: 2 ** 28 });
  execFileSync("tar", ["-x"], { cwd: folder, input });
  symlinkSync(pathOf("node_modules"), join(folder, "node_modules"));
  execFileSync("npm", ["run", "build"], { cwd: folder });
  return cli;
}
