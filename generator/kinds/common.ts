import type { Complex } from "../algebra/complex.ts";
import { log, logSize } from "../algebra/elementary.ts";
import { bitLength } from "../algebra/integers.ts";
import { hasResidue } from "../algebra/modular.ts";
import { Scalar } from "../algebra/scalar.ts";
import { RequestError } from "../errors.ts";
import { listed } from "../messages.ts";
import type { Job, OptionName } from "../model/request.ts";
import { isFixed, type ElementType, type Port } from "../program/ports.ts";

/** The options of every kind that is searched for. */
export const COMMON: readonly OptionName[] = [
  "minimize",
  "maxMuls",
  "effort",
  "seed",
  "type",
  "batch",
  "target",
  "tables",
  "fma",
  "lang",
  "name",
];

/** The machine integers, which hold residues and so need a modulus. */
export const WORD_TYPES: readonly ElementType[] = ["u16", "u32", "u64"];

/** The types of a kind that works over any ring. */
export const RING_TYPES: readonly ElementType[] = ["f64", "f32", "bigint", "ring", ...WORD_TYPES];

export function port(name: string, length: number, complex = false): Port {
  return { name, length, complex };
}

/** The base name of the file and its exports: `--name`, or the likes of fft8 and dct2_8x8. */
export function nameOf({ name, kind, shape }: Job): string {
  return name ?? `${kind}${/\d$/.test(kind) ? "_" : ""}${shape.join("x")}`;
}

export function floatingType({ kind, type = "f64" }: Job): ElementType {
  if (type === "f64" || type === "f32" || isFixed(type)) return type;
  throw new RequestError(
    `${kind} has irrational constants, so it cannot be --type ${type}. Use f64 or f32, or ntt for exact results.`,
  );
}

/** The largest modulus that each type of fixed size takes. */
const LARGEST_MODULUS: Partial<Record<ElementType, bigint>> = {
  f64: 2n ** 32n,
  u16: 2n ** 16n,
  u32: 2n ** 32n,
  u64: 2n ** 64n,
};

/** The type that was asked for; or doubles, if they hold a product of two residues, and else bigint. */
export function modularType(job: Job, modulus: bigint, largestFactor: bigint): ElementType {
  if (modulus < 2n) throw new RequestError(`--modulus must be at least 2, not ${modulus}.`);
  const type =
    job.type ?? ((modulus - 1n) * largestFactor <= 2n ** 53n - modulus ? "f64" : "bigint");
  const fitting = (["f64", ...WORD_TYPES, "bigint"] as const).filter(
    (each) => modulus <= (LARGEST_MODULUS[each] ?? modulus),
  );
  if (type === "bigint" && job.target === "wasm") {
    const fixed = fitting.slice(0, -1);
    throw new RequestError(
      fixed.length > 0
        ? `--target wasm has no big integers. Modulo ${modulus}, use --type ${listed(fixed)}.`
        : `--target wasm takes a modulus of up to 2^64, and ${modulus} is larger. Leave out --target.`,
    );
  }
  if (fitting.some((each) => each === type)) return type;
  const most = LARGEST_MODULUS[type];
  const why = most
    ? `takes a modulus of up to 2^${bitLength(most) - 1}, and ${modulus} is larger`
    : `cannot hold exact products modulo ${modulus}`;
  throw new RequestError(`--type ${type} ${why}. Use --type ${listed(fitting)}.`);
}

/** The element type of a kind that works over any ring, which must be able to hold its constants. */
export function ringType(job: Job, what: string, constants: () => Iterable<Scalar>): ElementType {
  const { modulus } = job;
  if (modulus === undefined && job.type && WORD_TYPES.includes(job.type)) {
    throw new RequestError(
      `--type ${job.type} holds residues, so it needs --modulus. For arithmetic that wraps around, use --modulus 2^${job.type.slice(1)}.`,
    );
  }
  const isBoxed = job.type === "bigint" || job.type === "ring";
  if (modulus === undefined && isBoxed && job.target === "wasm") {
    throw new RequestError(
      `--target wasm cannot take --type ${job.type}. Use f64 or f32, or with a modulus u16, u32 or u64.`,
    );
  }
  const type =
    modulus === undefined ? (job.type ?? "f64") : modularType(job, modulus, modulus - 1n);
  const takesAny = type === "f64" || type === "f32" || isFixed(type);
  for (const c of modulus === undefined && takesAny ? [] : constants()) {
    if (modulus !== undefined && !hasResidue(c, modulus)) {
      throw new RequestError(
        `${what} has ${c}, which has no value modulo ${modulus}. Use integers, or fractions coprime to it.`,
      );
    }
    if (modulus === undefined && !c.isInteger) {
      throw new RequestError(
        `${what} has ${c}, but --type ${type} needs integers. Scale it up, or use f64 or --modulus.`,
      );
    }
  }
  return type;
}

export function required<T>(value: T | undefined, flag: string, { kind }: Job, example: string): T {
  if (value === undefined)
    throw new RequestError(`${kind} needs ${flag}, such as ${flag} ${example}.`);
  return value;
}

/**
 * A routine's `condition`, from about how many bits it loses. That must come out the same on every
 * engine, which Math.log and Math.exp do not.
 */
export function conditionOf(lostBits: number): number | undefined {
  return lostBits > 0 ? Number(1n << BigInt(Math.min(Math.ceil(lostBits), 64))) : undefined;
}

/** How many doublings take 1 to this size or past it. */
export function bitsIn(size: number): number {
  let bits = 0;
  for (let reached = 1; reached < size; reached *= 2) bits++;
  return bits;
}

/** ln |z|, to the last digit on every engine. */
export function exactLogSize(z: Complex): number {
  return Math.abs(logSize(z)) < 1e-30 ? 0 : log(z).re.value;
}

/** The largest ln of a constant that leaves room for data in this type. */
export function largestLog({ type }: Job): number {
  return type === "f32" ? 80 : 690;
}

/** Less than any straight-line transform of this many real values costs. */
export function leastTransformOperations(values: number): number {
  return 2 * values * Math.max(0, Math.log2(values) - 3);
}
