// The generator's host in a Worker. The bundle has it in the place of generator/host/node.ts.
import { sha256 } from "@noble/hashes/sha2.js";
import path from "path-browserify";
import { remember } from "../../generator/arrays.ts";
import { hexOf } from "../../generator/bytes.ts";
import type { Host } from "../../generator/host/host.ts";
import { LIBRARY_SCRIPTS } from "./libraries.ts";

/** The package's own files, by path. The build fills it in. */
declare const PACKAGED_FILES: Readonly<Record<string, string>>;
declare function importScripts(url: string): void;

const utf8 = (text: string): Uint8Array => new TextEncoder().encode(text);
const absolute = (name: string): string => path.resolve("/", name);

const packaged = new Map(Object.entries(PACKAGED_FILES).map(([name, text]) => [name, utf8(text)]));
let files = packaged;

/** Makes these the user's files, and gives their digest. None can replace one of the package's. */
export function mount(given: ReadonlyMap<string, Uint8Array>): string {
  const own = [...given].map(([name, bytes]) => [absolute(name), bytes] as const);
  files = new Map([...own, ...packaged]);
  return own.map(([name, bytes]) => `${name} ${hexOf(sha256(bytes))}`).join();
}

const libraries = new Map<string, unknown>();

/** What a bare context of Node's has too. Every other global is hidden from a kernel. */
const LANGUAGE =
  /^(?:\w*(?:Array|Error|Map|Set)|\w*ArrayBuffer|Atomics|BigInt|Boolean|DataView|Date|FinalizationRegistry|Function|Infinity|JSON|Math|NaN|Number|Object|Promise|Proxy|Reflect|RegExp|String|Symbol|WeakRef|WebAssembly|eval|globalThis|is\w+|parse\w+|undefined)$/;

export const host: Host = {
  path: { ...path, resolve: (...parts) => path.resolve("/", ...parts), posix: path },
  root: "/",
  exists: (name) => files.has(absolute(name)),
  list: (folder) =>
    [...packaged.keys()]
      .filter((name) => path.dirname(name) === absolute(folder))
      .map((name) => path.basename(name))
      .sort(),

  read(name, mostBytes) {
    const bytes = files.get(absolute(name));
    if (!bytes) throw Object.assign(new Error(`there is no ${name}`), { code: "ENOENT" });
    return bytes.length > mostBytes ? undefined : bytes;
  },

  sha256: (text) => hexOf(sha256(utf8(text))),

  library: (name) =>
    remember(libraries, name, () => {
      importScripts(new URL(`${LIBRARY_SCRIPTS[name]}.js`, import.meta.url).href);
      return Reflect.get(self, "library");
    }) as never,

  evaluator(globals = {}) {
    const hidden = Object.getOwnPropertyNames(self).filter((name) => !LANGUAGE.test(name));
    const scope = { ...Object.fromEntries(hidden.map((name) => [name, undefined])), ...globals };
    return (expression) =>
      new Function(...Object.keys(scope), `return ${expression}`)(...Object.values(scope));
  },

  allowRelaxedSimd() {},

  async format(source, style) {
    const [{ format }, ...plugins] = await Promise.all([
      import("prettier/standalone"),
      import("prettier/plugins/babel"),
      import("prettier/plugins/estree"),
    ]);
    return format(source, { ...style, plugins });
  },

  styleAt: async () => ({}),
};
