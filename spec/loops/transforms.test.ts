import { describe, expect, test } from "vitest";
import { expectClose, noise } from "../kernels/support.ts";
import { toPairs } from "../reference/complex.ts";
import * as naive from "../reference/transforms.ts";
import { dftSlot, expectSampled, loops } from "./support.ts";

describe.each([
  [{}, Float64Array, 2e-15],
  [{ target: "wasm" }, Float64Array, 2e-15],
  [{ target: "wasm", type: "f32" }, Float32Array, 1e-6],
])("%j", (options, Samples, tolerance) => {
  const large = options.target === options.type ? [48000, 2 ** 17] : [48000];

  test.each([1, 2, 7, 16, 17, 60, 67, 128, 400, 1009, 2048, ...large])(
    "fft and rfft %i keep the tolerance",
    async (size) => {
      const fft = await loops({ kind: "fft", size, ...options });
      const x = Samples.from(noise(2 * size));
      const y = fft.functions[0](x);
      expectSampled(y, 2 * size, (slot) => dftSlot(x, slot), tolerance);
      expect(fft.functions[1](y, y)).toBe(y);
      expectSampled(y, 2 * size, (slot) => x[slot], 2 * tolerance);
      expect(fft.source.length).toBeLessThan(100_000);
      if (size < 2 || size > 48000) return;

      const [rfft, irfft] = (await loops({ kind: "rfft", size, ...options })).functions;
      const real = x.subarray(0, size);
      const padded = x.map((_, slot) => (slot % 2 ? 0 : real[slot >> 1]));
      expectSampled(rfft(real), 2 * (size >> 1) + 2, (slot) => dftSlot(padded, slot), tolerance);
      expectSampled(irfft(rfft(real)), size, (slot) => real[slot], 2 * tolerance);
    },
  );
});

test.each(Object.keys(naive.REAL))(
  "%s runs as loops at even, odd and prime sizes",
  async (kind) => {
    for (const size of [384, 315, 263]) {
      const { functions, source } = await loops({ kind, size });
      expect(source).toContain("for (");
      expectClose(functions[0](noise(size)), naive.REAL[kind](noise(size)));
      expectClose(functions[1](functions[0](noise(size))), noise(size));
    }
  },
);

test.each([
  [{ kind: "gdft", alpha: "i" }, (x) => naive.gdft(x, [0, 1])],
  [{ kind: "frft", alpha: "0.3" }, (x) => naive.frft(x, 0.3)],
  [
    { kind: "czt", points: 70, w: "exp(-i/50)", a: "i" },
    (x) => naive.czt(x, 70, [Math.cos(0.02), -Math.sin(0.02)], [0, 1]),
  ],
  [{ kind: "czt", w: "0.99", a: "1.01" }, (x) => naive.czt(x, 100, [0.99, 0], [1.01, 0])],
  [{ kind: "twiddle" }, (x) => naive.twiddle(x, toPairs(noise(198)))],
])("%j does too", async (request, definition) => {
  const [f] = (await loops({ size: 100, ...request })).functions;
  const rest = request.kind === "twiddle" ? [noise(198)] : [];
  expectClose(f(noise(200), ...rest), definition(toPairs(noise(200))), "", 1e-11);
});

test("two dimensions are rows, then columns", async () => {
  const [height, width, x] = [12, 20, noise(240)];
  const rows = Array.from({ length: height }, (_, r) =>
    naive.REAL.dct2(x.slice(r * width, (r + 1) * width)),
  );
  const columns = rows[0].map((_, c) => naive.REAL.dct2(rows.map((row) => row[c])));
  const { dct2_12x20 } = await loops({ kind: "dct2", size: "12x20" });
  expectClose(
    dct2_12x20(x),
    x.map((_, k) => columns[k % width][Math.floor(k / width)]),
  );
});

test.each([
  [12289n, 384, Number],
  [998244353n, 448, BigInt],
  [2n ** 64n - 2n ** 32n + 1n, 257, BigInt],
])("ntt modulo %d is exact at %i points", async (q, size, as) => {
  const { functions, source } = await loops({ kind: "ntt", size, modulus: String(q) });
  const root = BigInt(/root R = (\d+)/.exec(source.replaceAll(/\n \*/g, ""))[1]);
  const x = Array.from({ length: size }, (_, j) => q - 1n - BigInt(j % 5) ** 5n);
  const y = functions[0](x.map(as));
  expect([...y]).toEqual(naive.ntt(x, q, root).map(as));
  expect([...functions[1](y)]).toEqual(x.map(as));
});

test.each([
  [8, "f32"],
  [15, "f64"],
  [96, "f32"],
])("a batch of fft %i in %s is its items, and the input survives", async (size, type) => {
  const create = (await loops({ kind: "fft", size, type, target: "wasm" }))[`createFft${size}`];
  const { input, output, forward, inverse } = create({ batch: 7 });
  input.set(noise(input.length));
  const before = input.slice();
  const items = (all) =>
    Array.from({ length: 7 }, (_, i) => toPairs(all.subarray(2 * size * i, 2 * size * (i + 1))));
  forward();
  expectClose(
    output,
    items(input).flatMap((x) => naive.dft(x)),
    "",
    1e-6,
  );
  inverse();
  expectClose(
    output,
    items(input).flatMap((x) => naive.scaled(1 / size, naive.dft(x, 1))),
    "",
    1e-6,
  );
  expect(input).toEqual(before);
  expect(() => create({ batch: 0 })).toThrow(/batch is 0/);
});
