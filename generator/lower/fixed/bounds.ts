import { remember, times } from "../../arrays.ts";
import type { Scheduled } from "../schedule.ts";

// The proof of bounds inside one sweep. Each value is written out as a polynomial in the loads, so
// that what cancels in it is seen to cancel. A complex value is bounded by a disc and not a square,
// or else every twiddle factor would seem to add half a bit.

/** What is known of a real value, or of the modulus of a complex one. */
export interface Bounds {
  /** Proved, for every input: the most that it can be, and can be off by. */
  readonly size: number;
  readonly error: number;
  /** Estimated, for noise at full scale: the mean squares of each part, and of that part's error. */
  readonly power: number;
  readonly noise: number;
}

export const NOTHING: Bounds = { size: 0, error: 0, power: 0, noise: 0 };

export function merged(a: Bounds, b: Bounds, by: (p: number, q: number) => number): Bounds {
  return {
    size: by(a.size, b.size),
    error: by(a.error, b.error),
    power: by(a.power, b.power),
    noise: by(a.noise, b.noise),
  };
}

/** A variable of the polynomials. An imaginary part names its real part, whose bounds serve both. */
export interface Atom {
  readonly bounds: Bounds;
  readonly realPart?: number;
}

/** The coefficient of each atom, and of each product of two. */
export type Polynomial = ReadonlyMap<number, number>;

/** A monomial's key is first·BASE + second + 1, where a lone atom has −1 for its second. */
const BASE = 2 ** 24;
const ONE: Bounds = { size: 1, error: 0, power: 1, noise: 0 };

/** Unit vectors over half a turn, at most 1/16 apart, which no engine's sine can change. */
const DIRECTIONS = times(64, (i) => i / 32 - 1).map(
  (t) => [(1 - t * t) / (1 + t * t), (2 * t) / (1 + t * t)] as const,
);
/** Over 1/cos(1/32): how far a disc can reach beyond its shadows in those directions. */
const BETWEEN_DIRECTIONS = 1.0005;

export function combination(...terms: (readonly [by: number, Polynomial])[]): Polynomial {
  const sum = new Map<number, number>();
  for (const [by, polynomial] of terms)
    for (const [key, each] of polynomial) sum.set(key, (sum.get(key) ?? 0) + by * each);
  return sum;
}

/** Its size bounds every partial sum of the polynomial's terms. */
export function absolute(polynomial: Polynomial): Polynomial {
  return new Map([...polynomial].map(([key, by]) => [key, Math.abs(by)]));
}

/** The loads that stand alone in a polynomial, with their coefficients. */
export function linearPart(polynomial: Polynomial): Map<number, number> {
  const lone = [...polynomial].filter(([key, by]) => key % BASE === 0 && by !== 0);
  return new Map(lone.map(([key, by]) => [key / BASE, by]));
}

export function isLinear(polynomial: Polynomial): boolean {
  return [...polynomial.keys()].every((key) => key % BASE === 0);
}

/** The polynomial of each register of a sweep, whose first atoms are its loads. */
export class Polynomials {
  private readonly atoms: Atom[];
  private readonly registers = new Map<number, Polynomial>([[0, new Map()]]);
  /** Of each store, in the order of the sweep's. */
  readonly stored: Polynomial[] = [];

  constructor(steps: readonly Scheduled[], loads: readonly Atom[]) {
    this.atoms = [...loads];
    for (const step of steps) {
      if (step.op !== "store") this.registers.set(step.to, this.computed(step));
      else
        this.stored[step.slot] = combination([Math.sign(step.from), this.of(Math.abs(step.from))]);
    }
  }

  of(register: number): Polynomial {
    return this.registers.get(register)!;
  }

  /** Its error and its noise are those that the loads bring with them. */
  bounds(polynomial: Polynomial): Bounds {
    const blocks = new Map<number, number[]>();
    for (const [key, by] of polynomial) {
      const [i, j] = [Math.floor(key / BASE), (key % BASE) - 1];
      const [p, q] = [this.atoms[i]!.realPart ?? i, this.atoms[j]?.realPart ?? j];
      const block = remember(blocks, p * BASE + q + 1, () => [0, 0, 0, 0]);
      block[2 * Number(i !== p) + Number(j !== q)] = by;
    }
    let [size, error, power, noise] = [0, 0, 0, 0];
    for (const [key, [a = 0, b = 0, c = 0, d = 0]] of blocks) {
      const z = this.atoms[Math.floor(key / BASE)]!.bounds;
      const w = this.atoms[(key % BASE) - 1]?.bounds ?? ONE;
      // The largest singular value of the block.
      const gain = (length(a + d, b - c) + length(a - d, b + c)) / 2;
      const squares = a * a + b * b + c * c + d * d;
      size += gain * z.size * w.size;
      error += gain * (z.error * w.size + (z.size + z.error) * w.error);
      power += squares * z.power * w.power;
      noise += squares * (z.noise * w.power + z.power * w.noise);
    }
    return { size, error, power, noise };
  }

  /** Of the complex value that has these parts. */
  boundsOfPair(re: Polynomial, im: Polynomial): Bounds {
    const { size, error, ...means } = DIRECTIONS.map(([cos, sin]) =>
      this.bounds(combination([cos, re], [sin, im])),
    ).reduce((a, b) => merged(a, b, Math.max));
    return { ...means, size: size * BETWEEN_DIRECTIONS, error: error * BETWEEN_DIRECTIONS };
  }

  private computed(step: Exclude<Scheduled, { op: "store" }>): Polynomial {
    if (step.op === "load") return new Map([[step.slot * BASE, 1]]);
    if (step.op === "scale") return combination([step.by.value, this.of(step.a)]);
    if (step.op !== "multiply")
      return combination([1, this.of(step.a)], [step.op === "add" ? 1 : -1, this.of(step.b)]);
    const [left, right] = [step.a, step.b].map((register) => this.asLinear(register));
    return new Map(
      [...left!].flatMap(([i, p]) =>
        [...right!].map(([j, q]) => [i + j / BASE + 1, p * q] as const),
      ),
    );
  }

  private readonly opaque = new Map<number, Polynomial>();

  /** A factor that is itself a product becomes an atom, so that no degree passes two. */
  private asLinear(register: number): Polynomial {
    const polynomial = this.of(register);
    if (isLinear(polynomial)) return polynomial;
    return remember(this.opaque, register, () => {
      const atom = this.atoms.push({ bounds: this.bounds(polynomial) }) - 1;
      return new Map([[atom * BASE, 1]]);
    });
  }
}

/** Math.hypot rounds as each engine pleases. */
export function length(a: number, b: number): number {
  return Math.sqrt(a * a + b * b);
}
