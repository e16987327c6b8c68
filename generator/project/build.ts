import { basename, join, parse } from "node:path";
import { RequestError } from "../errors.ts";
import { withLineEnds } from "../print/style.ts";
import { PROGRAM } from "../request/command.ts";
import type { Output } from "./cache.ts";
import {
  argumentsAt,
  argumentsIn,
  type Contents,
  contentsOf,
  isWat,
  type Shelf,
} from "./contents.ts";
import { type CountRow, COUNTS_FILE, parseCounts, printCounts } from "./counts.ts";
import { type Changes, isOurs, namesIn, readIfThere } from "./files.ts";
import { MANIFEST_FILE, parseManifest, printManifest } from "./manifest.ts";

/** All that a build does to its folder. */
export interface Build extends Contents {
  /** Generated files that the config does not list, and that no build wrote. They stay. */
  readonly strays: readonly string[];
}

/** The kernels, their counts, and the removal of what an earlier build wrote and this does not. */
export async function catalogue(outputs: readonly Output[], shelf: Shelf): Promise<Build> {
  const { out } = shelf;
  const { changes, rows } = contentsOf(outputs, shelf);
  const unlisted = namesIn(out)
    .map((name) => join(out, name))
    .filter((path) => /\.(?:[cm]?js|ts|h|m|wat)$/.test(path) && !changes.has(path) && isOurs(path));
  const built = await builtAmong(unlisted, out, changes);
  const manifest = [...changes].flatMap(([path, text]) =>
    text === undefined ? [] : [[basename(path), argumentsIn(text)!] as const],
  );
  return {
    changes: new Map([
      ...built.map((path) => [path, undefined] as const),
      ...changes,
      [join(out, COUNTS_FILE), countsText(join(out, COUNTS_FILE), rows)],
      [join(out, MANIFEST_FILE), printManifest(new Map(manifest))],
    ]),
    rows,
    strays: unlisted.filter((path) => !built.includes(path)),
  };
}

/** Those that a build wrote, and that no other request has replaced since. */
async function builtAmong(paths: string[], out: string, listed: Changes): Promise<string[]> {
  const text = readIfThere(join(out, MANIFEST_FILE));
  if (text !== undefined || paths.length === 0) {
    const manifest = parseManifest(text ?? "");
    return paths.filter((path) => manifest.get(basename(path)) === argumentsAt(path));
  }
  // The first release kept no list, but its counts file has every function that it built.
  const { countFile } = await import("./tally.ts");
  const counted = unlessRefused(() => rowsAt(join(out, COUNTS_FILE))) ?? [];
  const isCounted = (path: string): boolean =>
    [...countFile(readIfThere(path)!, path).counts].every(([name, { adds, muls }]) =>
      counted.some(
        (row) =>
          [row.name, row.adds, row.muls].join() === [name, adds, muls].join() &&
          (row.file ? row.file === basename(path) : !hasTwin(path)),
      ),
    );
  // Of fft8.ts and fft8.js, it cannot be told which the counts are for.
  const hasTwin = (path: string): boolean =>
    [...paths, ...listed.keys()].some(
      (other) =>
        other !== path && !isWat(other) && parse(other).name === parse(path).name && isOurs(other),
    );
  const code = paths.filter((path) => !isWat(path) && unlessRefused(() => isCounted(path)));
  const requests = code.map(argumentsAt);
  return paths.filter((path) =>
    isWat(path) ? requests.includes(argumentsAt(path)) : code.includes(path),
  );
}

/** JSON cannot opt out of a formatter, so the layout that one gave the file is kept. */
function countsText(path: string, rows: readonly CountRow[]): string {
  const found = readIfThere(path) ?? "";
  const isSame = unlessRefused(() => printCounts(rowsAt(path))) === printCounts(rows);
  return isSame ? found : printCounts(rows, /^[ \t]+(?="format")/m.exec(found)?.[0]);
}

function rowsAt(path: string): CountRow[] {
  return parseCounts(path, readIfThere(path) ?? "");
}

function unlessRefused<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof RequestError) return undefined;
    throw error;
  }
}

/** How each kernel, and the counts file, differs from what it should be. */
export function faultsOf(changes: Changes): [path: string, fault: string][] {
  return [...changes].flatMap(([path, text]) => {
    const fault =
      basename(path) !== MANIFEST_FILE && faultOf(path, text && withLineEnds(text, "\n"));
    return fault ? [[path, fault]] : [];
  });
}

function faultOf(path: string, text: string | undefined): string | undefined {
  if (text === undefined)
    return isOurs(path) ? "left over: the config does not list it" : undefined;
  const found = readIfThere(path);
  if (found === text) return undefined;
  if (found === undefined) return "missing";
  if (!isOurs(path)) return "edited, or not ours: only gen build --force will replace it";
  const wanted = argumentsIn(text);
  if (argumentsIn(found) !== wanted) return `stale: the config now asks for ${PROGRAM} ${wanted}`;
  const lines = text.split("\n");
  const first = found.split("\n").findIndex((line, i) => line !== lines[i]);
  return `stale or edited, from line ${first < 0 ? found.split("\n").length : first + 1}`;
}
