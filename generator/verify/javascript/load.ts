import { lazy } from "../../arrays.ts";
import { host } from "../../host/index.ts";
import type { Job } from "../../model/request.ts";
import type { Exports } from "./runner.ts";
import { toScript, transpile } from "./script.ts";

/** The first release needed `atob` for its WebAssembly. */
const evaluators = {
  bare: lazy(() => host.evaluator()),
  released: lazy(() => host.evaluator({ atob })),
};

/** Reading a global of a context is slow, and its arrays are not ours, so these come as arguments. */
const GLOBALS = {
  ...{ Math, Number, BigInt, Array, ArrayBuffer, DataView, NaN, Infinity, undefined },
  ...{ Float32Array, Float64Array, BigInt64Array, BigUint64Array },
  ...{ Int8Array, Int16Array, Int32Array, Uint8Array, Uint16Array, Uint32Array },
};

/** Runs the text of a module in a bare context, and gives its exports. */
export function load(text: string, { lang = "ts", target, fma }: Job, released: boolean): Exports {
  if (fma && target === "wasm") host.allowRelaxedSimd();
  const evaluate = evaluators[released ? "released" : "bare"]();
  // A global object of its own, so that a faulty module cannot spoil the memory of the next.
  const compile = (script: string): ((...globals: unknown[]) => Exports) =>
    evaluate(
      `((globalThis) => function (${Object.keys(GLOBALS).join()}) { return (() => { "use strict"; ${script}\n})(); })(Object.create(globalThis))`,
    ) as () => Exports;
  const asCommonJs = (script: string): string =>
    `const module = { exports: {} }; ((module, exports) => {${script}\n})(module, module.exports); return module.exports;`;

  let start: ReturnType<typeof compile>;
  try {
    start = compile(lang === "cjs" ? asCommonJs(text) : toScript(text, lang === "ts"));
  } catch (error) {
    if (lang !== "ts") throw error;
    // Any syntax that `toScript` does not know is left in, and fails here.
    start = compile(asCommonJs(transpile(text)));
  }
  return start(...Object.values(GLOBALS));
}
