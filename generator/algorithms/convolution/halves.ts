import { Complex } from "../../algebra/complex.ts";
import { Scalar } from "../../algebra/scalar.ts";
import {
  add,
  copy,
  planes,
  scaledBy,
  slice,
  sliceOf,
  subtract,
  writing,
  type Sink,
  type Source,
} from "../../program/signals.ts";
import { sweep, type Stage } from "../../program/stages.ts";
import { byBlockForms } from "./block-forms.ts";
import { folded, type Convolver } from "./convolvers.ts";
import { isAhead, type Setting } from "./setting.ts";
import { fastestWay } from "./ways.ts";

/** Whether the product modulo zⁿ − 1 can be split, which takes a division by 2. */
export function canHalve({ type, method }: Setting, n: number): boolean {
  return type === "bigint" && !method && n % 2 === 0;
}

/** Modulo zⁿ − 1, from the remainders modulo z^(n/2) − 1 and z^(n/2) + 1. */
export function inHalves(setting: Setting, n: number): Convolver {
  const [half, { parts }, ahead] = [n / 2, setting, isAhead(setting)];
  const window = { n: half, m: half, from: 0, count: n - 1 };
  const modulo = (each: Setting, alpha: Complex): Convolver =>
    folded(byBlockForms(each, window), half, parts, alpha);
  const minus = fastestWay(setting, { half }, [
    { make: (each) => modulo(each, Complex.ONE) },
    ...(canHalve(setting, half) ? [{ make: (each: Setting) => inHalves(each, half) }] : []),
  ]);
  const plus = modulo(setting, Complex.ONE.neg());
  const [X, H] = [planes(`xHalves${n}`, n, parts), planes(`hHalves${n}`, n, parts)];
  const butterflies = (x: Source, y: Sink): Stage[] =>
    sweep("halves", [half], (g, i) => {
      const [low, high] = [x(g, i), x(g, i.plus(half))];
      y(g, i, add(g, low, high));
      y(g, i.plus(half), subtract(g, low, high));
    });
  const second = sliceOf(X, half);
  return {
    ...plus,
    formula: `split modulo z^${half} ± 1, then ${plus.formula}`,
    size: minus.size + plus.size,
    prepare: (h, u) =>
      ahead
        ? [
            ...butterflies(h, H.set),
            ...minus.prepare(H.get, u),
            ...plus.prepare(slice(H.get, half), slice(u, minus.size)),
          ]
        : copy("taps", n, h, u),
    apply(x, u, y) {
      const filter = u && !ahead ? H.get : u;
      return [
        ...butterflies(x, X.set),
        ...(u && !ahead ? butterflies(u, H.set) : []),
        ...minus.apply(X.get, filter, X.set),
        ...plus.apply(second.get, filter && slice(filter, minus.size), second.set),
        ...butterflies(X.get, writing(y, scaledBy(Scalar.HALF))),
      ];
    },
  };
}
