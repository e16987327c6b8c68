import { expect, test } from "vitest";
import { toPairs } from "../reference/complex.ts";
import { convolve, NUMBERS } from "../reference/convolutions.ts";
import * as naive from "../reference/transforms.ts";
import { expectClose, integers, noise, SIZES } from "./support.ts";

const committed = (name) => import(`../../generated/${name}.ts`);

test.each([...SIZES.slice(1, 16), 32, 64])("the committed fft%i is the DFT", async (n) => {
  const [module, x] = [await committed(`fft${n}`), noise(2 * n)];
  expectClose(module[`fft${n}`](x), naive.dft(toPairs(x)), "", 2e-15);
  expectClose(module[`ifft${n}`](x), naive.scaled(1 / n, naive.dft(toPairs(x), 1)), "", 2e-15);
});

test.each([2, 3, 4, 5, 8])("the committed twiddle%i is its butterfly", async (n) => {
  const [x, w] = [noise(2 * n), noise(2 * n - 2, 2)];
  expectClose(
    (await committed(`twiddle${n}`))[`twiddle${n}`](x, w),
    naive.twiddle(toPairs(x), toPairs(w)),
    "",
    2e-15,
  );
});

test.each([2, 3, 4, 6, 8, 18])("the committed conv%i convolves, integers exactly", async (n) => {
  const conv = (await committed(`conv${n}`))[`conv${n}`];
  expectClose(conv(noise(n), noise(n, 2)), convolve(NUMBERS, noise(n), noise(n, 2)), "", 2e-15);
  expect([...conv(integers(n), integers(n, 2))]).toEqual(
    convolve(NUMBERS, integers(n), integers(n, 2)),
  );
});
