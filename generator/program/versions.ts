import type { Buffer } from "./buffers.ts";

/** One use of an array that passes overwrite in turn. */
interface Version extends Buffer {
  readonly version?: object;
}

/**
 * The same array, with the promise that loads through this object read only what was stored through
 * it. Lowering then bounds each pass's residues apart, and not by the largest of any pass.
 */
export function newVersion(buffer: Buffer, version: object = {}): Version {
  return { ...buffer, version };
}

/** Equal for buffers that may read each other's values. */
export function versionOf({ name, version }: Version): unknown {
  return version ?? name;
}
