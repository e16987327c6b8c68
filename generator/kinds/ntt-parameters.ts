import { bigGcd, isPowerOfTwo } from "../algebra/integers.ts";
import {
  findRoot,
  isPrincipalRoot,
  isProbablePrime,
  nextModulusWithRoot,
  primesOf,
  reduce,
} from "../algebra/modular.ts";
import { RequestError } from "../errors.ts";
import type { Job } from "../model/request.ts";
import { required } from "./common.ts";

const PRESETS = {
  "ml-kem": { modulus: 3329n, root: 17n, interleaved: 2, standard: "ML-KEM (FIPS 203)" },
  "ml-dsa": { modulus: 8380417n, root: 1753n, interleaved: 1, standard: "ML-DSA (FIPS 204)" },
};

/** Above this, the search for a nearby prime would keep an error waiting. */
const LARGEST_SUGGESTED = 2n ** 512n;

/** The transform that a job asks for, in the terms of its formula. */
export interface NttRequest {
  readonly n: number;
  readonly modulus: bigint;
  /** Of order n / interleaved, or twice that if negacyclic. */
  readonly root: bigint;
  readonly negacyclic: boolean;
  /** Term j is multiplied by its jth power first. It is 1 without `--coset`. */
  readonly coset: bigint;
  /** See NttParameters. */
  readonly interleaved: number;
  readonly bitReversed: boolean;
  readonly standard?: string;
}

export function nttRequest(job: Job): NttRequest {
  const n = job.shape[0]!;
  if (job.preset) {
    const extra = (["modulus", "root", "negacyclic", "coset", "order"] as const).find(
      (option) => job[option] !== undefined && job[option] !== "bit-reversed",
    );
    if (extra)
      throw new RequestError(
        `--preset ${job.preset} fixes --${extra} itself. Leave one of them out.`,
      );
    if (n !== 256)
      throw new RequestError(
        `--preset ${job.preset} is defined for 256 points, not ${n}. Use size 256.`,
      );
    return { n, negacyclic: true, coset: 1n, bitReversed: true, ...PRESETS[job.preset] };
  }
  const modulus = required(job.modulus, "--modulus", job, "7681");
  const { negacyclic = false, coset = 1n } = job;
  const bitReversed = job.order === "bit-reversed";
  if (modulus < 2n) throw new RequestError(`--modulus must be at least 2, not ${modulus}.`);
  if (bitReversed && !isPowerOfTwo(n))
    throw new RequestError(
      `--order bit-reversed needs a size that is a power of two, and ${n} is not. Leave it out.`,
    );
  if (bigGcd(reduce(coset, modulus), modulus) !== 1n)
    throw new RequestError(
      `--coset ${coset} has no inverse modulo ${modulus}, so nothing could undo it. Use a number that is coprime to the modulus.`,
    );
  return {
    n,
    modulus,
    root: rootOf(negacyclic ? 2 * n : n, modulus, job.root, presetHint(n, modulus, negacyclic)),
    negacyclic,
    coset: reduce(coset, modulus),
    interleaved: 1,
    bitReversed,
  };
}

/** A standard's transform may stop short of the roots that its modulus lacks. */
function presetHint(n: number, q: bigint, negacyclic: boolean): string {
  const found = Object.entries(PRESETS).find(([, { modulus }]) => modulus === q);
  return found && n === 256 && negacyclic
    ? ` For the transform of ${found[1].standard}, use --preset ${found[0]}.`
    : "";
}

function rootOf(order: number, q: bigint, given: bigint | undefined, hint: string): bigint {
  if (given !== undefined && isPrincipalRoot(given, order, q)) return reduce(given, q);
  const found = findRoot(order, q);
  if (found !== undefined && given === undefined) return found;
  if (found !== undefined) {
    throw new RequestError(
      `--root ${given} is not a principal root of unity of order ${order} modulo ${q}. Leave it out, or use --root ${found}.`,
    );
  }
  const culprit = primesOf(q)?.find((p) => (p - 1n) % BigInt(order) !== 0n);
  const why =
    culprit === undefined
      ? `no root of unity of order ${order} was found modulo ${q}, which is composite and too hard to factor (give one with --root)`
      : `there is no root of unity of order ${order} modulo ${q}: ${order} does not divide ${culprit} − 1` +
        (isProbablePrime(q) ? "" : `, and ${culprit} is a prime factor of this composite modulus`);
  const remedy =
    q < LARGEST_SUGGESTED
      ? `A nearby modulus that works is ${nextModulusWithRoot(order, q)}.`
      : `Any prime that is 1 modulo ${order} works.`;
  throw new RequestError(`${why}. ${remedy}${hint}`);
}
