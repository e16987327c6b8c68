import type { BigNumber, MathJsInstance } from "mathjs";
import { lazy } from "../arrays.ts";
import { host } from "../host/index.ts";
import { Scalar } from "./scalar.ts";

const DIGITS = 80;

/** mathjs at high precision. */
export const math: () => MathJsInstance = lazy(() => {
  return host.library("mathjs/lib/browser/math.js").create({
    number: "BigNumber",
    precision: DIGITS,
    relTol: 1e-70,
    absTol: 1e-300,
  } as never);
});

export function toBigNumber(x: Scalar): BigNumber {
  return math().bignumber(String(x.num)).div(String(x.den));
}

export function fromBigNumber(x: BigNumber): Scalar {
  const [mantissa, exponent] = x.toExponential(DIGITS).split("e");
  const digits = BigInt(mantissa!.replace(".", ""));
  const power = BigInt(Number(exponent) - DIGITS);
  return power < 0n ? Scalar.near(digits, 10n ** -power) : Scalar.near(digits * 10n ** power, 1n);
}
