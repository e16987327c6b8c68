import { expect, test } from "vitest";
import { expectClose, kernel } from "./support.ts";

// Mistakes that the users of other libraries have met.

const ROUNDED = 1e-6;

test("fft4 has the negative exponent", async () => {
  const { fft4 } = await import("../../generated/fft4.ts");
  expectClose(fft4([0, 0, 1, 0, 0, 0, 0, 0]), [1, 0, 0, -1, -1, 0, 0, 1]);
});

test("fft3 works in place", async () => {
  const { fft3 } = await import("../../generated/fft3.ts");
  const x = Float64Array.of(1, 2, 3, 4, 5, 6);
  expect(fft3(x, x)).toBe(x);
  expectClose(x, [9, 12, -4.732051, -1.267949, -1.267949, -4.732051], "", ROUNDED);
});

test("ifft4 is scaled, unless --norm none", async () => {
  const bins = [10, 0, -2, 2, -2, 0, -2, -2];
  expectClose((await import("../../generated/fft4.ts")).ifft4(bins), [1, 0, 2, 0, 3, 0, 4, 0]);
  expectClose(
    (await kernel({ kind: "fft", size: 4, norm: "none" })).ifft4(bins),
    [4, 0, 8, 0, 12, 0, 16, 0],
  );
});

test("split fft4 leaves its inputs intact", async () => {
  const [re, im, outRe, outIm] = [[0, 1, 2, 3], [0, 0, 0, 0], [], []].map((v) =>
    Float64Array.from({ length: 4, ...v }, (value) => value ?? 0),
  );
  (await kernel({ kind: "fft", size: 4, layout: "split" })).fft4(re, im, outRe, outIm);
  expectClose([...outRe, ...outIm], [6, -2, -2, -2, 0, 2, 0, -2]);
  expect([...re, ...im]).toEqual([0, 1, 2, 3, 0, 0, 0, 0]);
});

test("a second call of fft2x2 leaves the first result alone", async () => {
  const { fft2x2 } = await kernel({ kind: "fft", size: "2x2" });
  const first = fft2x2([1, 0, 2, 0, 3, 0, 4, 0]);
  fft2x2([5, 1, 6, 1, 7, 1, 9, 1]);
  expectClose(first, [10, 0, -2, 0, -4, 0, 0, 0]);
});

test("fft8 explains interleaving to one who passes 8 real numbers, and writes nothing", async () => {
  const { fft8 } = await import("../../generated/fft8.ts");
  const y = new Float64Array(16);
  expect(() => fft8([1, 2, 3, 4, 5, 6, 7, 8], y)).toThrow(RangeError);
  expect(() => fft8([1, 2, 3, 4, 5, 6, 7, 8], y)).toThrow(
    /^fft8: x has length 8, expected 16\..*interleaved.*rfft/,
  );
  expect(y).toEqual(new Float64Array(16));
  expect(() => fft8(y, new Float64Array(15))).toThrow("fft8: y has length 15, expected 16.");
});

test("rfft gives ⌊n/2⌋ + 1 whole bins and nothing more", async () => {
  const dirty = new Float64Array(10).fill(9);
  expectClose(
    (await kernel({ kind: "rfft", size: 8 })).rfft8(Array(8).fill(1), dirty),
    [8, 0, 0, 0, 0, 0, 0, 0, 0, 0],
  );
  const { rfft6 } = await kernel({ kind: "rfft", size: 6 });
  expectClose(rfft6([1, 2, 3, 4, 5, 6]), [21, 0, -3, 5.196152, -3, 1.732051, -3, 0], "", ROUNDED);
});

test("irfft4 has the whole scale", async () => {
  expectClose(
    (await kernel({ kind: "rfft", size: 4 })).irfft4([10, 0, -2, 2, -2, 0]),
    [1, 2, 3, 4],
  );
});

test("idct2_3 undoes dct2_3", async () => {
  const { dct2_3, idct2_3 } = await kernel({ kind: "dct2", size: 3 });
  expectClose(dct2_3([1, 2, 3]), [12, -3.464102, 0], "", ROUNDED);
  expectClose(idct2_3(dct2_3([1, 2, 3])), [1, 2, 3]);
});

test("conv1by2 copes with length 1", async () => {
  const request = { kind: "conv", size: 1, filterLength: 2 };
  expect([...(await kernel(request)).conv1by2([1], [1, -1])]).toEqual([1, -1]);
  expect([...(await kernel({ ...request, mode: "same" })).conv1by2([1], [1, -1])]).toEqual([1]);
});
