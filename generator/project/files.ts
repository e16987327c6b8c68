import {
  accessSync,
  constants,
  existsSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { RequestError } from "../errors.ts";
import { onFile, visible } from "../messages.ts";
import { isMarked } from "../print/header.ts";
import { withLineEnds } from "../print/style.ts";
import { readText } from "../read/text.ts";
import { COUNTS_FILE, isCountsText } from "./counts.ts";
import { makeFolder } from "./folder.ts";
import { isManifestText, MANIFEST_FILE } from "./manifest.ts";

/** No emitted file comes near this, even with a million taps in its header and in its code. */
export const LARGEST = 256 * 2 ** 20;
const TEMPORARY = /^\.kernelsmith-(\d+)-\d+\.tmp$/;

/** For each path, its new text, or undefined to remove it. */
export type Changes = ReadonlyMap<string, string | undefined>;

/** A file that may be one of ours. Undefined if no file is there. */
export function readIfThere(path: string): string | undefined {
  const stats = existsSync(path) ? statSync(path) : undefined;
  if (!stats?.isFile()) return undefined;
  // Somebody else's large or binary file is still a file that is in the way.
  if (stats.size > LARGEST) return "";
  onFile("read", path, () => accessSync(path, constants.R_OK));
  try {
    return readText(path, LARGEST);
  } catch {
    return "";
  }
}

export function isOurs(path: string): boolean {
  const text = readIfThere(path) ?? "";
  if (basename(path) === MANIFEST_FILE) return isManifestText(text);
  return basename(path) === COUNTS_FILE ? isCountsText(text) : isMarked(text);
}

/** What ends the first line of a file of ours. Undefined if there is none. */
export function lineEndIn(path: string): string | undefined {
  return isOurs(path) ? /\r?\n/.exec(readFileSync(path, "utf8"))?.[0] : undefined;
}

/** Whether the file holds this text, with these line ends, in any encoding. */
function holds(path: string, text: string): boolean {
  const isSame = readIfThere(path) === withLineEnds(text, "\n");
  return isSame && readFileSync(path).includes("\r") === text.includes("\r");
}

/** Refuses paths that cannot be written, or that hold somebody's own file. It changes nothing. */
export function checkWritable(paths: Iterable<string>, force: boolean): void {
  for (const path of paths) {
    let folder = dirname(path);
    while (!existsSync(folder) && dirname(folder) !== folder) folder = dirname(folder);
    onFile("write in", folder, () => accessSync(`${folder}/`, constants.W_OK));
    if (!existsSync(path)) continue;
    if (!statSync(path).isFile())
      throw new RequestError(`cannot write ${visible(path)}: it is not a plain file`);
    if (force || isOurs(path)) continue;
    throw new RequestError(
      `${visible(path)} is in the way, and kernelsmith did not write it. Move it, or give --force to overwrite it`,
    );
  }
}

/**
 * Writes every text beside its place, and only then removes and renames. So an error changes nothing,
 * and a kill leaves each file whole, old or new. Gives the paths that changed.
 */
export function applyChanges(changes: Changes, force: boolean): string[] {
  const removals = [...changes.keys()].filter(
    (path) => changes.get(path) === undefined && isOurs(path),
  );
  // Where names ignore case, myFFT.ts is myFft.ts: so removals come first, and it is written anew.
  const going = new Set(removals.map((path) => path.toLowerCase()));
  const writes = [...changes].filter(
    ([path, text]) => text !== undefined && (going.has(path.toLowerCase()) || !holds(path, text)),
  );
  const due = [...removals, ...writes.map(([path]) => path)];
  checkWritable(due, force);
  const staged = new Map<string, string>();
  const madeFolders: string[] = [];
  try {
    for (const [path, text] of writes) {
      onFile("write", path, () => {
        const made = makeFolder(dirname(path));
        if (made) madeFolders.push(made);
        // Renaming onto a link would replace the link and not its file.
        const target = existsSync(path) ? realpathSync(path) : path;
        const temporary = join(dirname(target), `.kernelsmith-${process.pid}-${staged.size}.tmp`);
        staged.set(temporary, target);
        writeFileSync(temporary, text!);
      });
    }
    for (const path of removals) onFile("remove", path, () => rmSync(path));
    for (const [temporary, path] of staged)
      onFile("write", path, () => renameSync(temporary, path));
  } catch (error) {
    for (const path of [...staged.keys(), ...madeFolders])
      rmSync(path, { force: true, recursive: true });
    throw error;
  }
  for (const folder of new Set([...changes.keys()].map(dirname))) sweep(folder);
  return due;
}

/** Makes files as new as if they had just been written, which is how `make` knows that a rule ran. */
export function renew(paths: readonly string[]): void {
  const now = new Date();
  for (const path of paths) onFile("write", path, () => utimesSync(path, now, now));
}

/** Removes what a killed run left behind. */
function sweep(folder: string): void {
  for (const name of namesIn(folder)) {
    const owner = TEMPORARY.exec(name)?.[1];
    if (owner && !isRunning(Number(owner))) rmSync(join(folder, name), { force: true });
  }
}

function isRunning(pid: number): boolean {
  try {
    return pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** Sorted, and empty for a folder that is not there. */
export function namesIn(folder: string): string[] {
  return existsSync(folder) ? onFile("read", folder, () => readdirSync(folder).sort()) : [];
}
