import { RequestError } from "./errors.ts";

/** Characters that would end a line, or that a terminal or an editor would obey and not show. */
export const UNPRINTABLE = /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}\p{Cs}]/gu;

/** Somebody's text on one line, with all that it holds visible. */
export function visible(text: string): string {
  return text.replace(UNPRINTABLE, (c) =>
    c === "\n" ? "\\n" : `\\u{${c.codePointAt(0)!.toString(16)}}`,
  );
}

/** Somebody's text as a message quotes it. */
export function quoted(text: string): string {
  return `"${visible(text.length > 60 ? `${text.slice(0, 57)}...` : text)}"`;
}

/** "a, b or c". */
export function listed(items: readonly string[], joiner = "or"): string {
  if (items.length < 2) return items.join("");
  return `${items.slice(0, -1).join(", ")} ${joiner} ${items.at(-1)}`;
}

/** "1 row", "2,000 rows". */
export function counted(n: number, noun: string, plural = `${noun}s`): string {
  return `${grouped(n)} ${n === 1 ? noun : plural}`;
}

export function grouped(n: number): string {
  return String(n).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** Runs `work`, and says where in the user's input any RequestError arose. */
export function within<T>(place: string | (() => string), work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof RequestError)) throw error;
    throw new RequestError(`${typeof place === "string" ? place : place()}: ${error.message}`);
  }
}

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EISDIR: "it is a folder",
  ENOTDIR: "a file stands where a folder should be",
  EEXIST: "a file stands where a folder should be",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
  ENAMETOOLONG: "the name is too long",
};

/** Runs `work` on a file, and turns the system's refusal into a RequestError. */
export function onFile<T>(verb: string, path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === undefined) throw error;
    throw new RequestError(`cannot ${verb} ${visible(path)}: ${REASONS[code] ?? code}`);
  }
}
