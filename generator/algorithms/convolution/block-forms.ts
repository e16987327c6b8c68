import { range, remember } from "../../arrays.ts";
import { copy, planes, slice, type Sink, type Source } from "../../program/signals.ts";
import type { Stage } from "../../program/stages.ts";
import { productForms } from "../forms/catalogue.ts";
import { pairwise, type Form } from "../forms/form.ts";
import { inPieces, leaf, onBlocks, type Nesting } from "./block-products.ts";
import type { Convolver, Window } from "./convolvers.ts";
import { cleared, isAhead, type Setting } from "./setting.ts";

// Without roots of unity, a long product is bilinear forms on blocks, one inside another.

/** Operands of up to this many terms are multiplied by straight-line code. */
const LEAF = 10;

/** Into how many blocks a form may cut an operand. */
const MOST_BLOCKS = 8;

/** A window of the product of n terms by m ≤ n, cut from the whole of it. */
export function byBlockForms(setting: Setting, { n, m, from, count }: Window): Convolver {
  const { parts } = setting;
  const way = fastestNesting(setting, n, m, new Map());
  const product = way.make();
  const [left, right, full] = [
    planes(`left${n}`, way.n, parts),
    planes(`right${n}`, way.m, parts),
    planes(`full${n}`, way.n + way.m, parts),
  ];
  const padded = (x: Source, length: number, all: number, to: Sink): Stage[] => [
    ...copy("load", length, x, to),
    ...cleared(setting, all - length, x, slice(to, length)),
  ];
  const ahead = isAhead(setting);
  return {
    formula: `bilinear forms: ${way.steps.join(", each by ")}`,
    spreads: true,
    takesTaps: !ahead,
    size: ahead ? product.size : m,
    parts: ahead ? 1 : parts,
    prepare: (h, u) =>
      ahead
        ? [...padded(h, m, way.m, right.set), ...product.prepare(right.get, u)]
        : copy("taps", m, h, u),
    apply: (x, u, y) => [
      ...padded(x, n, way.n, left.set),
      ...(u && !ahead ? padded(u, m, way.m, right.set) : []),
      ...product.apply(left.get, ahead ? u : u && right.get, full.set),
      ...copy("unload", count, slice(full.get, from), y),
    ],
  };
}

function fastestNesting(
  setting: Setting,
  n: number,
  m: number,
  known: Map<string, Nesting>,
): Nesting {
  return remember(known, `${n} ${m}`, () => {
    const within = (a: number, b: number): Nesting => fastestNesting(setting, a, b, known);
    if (n > LEAF && n >= 2 * m) {
      const pieces = Math.max(2, Math.floor(n / Math.max(m, LEAF)));
      return inPieces(setting, n, within(Math.ceil(n / pieces), m));
    }
    const ways = range(2, Math.min(n, MOST_BLOCKS) + 1).flatMap((blocks) => {
      const size = Math.ceil(n / blocks);
      const type = n > LEAF ? setting.type : "ring";
      const forms = formsFor({ ...setting, type }, Math.ceil(n / size), Math.ceil(m / size));
      return forms.map((form) => onBlocks(setting, form, within(size, size)));
    });
    const time = Math.min(...ways.map((way) => way.time));
    if (n > LEAF) return ways.find((way) => way.time === time)!;
    // The search for straight-line code will do no worse than these forms, or than the definition.
    const terms = setting.parts ** 2 * n * m;
    const plain = terms * (1 + setting.planner.machine.costs.product) - (n + m - 1);
    return {
      n,
      m,
      time: Math.min(time, plain),
      steps: ["straight-line code"],
      make: () => leaf(setting, n, m),
    };
  });
}

function formsFor({ planner, type }: Setting, a: number, b: number): Form[] {
  const policy = planner.policy(type);
  const divisionFree = { ...policy, key: `${policy.key} short`, forms: "short" } as const;
  return [
    ...(a === b && a <= 3 ? [pairwise(a)] : []),
    ...productForms(a, b, type === "ring" ? divisionFree : policy),
  ];
}
