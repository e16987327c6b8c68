import { RequestError } from "../errors.ts";
import type { Kind } from "../kinds/kind.ts";
import { isCore, type Options } from "../model/request.ts";
import { isFixed } from "../program/ports.ts";

/** Refuses constant tables, fixed point or the packed layout where they make no sense. */
export function checkFirmware(kind: Kind, options: Options): void {
  const { lang, target = "scalar", type, tables, layout, fma } = options;
  const fail = (message: string): never => {
    throw new RequestError(message);
  };
  if (layout === "packed" && !kind.layouts?.includes(layout))
    fail(`--layout packed is for the spectrum of real data, so ${kind.name} has none. Use rfft`);
  if (tables && lang !== "c") fail(`--tables ${tables} is for C. Add --lang c`);
  if (fma && target === "cortex-m0")
    fail("--target cortex-m0 has no fused multiply-add. Leave out --fma");
  if (!isFixed(type)) return;
  if (!kind.types?.includes(type))
    fail(
      `${kind.name} has no --type ${type}. Fixed point is for fft, rfft, the cosines and sines, mdct, fir, conv, correlate and matrix`,
    );
  if (lang !== "c") fail(`--type ${type} is for C. Add --lang c`);
  if (target !== "scalar" && !isCore(target))
    fail(`--type ${type} has no vectors. Use --target scalar, cortex-m0 or cortex-m4`);
  if (fma) fail(`--fma is for floats, and --type ${type} is fixed point. Leave it out`);
  if (options.modulus !== undefined)
    fail(`--type ${type} holds fractions, and --modulus needs integers. Use u16, u32 or u64`);
}
