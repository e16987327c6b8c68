import { gcd, primeFactors } from "../../algebra/integers.ts";
import { Scalar } from "../../algebra/scalar.ts";
import { range, remember, times } from "../../arrays.ts";
import type { Machine } from "../../program/machine.ts";
import { add, interleaved, multiply, subtract, type Element } from "../../program/signals.ts";
import { timeOf } from "../../program/time.ts";
import { fastestRadices, isSmooth, type Factoring, type Pass } from "../radices.ts";
import { passesOf, type Butterfly } from "./mixed-radix.ts";

/** The fastest radices for n points, or undefined where its primes are too large for butterflies. */
export function factoringOf(n: number, machine: Machine): Factoring | undefined {
  return isSmooth(n) ? fastestRadices(n, (pass) => timeOfPass(pass, machine)) : undefined;
}

/** The size, at least n, whose transform is fastest. */
export function fastSize(n: number, machine: Machine): number {
  const sizes = [1, 3, 5, 9, 15, 25, 27, 45].map(
    (odd) => odd * 2 ** Math.max(0, Math.ceil(Math.log2(n / odd))),
  );
  const time = sizes.map((size) => factoringOf(size, machine)!.time);
  return sizes[time.indexOf(Math.min(...time))]!;
}

const tripTimes = new Map<Machine, Map<string, number>>();

/** The first pass runs a row to a lane, and the later ones a column to a lane. */
function timeOfPass({ radix, first, done, span }: Pass, machine: Machine): number {
  const vectors = (count: number): number => Math.ceil(count / machine.lanes);
  const trips = done === 1 ? vectors(span) : vectors(first) * (done / first) * span;
  const known = remember(tripTimes, machine, () => new Map<string, number>());
  const each = remember(known, `${radix} ${done === 1}`, () =>
    tripTime(radix, done === 1, machine),
  );
  // Along rows that are one vector long, a middle pass keeps its twiddles in registers, if they fit.
  const twiddles = 2 * (radix - 1);
  const keeps =
    done > 1 && span > 1 && first <= machine.lanes && 2 * radix + twiddles <= machine.registers;
  return machine.costs.call + trips * (each - (keeps ? twiddles * machine.costs.load : 0));
}

/** The price of one trip, from a sample pass of two. */
function tripTime(radix: number, isFirst: boolean, machine: Machine): number {
  const { lanes, costs } = machine;
  const { get, set } = interleaved({ name: "sample", length: 4 * radix * lanes }, 2);
  const radices = isFirst ? [radix, 2 * lanes] : [lanes, radix, 2];
  const { first, twiddled } = passesOf(machine, textbook, radices, get, set);
  return (timeOf(isFirst ? first() : twiddled(0), machine) - costs.call) / 2;
}

/** e^(−2πik/n) to six digits, on which all engines agree. A price needs no more. */
function roughRoot(k: number, n: number): [re: Scalar, im: Scalar] {
  const rounded = (x: number): Scalar => Scalar.of(Math.round(x * 1e6), 1e6);
  return [rounded(Math.cos((2 * Math.PI * k) / n)), rounded(-Math.sin((2 * Math.PI * k) / n))];
}

/** Within a few operations of the butterfly that the search finds, and quick enough to price every radix. */
const textbook: Butterfly = (g, z) => {
  const n = z.length;
  const [p = 1] = primeFactors(n);
  const m = n / p;
  const turned = (value: Element, k: number): Element => multiply(g, value, roughRoot(k, n));
  if (m > 1) {
    // Coprime factors need no twiddles (Good and Thomas).
    const isCoprime = gcd(p, m) === 1;
    const step = isCoprime ? m : 1;
    const rows = times(p, (r) =>
      textbook(
        g,
        times(m, (j) => z[(r * step + j * p) % n]!),
      ),
    );
    const columns = times(m, (k) =>
      textbook(
        g,
        rows.map((row, r) => turned(row[k]!, isCoprime ? 0 : r * k)),
      ),
    );
    return times(n, (k) => columns[k % m]![isCoprime ? k % p : Math.floor(k / m)]!);
  }
  if (n === 2) return [add(g, z[0]!, z[1]!), subtract(g, z[0]!, z[1]!)];
  // An odd prime: sums of mirrored points meet the cosines, and differences the sines.
  return times(n, (k) => {
    let [even, odd] = [z[0]!, [0] as Element];
    for (const j of range(1, (n + 1) / 2)) {
      const [re, im] = roughRoot(j * k, n);
      even = add(g, even, multiply(g, add(g, z[j]!, z[n - j]!), [re]));
      odd = add(g, odd, multiply(g, subtract(g, z[j]!, z[n - j]!), [0, im]));
    }
    return add(g, even, odd);
  });
};
