import { host } from "../host/index.ts";
import { LIMITS } from "../limits.ts";
import { onFile, visible, within } from "../messages.ts";
import { refuse } from "./source.ts";

/** A text file however it was saved, with no byte-order mark and with "\n" ending its lines. */
export function readText(path: string, mostBytes: number = LIMITS.fileBytes): string {
  const bytes = readBytes(path, mostBytes);
  return within(visible(path), () => decode(bytes));
}

/** The bytes of files, by their absolute paths. */
export type Files = Map<string, Uint8Array>;

let reading: { readonly known: Files; readonly used: Files } | undefined;

/** Runs `work`, which reads no file that is `known`, nor any twice: a pipe gives its bytes once. */
export function readingOnce<T>(known: Files, work: () => T): [result: T, used: Files] {
  reading = { known, used: new Map() };
  try {
    return [work(), reading.used];
  } finally {
    reading = undefined;
  }
}

export function readBytes(path: string, mostBytes: number): Uint8Array {
  const key = host.path.resolve(path);
  const bytes = reading?.known.get(key) ?? onFile("read", path, () => host.read(path, mostBytes));
  const limit = `the limit of ${mostBytes / 2 ** 20} MB`;
  if (!bytes) refuse(`${visible(path)}: the file is over ${limit}`);
  for (const files of [reading?.known, reading?.used]) files?.set(key, bytes);
  return bytes;
}

/** Each byte as the character of that number, for signatures and headers. */
export function latin1(bytes: Uint8Array, from: number, to: number): string {
  return String.fromCharCode(...bytes.subarray(from, to));
}

export function decode(bytes: Uint8Array): string {
  const text = decodeAs(encodingOf(bytes), bytes);
  if (text.includes("\0")) {
    refuse("this is not a text file. Save it as text, in UTF-8 or UTF-16");
  }
  // Old Windows tools end a file with Ctrl-Z.
  const whole = text.endsWith("\x1a") ? text.slice(0, -1) : text;
  return whole.replace(/^\uFEFF+/, "").replace(/\r\r\n|\r\n?/g, "\n");
}

/** By the byte-order mark, or by the zero byte that UTF-16 gives an ASCII character. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || first === 0) return "utf-16be";
  return "utf-8";
}

function decodeAs(encoding: string, bytes: Uint8Array): string {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    // A legacy code page. Digits are the same in all of them, so only titles can come out wrong.
    return new TextDecoder("latin1").decode(bytes);
  }
}
