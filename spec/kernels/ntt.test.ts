import { describe, expect, test } from "vitest";
import { compile } from "../../generator/compile.ts";
import { generate } from "../../generator/index.ts";
import * as naive from "../reference/transforms.ts";
import { defaultAnd, methodsOf, sizesFor } from "./methods.ts";
import { bigints, jobOf, kernel, refusal } from "./support.ts";

const GOLDILOCKS = 2n ** 64n - 2n ** 32n + 1n;
const BN254 = 21888242871839275222246405745257275088548364400416034343698204186575808495617n;

/** The largest prime below `limit` that is 1 modulo `order`. */
function primeBelow(limit, order) {
  const isPrime = (q) => {
    for (let d = 2; d * d <= q; d++) if (q % d === 0) return false;
    return true;
  };
  let q = limit - (limit % order) + 1 - order;
  while (!isPrime(q)) q -= order;
  return BigInt(q);
}

async function expectNtt(size, q, options = {}) {
  const { functions, source } = await kernel({ kind: "ntt", size, modulus: String(q), ...options });
  const root = BigInt(/root R = (\d+)/.exec(source.replaceAll(/\n \*/g, ""))[1]);
  const as = source.includes("ArrayLike<bigint>") ? BigInt : Number;
  // The extremes are what would pass 2^53 if a reduction were missing.
  const inputs = [
    bigints(size, 1, 9).map((v) => ((v % q) + q) % q),
    Array(size).fill(q - 1n),
    Array.from({ length: size }, (_, j) => (j % 3 ? q - 1n : 0n)),
  ];
  for (const x of inputs) {
    const y = functions[0](x.map(as));
    expect([...y], `ntt${size}`).toEqual(naive.ntt(x, q, root, options.negacyclic).map(as));
    expect([...functions[1](y, y)], `intt${size}`).toEqual(x.map(as));
  }
  return source;
}

describe.each(defaultAnd(methodsOf("ntt")))("by %s", (_, method) => {
  test("is exact on doubles, with a modulus as large as they allow", async () => {
    for (const size of sizesFor(method)) {
      const source = await expectNtt(size, primeBelow(2 ** 27, 2 * size), {
        method,
        negacyclic: size % 3 === 0 || undefined,
      });
      expect(source).not.toContain("ArrayLike<bigint>");
    }
  });
});

test.each([
  [GOLDILOCKS, 64],
  [GOLDILOCKS, 15],
  [BN254, 32],
  [BN254, 18],
  [BN254, 72],
  [998244353n, 28],
])("modulo %d at size %i it is exact on bigint", async (q, size) => {
  expect(await expectNtt(size, q)).toContain("ArrayLike<bigint>");
  await expectNtt(size, q, { negacyclic: true });
});

test("a batch in lanes keeps its own twiddles, which lie otherwise than those of one item", async () => {
  const request = { kind: "ntt", size: 32, modulus: 193, type: "u32", order: "bit-reversed" };
  // Generation runs the batch against the definition.
  const { source } = await generate({ ...request, target: "wasm", effort: 0 });
  expect(source).toContain("createNtt32");
});

test("a tiny transform in vectors is still reduced", async () => {
  const request = { kind: "ntt", size: 2, modulus: 8589904597, coset: 3, type: "u64" };
  const { source } = await generate({ ...request, lang: "c", target: "sse2", effort: 0 });
  expect(source).not.toContain("inRegisters");
});

test("a composite modulus works where each of its primes has a root", async () => {
  await expectNtt(4, 5n * 13n * 13n);
});

test("the root that is given is the root that is used", async () => {
  const { ntt4, source } = await kernel({ kind: "ntt", size: 4, modulus: 17, root: 4 });
  expect([...ntt4([0, 1, 0, 0])]).toEqual([1, 4, 16, 13]);
  expect(source).toMatch(/Not constant-time/);
  expect(source).toMatch(/below\s+(\* )?2\^\d+/);
});

const reversed = (k, bits) =>
  BigInt(parseInt([...k.toString(2).padStart(bits, "0")].reverse().join(""), 2));

test.each([
  [8, { order: "bit-reversed" }],
  [16, { coset: -3, negacyclic: true }],
  [16, { order: "bit-reversed", coset: 7, minimize: "ops" }],
  [128, { order: "bit-reversed", coset: 7 }],
  [120, { coset: 11 }],
  [74, { coset: 11 }],
  [256, { order: "bit-reversed", coset: 5, negacyclic: true, type: "u32", target: "wasm" }],
])("size %i with %j evaluates at the points that it states", async (size, options) => {
  const q = primeBelow(2 ** 26, 2 * size);
  const { functions, source } = await kernel({ kind: "ntt", size, modulus: String(q), ...options });
  const root = BigInt(/root R = (\d+)/.exec(source.replaceAll(/\n \*/g, ""))[1]);
  const points = Array.from({ length: size }, (_, k) => {
    const bin = options.order ? reversed(k, Math.log2(size)) : BigInt(k);
    return (
      ((q + BigInt(options.coset ?? 1)) * root ** (options.negacyclic ? 2n * bin + 1n : bin)) % q
    );
  });
  const x = bigints(size).map((v) => ((v % q) + q) % q);
  const y = functions[0](x.map(Number));
  expect([...y]).toEqual(naive.evaluateAt(x, points, q).map(Number));
  expect([...functions[1](y, y)]).toEqual(x.map(Number));
});

describe.each(defaultAnd(["ops"]))("presets, objective %s", (_, minimize) => {
  const x = bigints(256).map((v) => ((v % 3329n) + 3329n) % 3329n);

  test("ML-KEM reduces modulo each X² − 17^(2·rev(k) + 1)", async () => {
    const { ntt256, intt256 } = await kernel({
      kind: "ntt",
      size: 256,
      preset: "ml-kem",
      minimize,
    });
    const points = Array.from({ length: 128 }, (_, k) => 17n ** (2n * reversed(k, 7) + 1n) % 3329n);
    const [even, odd] = [0, 1].map((r) =>
      naive.evaluateAt(
        x.filter((_, j) => j % 2 === r),
        points,
        3329n,
      ),
    );
    expect([...ntt256(x.map(Number))]).toEqual(
      even.flatMap((value, k) => [value, odd[k]]).map(Number),
    );
    expect([...intt256(ntt256(x.map(Number)))]).toEqual(x.map(Number));
    const square = x.map((_, j) => Number(j === 2));
    expect([...ntt256(square)].slice(0, 8)).toEqual([17, 0, 3312, 0, 2761, 0, 568, 0]);
  });

  test("ML-DSA evaluates at each 1753^(2·rev(k) + 1)", async () => {
    const { ntt256, intt256 } = await kernel({
      kind: "ntt",
      size: 256,
      preset: "ml-dsa",
      minimize,
    });
    const points = x.map((_, k) => 1753n ** (2n * reversed(k, 8) + 1n) % 8380417n);
    expect([...ntt256(x.map(Number))]).toEqual(naive.evaluateAt(x, points, 8380417n).map(Number));
    expect([...intt256(ntt256(x.map(Number)))]).toEqual(x.map(Number));
  });
});

test.each([
  ["ml-kem", "u16"],
  ["ml-dsa", "u32"],
])("under avx2, the price gives %s two wide passes, which run fastest", async (preset, type) => {
  const { reports } = await compile(
    jobOf({ kind: "ntt", preset, type, lang: "c", target: "avx2" }),
  );
  expect(reports[0].formula.filter((line) => line.includes("split"))).toHaveLength(2);
});

test("ML-KEM takes unreduced input, and its file has no BigInt", async () => {
  const { ntt256, source } = await kernel({ kind: "ntt", size: 256, preset: "ml-kem" });
  expect(ntt256(Array(256).fill(5001))[176]).toBe(2442);
  expect(ntt256(Array(256).fill(5001 - 3329 * 600_000))[176]).toBe(2442);
  expect(source).not.toMatch(/\b\d+n\b|bigint/i);
});

test("loops on bigints take integers of any size and sign", async () => {
  const { ntt128 } = await kernel({ kind: "ntt", size: 128, modulus: String(GOLDILOCKS) });
  const x = bigints(128);
  expect(ntt128(x)).toEqual(ntt128(x.map((v) => ((v % GOLDILOCKS) + GOLDILOCKS) % GOLDILOCKS)));
});

test.each([
  [{ size: 256, modulus: 3329, negacyclic: true }, /use --preset ml-kem\./],
  [{ size: 8, modulus: 19 }, /8 does not divide 19 − 1\. A nearby modulus that works is 41\./],
  [{ size: 4, modulus: 15 }, /3 is a prime factor of this composite modulus.*works is 17/],
  [{ size: 8, modulus: 17, root: 4 }, /--root 4 is not a principal root of unity of order 8/],
  [{ size: 8, modulus: String(GOLDILOCKS), type: "f64" }, /Use --type u64 or bigint/],
  [{ size: 128, preset: "ml-kem" }, /256 points/],
  [{ size: 256, preset: "ml-kem", modulus: 17 }, /fixes --modulus/],
  [{ size: 256, preset: "ml-kem", order: "natural" }, /fixes --order/],
  [{ size: 6, modulus: 7, order: "bit-reversed" }, /power of two, and 6 is not/],
  [{ size: 4, modulus: 65, coset: 10 }, /--coset 10 has no inverse modulo 65/],
  [{ size: 2 ** 23, modulus: "2^4000+1" }, /4,001 bits: the limit is 135,767\./],
  [{ size: 1024, modulus: "2^4000+1" }, /Any prime that is 1 modulo 1024 works/],
  [{ size: 8 }, /needs --modulus/],
])("%j is refused with the reason", async (request, reason) => {
  expect(await refusal({ kind: "ntt", ...request })).toMatch(reason);
});
