import { describe, expect, test } from "vitest";
import { toPairs } from "../reference/complex.ts";
import * as naive from "../reference/transforms.ts";
import { expectClose, kernel, noise } from "./support.ts";

const REQUESTS = [
  { kind: "fft", size: 6 },
  { kind: "fft", size: "2x3" },
  { kind: "rfft", size: 7 },
  { kind: "gdft", size: 5, alpha: "i" },
  { kind: "czt", size: 4, points: 6 },
  { kind: "frft", size: 5, alpha: "0.25" },
];
const part = (slots, which) => Array.from(slots).filter((_, i) => i % 2 === which);

describe.each(REQUESTS)("$kind $size", (request) => {
  const points = request.size === "2x3" ? 6 : request.size;
  const isReal = request.kind === "rfft";
  const x = noise(isReal ? points : 2 * points);

  test("--layout split gives the interleaved result", async () => {
    const expected = (await kernel(request)).functions[0](x);
    const [re, im] = [0, 1].map(() => new Float64Array(expected.length / 2));
    (await kernel({ ...request, layout: "split" })).functions[0](
      ...(isReal ? [x] : [part(x, 0), part(x, 1)]),
      re,
      im,
    );
    expectClose([...re, ...im], [...part(expected, 0), ...part(expected, 1)]);
  });

  test("--strided reads and writes only its own slots", async () => {
    const expected = (await kernel(request)).functions[0](x);
    const width = isReal ? 1 : 2;
    const spread = new Float64Array(60).fill(NaN);
    x.forEach(
      (value, slot) => (spread[5 + 3 * width * Math.floor(slot / width) + (slot % width)] = value),
    );
    const y = new Float64Array(60).fill(7);
    (await kernel({ ...request, strided: true })).functions[0](spread, 5, 3, y, 51, -2);
    const written = Array.from(expected, (_, slot) => 51 - 4 * (slot >> 1) + (slot % 2));
    expectClose(
      written.map((at) => y[at]),
      expected,
    );
    expect(y.every((value, at) => value === 7 || written.includes(at))).toBe(true);
  });
});

test("split and strided together transform a column in place", async () => {
  const { fft4 } = await kernel({ kind: "fft", size: 4, layout: "split", strided: true });
  const [re, im] = [Float64Array.from(noise(12)), Float64Array.from(noise(12, 2))];
  const column = () => [1, 4, 7, 10].map((at) => [re[at], im[at]]);
  const expected = naive.dft(column());
  fft4(re, im, 1, 3, re, im, 1, 3);
  expectClose(column().flat(), expected);
});

test("a strided twiddle has a stride for its factors too", async () => {
  const { twiddle3 } = await kernel({ kind: "twiddle", size: 3, strided: true });
  const [x, w] = [noise(6), noise(10)];
  const y = twiddle3(x, 0, 1, w, 2, 3, new Float64Array(6), 0, 1);
  expectClose(y, naive.twiddle(toPairs(x), [toPairs(w)[1], toPairs(w)[4]]));
});

test.each([
  [0, 3, /x has length 8.*slots 0 to 9/],
  [-1, 1, /slots -1 to 2/],
  [0.5, 1, /must be integers/],
])(
  "offset %d and stride %d are refused before anything is written",
  async (offset, stride, message) => {
    const { dct2_4 } = await kernel({ kind: "dct2", size: 4, strided: true });
    const y = new Float64Array(4);
    expect(() => dct2_4(noise(8), offset, stride, y, 0, 1)).toThrow(message);
    expect([...y]).toEqual([0, 0, 0, 0]);
  },
);

test("--type f32 returns a Float32Array, within its tolerance", async () => {
  const x = Float32Array.from(noise(26));
  const y = (await kernel({ kind: "fft", size: 13, type: "f32" })).fft13(x);
  expect(y).toBeInstanceOf(Float32Array);
  expectClose(y, naive.dft(toPairs(x)), "", 1e-6);
});

test("--norm none scales neither direction", async () => {
  const { rfft6, irfft6 } = await kernel({ kind: "rfft", size: 6, norm: "none" });
  expectClose(
    irfft6(rfft6(noise(6))),
    noise(6).map((value) => 6 * value),
  );
});
