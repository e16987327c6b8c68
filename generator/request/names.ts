import { RequestError } from "../errors.ts";
import { host } from "../host/index.ts";
import { quoted } from "../messages.ts";

/** Words that a module cannot declare, and the globals that emitted code or its types rely on. */
const TAKEN = new Set(
  `await break case catch class const continue debugger default delete do else enum export extends
  false finally for function if implements import in instanceof interface let new null package
  private protected public return static super switch this throw true try typeof var void while with
  yield arguments eval undefined NaN Infinity globalThis then exports module require __proto__ __esModule
  atob Array ArrayBuffer ArrayLike BigInt DataView Error Float32Array Float64Array Function Int8Array
  Int16Array Int32Array Map Math Number Object Promise RangeError Reflect Set String Symbol TypeError
  Uint8Array Uint16Array Uint32Array WeakMap WebAssembly`.split(/\s+/),
);

/** Windows cannot make files of these names. */
const DEVICES = /^(?:con|prn|aux|nul|com\d|lpt\d)$/i;
const LONGEST = 100;

/** Refuses a base name that cannot name both a file and a function. */
export function checkName(name: string): void {
  if (!/^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(name) || name.length > LONGEST) {
    throw new RequestError(
      `--name ${quoted(name)} is not an identifier. Use up to ${LONGEST} letters, digits and _, with no digit first`,
    );
  }
  if (DEVICES.test(name)) throw nameClash(name, "Windows keeps for a device");
}

/** Exports are checked too, because `--name f` would call the inverse `if`. */
export function checkExport(name: string): void {
  if (TAKEN.has(name)) throw nameClash(name, "JavaScript keeps for itself");
}

export function nameClash(name: string, owner: string): RequestError {
  return new RequestError(`${quoted(name)} is a name that ${owner}. Choose another --name`);
}

/** "rgb-to-yuv.csv" as rgbToYuv, and "3.json" of kind "matrix" as matrix3. */
export function nameFromFile(kind: string, path: string, part = ""): string {
  const stem = host.path.basename(path, host.path.extname(path));
  const words = stem.normalize("NFKD").replace(/\p{M}/gu, "").match(/\w+/g) ?? [];
  const capital = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);
  const name = (part + words.map((word, i) => (i ? capital(word) : word)).join("")).slice(
    0,
    LONGEST / 2,
  );
  const usable =
    /^[a-z_]/i.test(name) && !DEVICES.test(name) && !TAKEN.has(name) && !TAKEN.has(`${name}t`);
  return usable ? name : kind + capital(name);
}
