import { bitLength, product } from "../algebra/integers.ts";
import { RequestError } from "../errors.ts";
import { LIMITS } from "../limits.ts";
import { grouped } from "../messages.ts";
import type { Job } from "../model/request.ts";

/** About how the time of a product grows with the modulus. */
function workOf(bits: number): number {
  return bits * Math.sqrt(bits);
}

/** How many ordinary operations one on these residues counts for, in the limit on `--method direct`. */
export function weightOfResidues({ method, modulus = 2n }: Job): number {
  return method === "direct" ? Math.max(1, workOf(bitLength(modulus)) / workOf(128)) : 1;
}

/** Refuses long arrays of huge residues, which would take hours to run against their definition. */
export function checkModularWork({ modulus, shape, filterShape = [], taps = [] }: Job): void {
  if (modulus === undefined || modulus < 2n) return;
  const points = Math.max(product(shape), product(filterShape), taps.length);
  const bits = bitLength(modulus - 1n);
  const most = Math.floor(LIMITS.modularWork / workOf(bits));
  if (points <= most) return;
  throw new RequestError(
    `${grouped(points)} points are too many for a --modulus of ${grouped(bits)} bits: the limit is ${grouped(most)}. Use fewer points, or several smaller moduli.`,
  );
}
