import { join } from "node:path";
import { counted, visible } from "../../messages.ts";
import { catalogue, faultsOf, pathsOf } from "../../project/build.ts";
import { readConfig } from "../../project/config.ts";
import { COUNTS_FILE } from "../../project/counts.ts";
import { applyChanges, checkWritable } from "../../project/files.ts";
import { noteTo } from "../io.ts";
import type { Action } from "../program.ts";
import { countsTable } from "../table.ts";

export const build: Action<{ config?: string; force?: boolean }> = async (_, flags, io) => {
  const { out, orders: read } = readConfig(flags.config);
  const [orders, force] = [read(noteTo(io)), flags.force ?? false];
  const paths = [...pathsOf(orders, out), join(out, COUNTS_FILE)];
  checkWritable(paths, force);
  const { changes, counts } = await io.working((progress) => catalogue(orders, out, progress));
  const changed = applyChanges(changes, force);
  const removed = changed.filter((path) => changes.get(path) === undefined);
  const written = changed.length - removed.length;
  io.err(`${countsTable(counts)}\n${removed.map((path) => `Removed ${visible(path)}\n`).join("")}`);
  io.err(
    `Wrote ${counted(written, "file")} in ${visible(out)}; ${new Set(paths).size - written} unchanged\n`,
  );
};

export const check: Action<{ config?: string }> = async (_, flags, io) => {
  const { out, orders: read } = readConfig(flags.config);
  const orders = read(noteTo(io));
  const { changes } = await io.working((progress) => catalogue(orders, out, progress));
  const faults = faultsOf(changes);
  for (const [path, fault] of faults) io.out(`${visible(path)}: ${fault}\n`);
  io.err(
    faults.length === 0
      ? `${visible(out)} is up to date\n`
      : `${counted(faults.length, "file differs", "files differ")} from the config. Run gen build, and commit the result\n`,
  );
  return faults.length === 0;
};
