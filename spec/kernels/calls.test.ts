import { describe, expect, test } from "vitest";
import { generate } from "../../generator/index.ts";
import { expectClose, kernel, noise, refusal } from "./support.ts";

const cut = (values, length) =>
  Array.from({ length: values.length / length }, (_, i) =>
    values.slice(i * length, (i + 1) * length),
  );

/** Each request, with the slots of x and of h, and the slots in one value. */
const CASES = [
  [{ kind: "fft", size: 8 }, 16, 0, 2],
  [{ kind: "fft", size: 120 }, 240, 0, 2],
  [{ kind: "dct2", size: "4x6" }, 24, 0, 1],
  [{ kind: "conv", size: 5, filterLength: 3 }, 5, 3, 1],
  [{ kind: "conv", size: 400, filterLength: 9, mode: "same" }, 400, 9, 1],
];

describe.each(["scalar", "wasm"])("on %s", (target) => {
  test.each(CASES)("a batch of %j gives each item's result", async (request, n, m) => {
    const [single, batch] = (await kernel({ ...request, target, batch: true })).functions;
    const h = m ? [noise(m, 2)] : [];
    // 300 items are more than WebAssembly copies at a time.
    for (const count of [0, 1, 7, 300]) {
      const x = noise(count * n);
      const wanted = cut(x, n).flatMap((item) => [...single(item, ...h)]);
      expectClose(batch(Float64Array.from(x), ...h), wanted, `${count} items`);
    }
  });

  test.each(CASES)("each channel of %j is treated alike", async (request, n, m, width) => {
    const [single] = (await kernel({ ...request, target })).functions;
    const [all] = (await kernel({ ...request, target, channels: 3 })).functions;
    const [x, h] = [noise(3 * n), m ? [noise(m, 2)] : []];
    const channel = (values, c) =>
      cut([...values], width)
        .filter((_, j) => j % 3 === c)
        .flat();
    for (const c of [0, 1, 2]) expectClose(channel(all(x, ...h), c), single(channel(x, c), ...h));
  });
});

test("a batch refuses part of an item, and a y of the wrong length", async () => {
  const { rfft8Batch } = await kernel({ kind: "rfft", size: 8, batch: true });
  expect(() => rfft8Batch(new Float64Array(20))).toThrow(
    "x has length 20, expected a multiple of 8",
  );
  expect(() => rfft8Batch(new Float64Array(16), new Float64Array(16))).toThrow("expected 20");
});

test("in C, the count comes last, and the plan first", async () => {
  const header = async (size) =>
    (await generate({ kind: "fft", size, lang: "c", batch: true, effort: 0 })).source;
  expect(await header(8)).toMatch(/fft8Batch\(const double \*x, double \*y, size_t \w+\)/);
  expect(await header(128)).toMatch(/fft128Batch\(\s*fft128_plan \*plan,\s*const double \*x/);
});

test.each([
  { kind: "conv", size: 4, prepared: true, batch: true, channels: 3 },
  { kind: "dct2", size: 8, scaled: true, batch: true, channels: 2 },
  { kind: "fft", size: 6, layout: "split", batch: true, target: "wasm" },
  { kind: "dht", size: 2, norm: "forward", type: "f32", strided: true },
  { kind: "rfft", size: 90, strided: true, channels: 2 },
  { kind: "conv", size: 3, type: "ring", batch: true, channels: 2 },
  { kind: "dct2", size: 8, channels: 4, batch: true, type: "f32", lang: "c", target: "sse2" },
  { kind: "fft", size: 3, channels: 2, lang: "matlab" },
])("%j passes verification", async (request) => {
  const { counts } = await generate({ effort: 0, ...request });
  expect(Object.keys(counts).some((name) => name.endsWith("Batch"))).toBe(Boolean(request.batch));
});

test("a batch cannot be strided, or in MATLAB", async () => {
  expect(await refusal({ kind: "fft", size: 8, batch: true, strided: true })).toContain(
    "end to end",
  );
  expect(await refusal({ kind: "fft", size: 8, batch: true, lang: "matlab" })).toContain(
    "no loops",
  );
});
