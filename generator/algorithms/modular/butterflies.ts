import { primeFactors } from "../../algebra/integers.ts";
import { power } from "../../algebra/modular.ts";
import { chunk, columnsOf, times } from "../../arrays.ts";
import type { Builder, Operand } from "../../graph/builder.ts";
import type { Planner } from "../../model/loops.ts";
import { sweep } from "../../program/stages.ts";
import { withWeights } from "../compose.ts";
import { constant, nttProblem, type Ntt } from "./ntt.ts";

/** by·σ^exponent, where σ changes from one trip to the next. */
export type Twiddle = (exponent: number, by: bigint) => Operand;

/** The terms of a remainder, lowest first. */
export type Terms = readonly Operand[];

/** One step from `done` remainders to p times as many. Remainder k gives k, k + done, and so on. */
interface Layer {
  readonly p: number;
  readonly done: number;
}

/**
 * The work of one trip: a transform whose shift is multiplied by σ. Its coefficients may be
 * polynomials themselves, and then each bin has that many terms.
 */
export class Butterfly {
  constructor(
    private readonly planner: Planner,
    private readonly g: Builder,
    private readonly spec: Ntt,
    private readonly twiddle: Twiddle,
  ) {}

  /** The remainders modulo the factors of zⁿ − shiftⁿ, bin by bin. */
  split(x: Terms): Terms[] {
    return this.layers().reduce<Terms[]>(
      (remainders, layer) => {
        const parts = remainders.map((terms, k) =>
          columnsOf(
            columnsOf(chunk(terms, terms.length / layer.p)).map((column) =>
              this.plain(this.twiddled(layer, k, column, 1n)),
            ),
          ),
        );
        return columnsOf(parts).flat();
      },
      [x],
    );
  }

  /**
   * The transpose of `split`, times `scale`. That costs one product for each term of a bin: the
   * lowest terms are left unscaled, and the others take the scale from the first twiddle they meet.
   */
  join(bins: readonly Terms[], scale = 1n): Operand[] {
    const width = bins[0]!.length;
    const [whole] = this.layers().reduceRight(
      (remainders, layer) =>
        columnsOf(chunk(remainders, layer.done)).map((parts, k) =>
          columnsOf(
            columnsOf(parts).map((column, j) =>
              this.twiddled(layer, k, this.plain(column), j < width ? scale : 1n),
            ),
          ).flat(),
        ),
      bins,
    );
    const by = constant(scale, this.spec.q);
    return whole!.map((value, j) => (j < width ? this.g.scale(by, value) : value));
  }

  /** `split` or else `join`, with the bins end to end. */
  transform(x: Terms, isBack: boolean, scale = 1n): Operand[] {
    return isBack ? this.join(chunk(x, x.length / this.spec.n), scale) : this.split(x).flat();
  }

  private layers(): Layer[] {
    let done = 1;
    return primeFactors(this.spec.n).map((p) => ({ p, done: (done *= p) / p }));
  }

  /** One value from each block of remainder k. All but the first get their twiddle, times `scale`. */
  private twiddled({ p, done }: Layer, k: number, column: Terms, scale: bigint): Operand[] {
    const { n, q, root, shift } = this.spec;
    const point = shift * power(root, k, q);
    return times(p, (t) => {
      const exponent = (n / done / p) * t;
      if (t === 0) return column[0]!;
      return this.g.mul(
        column[t]!,
        this.twiddle(exponent, (power(point, exponent, q) * scale) % q),
      );
    });
  }

  /** The transform of a prime number of points, with no shift. */
  private plain(x: Terms): Operand[] {
    const [{ n, q, root }, p] = [this.spec, x.length];
    if (p === 2) return [this.g.add(x[0]!, x[1]!), this.g.sub(x[0]!, x[1]!)];
    const problem = nttProblem({ n: p, q, root: power(root, n / p, q), shift: 1n });
    return this.g.inline(this.planner.codelet(withWeights(problem, {}), { modulus: q }), x);
  }
}

/**
 * A sweep of butterflies, which runs layer by layer as it was built. A modular product is a long
 * chain of instructions, and in that order the processor always has several to overlap.
 */
export const layeredSweep: typeof sweep = (name, counts, body) =>
  sweep(name, counts, body).map((each) => ({ ...each, inOrder: true }));
