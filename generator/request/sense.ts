import { RequestError } from "../errors.ts";
import type { Kernel } from "../model/kernel.ts";
import type { Options } from "../model/request.ts";

/** Refuses a target, or `--fma`, that the language cannot express. */
export function checkTarget({ lang = "ts", target = "scalar", fma }: Options): void {
  const fail = (message: string): never => {
    throw new RequestError(message);
  };
  if (lang === "matlab" && (target !== "scalar" || fma))
    fail(`--lang matlab is plain arithmetic on doubles. Leave out ${fma ? "--fma" : "--target"}`);
  if (lang === "c" && target === "wasm")
    fail(
      "--target wasm is for TypeScript and JavaScript. With --lang c, use sse2, avx2, avx512, x86 or neon",
    );
  if (lang !== "c" && target !== "scalar" && target !== "wasm")
    fail(
      `--target ${target} needs --lang c. For SIMD in TypeScript or JavaScript, use --target wasm`,
    );
  if (fma && lang !== "c" && target !== "wasm")
    fail("--fma needs --lang c or --target wasm, since JavaScript has no fused multiply-add");
}

/** Refuses an element type that the language lacks. A modulus may have implied it. */
export function checkType({ lang, type: asked }: Options, { type }: Kernel): void {
  const what = asked ? `--type ${type}` : `this modulus, which needs --type ${type}`;
  if (lang === "matlab" && type !== "f64")
    throw new RequestError(`--lang matlab computes in doubles, so it cannot take ${what}`);
  if (lang === "c" && (type === "bigint" || type === "ring")) {
    throw new RequestError(
      `--lang c cannot take ${what}. Use f64 or f32, or with a modulus --type u16, u32 or u64`,
    );
  }
}
