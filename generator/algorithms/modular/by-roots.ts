import { gcd, product } from "../../algebra/integers.ts";
import { invert, power } from "../../algebra/modular.ts";
import { range, times } from "../../arrays.ts";
import type { Builder, Operand } from "../../graph/builder.ts";
import type { Planner } from "../../model/loops.ts";
import type { Index } from "../../program/affine.ts";
import type { Buffer } from "../../program/buffers.ts";
import { sweep, type Codelet, type Stage } from "../../program/stages.ts";
import { modulo } from "../../program/walk.ts";
import type { Convolver } from "../convolution/convolvers.ts";
import type { Terms, Twiddle } from "./butterflies.ts";
import { constant, reciprocal, type Ntt } from "./ntt.ts";
import { radicesOf } from "./radices.ts";
import { RemainderTree } from "./tree.ts";

export interface Splitting {
  /** The modulus is z^(n·width) − shiftⁿ, and its factors are z^width − each of these points. */
  readonly points: Ntt;
  readonly width: number;
  /** Whether the filter is transformed once for many calls, and so should take the scale. */
  readonly isAhead: boolean;
  /** Tells its tables from those for other moduli. */
  readonly label: string;
}

/** What a trip of the last pass works on. */
interface Leaf {
  readonly g: Codelet;
  readonly block: Index;
  /** Where a value lies in the work array, and a term of a remainder in a spectrum. */
  at(i: number): Index;
  inSpectrum(bin: number, term: number): Index;
}

/**
 * A wrapped product, by short products modulo the factors of its modulus. The last pass down, those
 * products and the first pass back are one sweep.
 */
export function byRoots(planner: Planner, splitting: Splitting): Convolver {
  const { points, width, isAhead } = splitting;
  const [{ n, q }, { machine }] = [points, planner];
  const radices = radicesOf(planner, points, width);
  const label = `Of${n * width}${splitting.label}`;
  const down = new RemainderTree(planner, points, { width, radices }, label);
  const up = new RemainderTree(planner, reciprocal(points), { width, radices }, `Back${label}`);
  const [pass, radix] = [radices.length - 1, radices.at(-1)!];
  const { root } = down.transformOf(pass);
  const [scale, byRows] = [invert(BigInt(n), q), machine.lanes > 1];

  // A spectrum keeps the same term of neighbouring leaves together, a vector of them at a time.
  const blocks = product(radices.slice(0, -1)) / down.rows;
  const group = gcd(blocks, machine.lanes) === machine.lanes ? machine.lanes : blocks;
  const overLeaves = (name: string, body: (leaf: Leaf) => void): Stage[] =>
    sweep(name, [down.rows, blocks / group, group], (g, row, i, lane) => {
      const first = row.times(blocks).plus(i.times(group));
      body({
        g,
        block: first.plus(lane),
        at: (j) => down.blockAt(row, i.times(group).plus(lane), radix * width).plus(j),
        inSpectrum: (bin, term) =>
          first
            .times(radix * width)
            .plus(lane)
            .plus((bin * width + term) * group),
      });
    });
  const remaindersOf = ({ g, at }: Leaf, leaves: Buffer, twiddle: Twiddle): Terms[] =>
    down.butterfly(g, pass, twiddle).split(times(radix * width, (i) => g.load(leaves, at(i))));

  return {
    formula: `by ${width > 1 ? "incomplete " : ""}NTTs of ${n * width} points${width > 1 ? `, down to products of ${width} terms` : ""}`,
    spreads: true,
    size: n * width,
    parts: 1,
    prepare(h, u) {
      const { stages, leaves } = down.descend(h);
      const last = down.twiddled("twiddlesLast", pass, { byRows }, (twiddlesAt) =>
        overLeaves(`split${radix}`, (leaf) => {
          const { g, block, inSpectrum } = leaf;
          remaindersOf(leaf, leaves, twiddlesAt(g, block)).forEach((terms, bin) =>
            terms.forEach((value, term) =>
              u(g, inSpectrum(bin, term), [g.scale(constant(isAhead ? scale : 1n, q), value)]),
            ),
          );
        }),
      );
      return modulo(q, [...stages, ...last]);
    },
    apply(x, u, y) {
      const [{ stages, leaves }, products] = [down.descend(x), up.work()];
      const name = width > 1 ? "twiddlesAndPoints" : "twiddlesLast";
      const last = down.twiddled(name, pass, { byRows }, (forthAt) =>
        up.twiddled("twiddlesLast", pass, { byRows }, (backAt) =>
          overLeaves("multiply", (leaf) => {
            const { g, block, at, inSpectrum } = leaf;
            const twiddle = forthAt(g, block);
            const bins = remaindersOf(leaf, leaves, twiddle).map((a, bin) => {
              const b = u ? times(width, (term) => u(g, inSpectrum(bin, term))[0]!) : a;
              return wrapped(g, a, b, () => twiddle(1, power(root, bin, q)));
            });
            up.butterfly(g, pass, backAt(g, block))
              .join(bins, isAhead && u ? 1n : scale)
              .forEach((value, i) => g.store(products, at(i), value));
          }),
        ),
      );
      return modulo(q, [...stages, ...last, ...up.ascend(products, y)]);
    },
  };
}

/** a·b modulo z^length − point, by the definition. */
function wrapped(g: Builder, a: Terms, b: Terms, point: () => Operand): Operand[] {
  const { length } = a;
  const sum = (k: number, js: number[]): Operand =>
    js.reduce<Operand>((total, j) => g.add(total, g.mul(a[j]!, b[(k - j + length) % length]!)), 0);
  return times(length, (k) => {
    const high = k + 1 < length ? g.mul(sum(k, range(k + 1, length)), point()) : 0;
    return g.add(sum(k, range(0, k + 1)), high);
  });
}
