import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Packs the project, and installs the tarball in an empty one that the tests share. */
export default function install(project) {
  const folder = mkdtempSync(join(tmpdir(), "kernelsmith-package-"));
  execFileSync("npm", ["pack", "--pack-destination", folder], { stdio: "pipe" });
  const tarball = join(folder, readdirSync(folder)[0]);
  const home = join(folder, "project");
  mkdirSync(home);
  writeFileSync(join(home, "package.json"), '{ "type": "module" }');
  execFileSync("npm", ["install", "--prefer-offline", "--no-audit", "--no-fund", tarball], {
    cwd: home,
    stdio: "pipe",
  });
  project.provide("home", home);
  return () => rmSync(folder, { recursive: true, force: true });
}
