import { product } from "../../algebra/integers.ts";
import { invert } from "../../algebra/modular.ts";
import { times } from "../../arrays.ts";
import type { Planner } from "../../model/loops.ts";
import { fromDigits, ORIGIN, type Index } from "../../program/affine.ts";
import type { ElementType } from "../../program/ports.ts";
import {
  computed,
  interleaved,
  multipliedBy,
  reading,
  slice,
  writing,
  type Sink,
  type Source,
  type Transform,
} from "../../program/signals.ts";
import type { Stage } from "../../program/stages.ts";
import { modulo } from "../../program/walk.ts";
import { isSmooth } from "../radices.ts";
import { layeredSweep } from "./butterflies.ts";
import { fastestProduct } from "./convolver.ts";
import { reciprocal, type Ntt } from "./ntt.ts";
import { radicesOf } from "./radices.ts";
import { residueChirp } from "./tables.ts";
import { RemainderTree } from "./tree.ts";

export interface NttParameters {
  /** Of each transform that shares the array. */
  readonly points: Ntt;
  /** How many transforms share the array, term by term. ML-KEM's even and odd terms are two. */
  readonly interleaved: number;
  /** Whether bins come in bit-reversed order. */
  readonly bitReversed: boolean;
}

/** The `ntt` kind as loops. */
export function numberTheoretic(
  planner: Planner,
  type: ElementType,
  parameters: NttParameters,
  inverse: boolean,
): Transform {
  const { points, interleaved: width, bitReversed } = parameters;
  const { q } = points;
  const [spec, scale] = inverse ? [reciprocal(points), invert(BigInt(points.n), q)] : [points, 1n];
  if (!isSmooth(spec.n)) return bluestein(planner, type, spec, inverse, scale);

  const shape = { width, radices: radicesOf(planner, spec, width), bitReversed };
  const tree = new RemainderTree(planner, spec, shape, inverse ? "Back" : "");
  return (x, y) => {
    if (inverse) {
      const leaves = tree.work();
      const last = lastPass(planner, tree, x, interleaved(leaves, 1).set, scale);
      return modulo(q, [...last, ...tree.ascend(leaves, y)]);
    }
    const { stages, leaves } = tree.descend(x);
    return modulo(q, [...stages, ...lastPass(planner, tree, interleaved(leaves, 1).get, y)]);
  };
}

/** From the leaves to the bins in their final order or, with a scale, back. */
function lastPass(
  planner: Planner,
  tree: RemainderTree,
  from: Source,
  to: Sink,
  scale?: bigint,
): Stage[] {
  const { radices, width, bitReversed } = tree.shape;
  const [earlier, radix] = [radices.slice(0, -1), radices.at(-1)!];
  const [blocks, length] = [product(earlier), radix * width];
  const inVectors = planner.machine.lanes > 1;
  // In natural order, the first pass's digit changes fastest, so that neighbouring bins go together.
  const counts = bitReversed ? [tree.rows, blocks / tree.rows] : earlier.toReversed();
  const locate = (counters: Index[]): [block: Index, leaf: Index] => {
    if (bitReversed) {
      const [row, i] = counters as [Index, Index];
      return [row.times(counts[1]!).plus(i), tree.blockAt(row, i, length)];
    }
    const digits = counters.toReversed();
    const within = fromDigits(digits.with(0, ORIGIN), (d) => product(radices.slice(d + 1)) * width);
    return [
      fromDigits(digits, (d) => product(earlier.slice(0, d))),
      tree.start(digits[0]!).plus(within),
    ];
  };
  const [pass, isBack] = [earlier.length, scale !== undefined];
  const name = `${isBack ? "join" : "split"}${radix}`;
  // Vectors load whole leaves. Scalar code saves registers by taking one term of a leaf at a time.
  const together = inVectors ? width : 1;
  return tree.twiddled(
    "twiddlesLast",
    pass,
    { byBins: !bitReversed, byRows: inVectors },
    (twiddlesAt) =>
      layeredSweep(name, [...counts, width / together], (g, ...counters) => {
        const [[block, leaf], column] = [locate(counters.slice(0, -1)), counters.at(-1)!];
        const term = (t: number): Index => leaf.plus(t * width);
        const bin = (t: number): Index =>
          (bitReversed
            ? block.times(radix).plus(tree.place(t, radix))
            : block.plus(t * blocks)
          ).times(width);
        const slots = (start: (t: number) => Index): Index[] =>
          times(radix * together, (i) =>
            start(Math.floor(i / together))
              .plus(column)
              .plus(i % together),
          );
        const [sources, targets] = (isBack ? [bin, term] : [term, bin]).map(slots);
        const x = sources!.map((at) => from(g, at)[0]!);
        const y = tree.butterfly(g, pass, twiddlesAt(g, block)).transform(x, isBack, scale);
        y.forEach((value, i) => to(g, targets![i]!, [value]));
      }),
  );
}

/** As a convolution, with no square root of the root: jk = C(j + k, 2) − C(j, 2) − C(k, 2). */
function bluestein(
  planner: Planner,
  type: ElementType,
  { n, q, root, shift }: Ntt,
  inverse: boolean,
  scale: bigint,
): Transform {
  const label = inverse ? "Back" : "";
  const window = { n, m: 2 * n - 1, from: n - 1, count: n };
  const inner = fastestProduct(planner, { type, modulus: q, filter: "known" }, window);
  const growth = invert(root, q);
  const chirp = residueChirp(`chirp${label}`, n, q, [1n, 1n, growth]);
  const weighted =
    scale === 1n && shift === 1n
      ? chirp
      : residueChirp(`weights${label}`, n, q, [scale, shift, growth]);
  const [before, after] = inverse ? [chirp, weighted] : [weighted, chirp];
  const filter = residueChirp(`filter${label}`, window.m, q, [1n, 1n, root]);
  const spectrum = computed(`chirpSpectrum${label}`, inner.size, 1, (to) =>
    inner.prepare(filter, to),
  );
  return (x, y) =>
    modulo(
      q,
      inner.apply(
        slice(reading(x, multipliedBy(before)), n - 1, -1),
        spectrum,
        writing(y, multipliedBy(after)),
      ),
    );
}
