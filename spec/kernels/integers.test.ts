import { describe, expect, test } from "vitest";
import { generate } from "../../generator/index.ts";
import { BIGINTS, convolve, keep, wrap } from "../reference/convolutions.ts";
import { bigints, kernel, refusal } from "./support.ts";

const ARRAYS = { u16: Uint16Array, u32: Uint32Array, u64: BigUint64Array, f64: Float64Array };

/** Seeded values of the whole type, then its ends, where a missing reduction would show. */
function operands(type, length, seed) {
  const [least, most] =
    type === "f64" ? [1n - 2n ** 31n, 2n ** 31n - 1n] : [0n, 2n ** BigInt(type.slice(1)) - 1n];
  const any = bigints(length, seed).map((v) => least + ((v < 0n ? -v : v) % (most - least + 1n)));
  return [any, any.map(() => most), any.map((v) => (v % 2n ? most : least))];
}

async function expectProduct(request, definition) {
  const { type, size, modulus, filterLength = size } = request;
  const { functions, source, counts } = await kernel({ ...request, modulus: String(modulus) });
  const element = type === "u64" ? BigInt : Number;
  const typed = (values) => ARRAYS[type].from(values.map(element));
  const filters = operands(type, filterLength, 2);
  operands(type, size, 1).forEach((x, i) => {
    const h = typed(filters[i]);
    const y = functions.at(-1)(typed(x), request.prepared ? functions[0](h) : h);
    expect(y).toEqual(
      typed(definition(x, filters[i]).map((v) => ((v % modulus) + modulus) % modulus)),
    );
  });
  return { source, counts };
}

const wrapped = (alpha) => (x, h) => wrap(BIGINTS, x, h, alpha);

describe.each(["scalar", "wasm"])("any value of the type is right, for --target %s", (target) => {
  test.each([
    ["u16", 3329n],
    ["u16", 65521n],
    ["u16", 65534n],
    ["u16", 65536n],
    ["u32", 10n ** 9n],
    ["u32", 2n ** 31n - 1n],
    ["u32", 4294967291n],
    ["u64", 2n ** 61n - 1n],
    ["u64", 2n ** 64n - 2n ** 32n + 1n],
    ["u64", 2n ** 64n - 59n],
    ["u64", 2n ** 64n - 2n],
    ["f64", 4294967291n],
  ])("as %s modulo %d", async (type, modulus) => {
    const alpha = (modulus * 3n) / 7n;
    const request = { kind: "weighted", size: 2, alpha: String(alpha), type, modulus, target };
    await expectProduct(request, wrapped(alpha));
  });
});

test("vectors of 64 bits in C fall back on lone words", async () => {
  const request = { kind: "cyclic", size: 2, type: "u64", lang: "c", target: "avx2", effort: 0 };
  // Generation runs the header against the definition.
  const { source } = await generate({ ...request, modulus: "2^64-59" });
  expect(source).toContain("mask_if_below_signed");
});

test("a modulus with some of the roots gets incomplete transforms", async () => {
  const request = { kind: "negacyclic", size: 256, modulus: 3329n, type: "f64" };
  const { source, counts } = await expectProduct(request, wrapped(-1n));
  expect(source).toContain("incomplete NTTs");
  expect(counts.negacyclic256.muls).toBeLessThan(256 ** 2 / 16);
});

test("a weight that has roots is split like any other", async () => {
  const alpha = 3n ** 64n % 7681n;
  const request = {
    kind: "weighted",
    size: 128,
    alpha: String(alpha),
    modulus: 7681n,
    type: "u16",
  };
  const { source } = await expectProduct(request, wrapped(alpha));
  expect(source).toMatch(/Method: by (incomplete )?NTTs of 128 points/);
});

test.each([
  ["scalar", /primes[\s*]+of[\s*]+2\d[\s*]+bits/],
  ["wasm", /primes[\s*]+of/],
])(
  "with no roots it goes by primes, and a prepared filter fits u16: %s",
  async (target, method) => {
    const request = { kind: "negacyclic", size: 128, modulus: 65519n, type: "u16", target };
    const { source } = await expectProduct(
      { ...request, prepared: true, method: "ntt" },
      wrapped(-1n),
    );
    expect(source).toMatch(method);
  },
);

test("a short filter runs along a long input in blocks", async () => {
  const request = { kind: "conv", size: 1500, filterLength: 40, mode: "same", type: "u32" };
  const { source } = await expectProduct({ ...request, modulus: 998244353n }, (x, h) =>
    keep(convolve(BIGINTS, x, h), 1500, "same"),
  );
  expect(source).toContain("overlap-save");
});

test.each([
  { kind: "conv", size: 4096, modulus: 3329 },
  { kind: "cyclic", size: 128, modulus: 12289 },
])("Prepare transforms the filter once, so that Apply need not: %j", async (request) => {
  const { counts } = await kernel({ ...request, prepared: true });
  const [prepare, apply] = Object.values(counts);
  const [whole] = Object.values((await kernel(request)).counts);
  expect(prepare.muls).toBeGreaterThan(request.size);
  expect(apply.muls).toBeLessThan(0.85 * whole.muls);
});

test.each([
  [
    { type: "u16", modulus: 65537 },
    /up to 2\^16, and 65537 is larger\. Use --type f64, u32, u64 or bigint/,
  ],
  [{ type: "u64", modulus: "2^64+1" }, /up to 2\^64.*Use --type bigint\./],
  [{ type: "u32" }, /needs --modulus.*--modulus 2\^32/],
  [{ modulus: 998244353, target: "wasm" }, /no big integers.*use --type f64, u32 or u64/],
  [{ modulus: "2^64+1", target: "wasm" }, /up to 2\^64/],
  [{ type: "ring", target: "wasm" }, /cannot take --type ring/],
  [{ kind: "conv", size: 2 ** 20, modulus: "2^2000" }, /too many for a --modulus of 2,000 bits/],
  [{ size: 30000, modulus: "2^4000", method: "direct" }, /too slow at this size/],
  [{ type: "f32", modulus: 17 }, /cannot hold exact products/],
])("%j is refused with the reason", async (request, reason) => {
  expect(await refusal({ kind: "cyclic", size: 4, ...request })).toMatch(reason);
});
