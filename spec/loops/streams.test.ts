import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { compile } from "../../generator/compile.ts";
import { expectClose, jobOf, noise, refusal } from "../kernels/support.ts";
import { loops } from "./support.ts";

const { cases } = JSON.parse(
  readFileSync(new URL("../fixtures/scipy-filters.json", import.meta.url), "utf8"),
);

const factoryOf = async (request) => (await loops({ kind: "fir", ...request })).functions[0];

describe.each([
  [{}, 1e-14],
  [{ target: "wasm", type: "f32" }, 2e-6],
])("%j", (options, tolerance) => {
  test.each(cases)("fir $request agrees with SciPy, however it is cut", async (each) => {
    const { request, x, h, y, fewer, ofFewer } = each;
    const { up = 1, down = 1, channels = 1, complex } = request;
    const width = channels * (complex ? 2 : 1);
    const due = (frames) => Math.ceil((frames * up) / down);
    const filter = (await factoryOf({ ...request, ...options }))(h);
    const frames = x.length / width;

    for (let length = 1; length <= frames; length++) {
      filter.reset();
      const got = [];
      for (let at = 0; at < frames; at += length) {
        const end = Math.min(frames, at + length);
        if (at === 0 || end === frames) expect(filter.outputs(end - at)).toBe(due(end) - due(at));
        got.push(...filter.process(x.slice(at * width, end * width)));
      }
      expectClose(got, y, `blocks of ${length}`, tolerance);
    }

    const half = (frames >> 1) | 1;
    filter.reset();
    filter.process(x.slice(0, half * width));
    filter.setTaps(fewer);
    const later = filter.process(x.slice(half * width));
    expectClose(later, ofFewer.slice(due(half) * width), "after setTaps", tolerance);
  });
});

test("a resampler writes from the start of a y that is long enough, and a short y loses nothing", async () => {
  const filter = (await factoryOf({ size: 2, down: 2, channels: 2 }))([1, 1]);
  const x = [1, 10, 2, 20, 3, 30];
  expect(() => filter.process(x, [0, 0])).toThrow("fir2: y has length 2, expected 4.");
  expect(() => filter.process([1, 2, 3])).toThrow(
    "fir2: x has length 3, expected a multiple of 2.",
  );
  expect(filter.process(x, [7, 7, 7, 7, 7])).toEqual([1, 10, 5, 50, 7]);
  expect(filter.outputs(1)).toBe(0);
});

test("a rate so high that a filter takes one frame at a time", async () => {
  const y = (await factoryOf({ size: 2, up: 2000 }))([3, 5]).process([1, 2]);
  expect([y.length, ...y.filter(Boolean), y[2001]]).toEqual([4000, 3, 5, 6, 10, 10]);
});

test("real taps cost complex samples only real products", async () => {
  const countsOf = async (request) =>
    (await loops({ kind: "fir", block: 64, ...request })).reports[0].counts;
  const real = await countsOf({ taps: "2,3,5" });
  expect(await countsOf({ taps: "2,3,5", complex: true })).toEqual({
    adds: 2 * real.adds,
    muls: 2 * real.muls,
  });
  const filter = (await factoryOf({ taps: "2,3i", complex: true }))();
  expect([...filter.process([1, 1, 0, 0])]).toEqual([2, 2, -3, 3]);
});

test.each([
  [{ down: 4, block: 128 }, 32 * 120],
  [{ up: 3, block: 128 }, 384 * 40],
  [{ up: 6, down: 4, block: 128 }, 192 * 20],
])("fir 120 %j multiplies no inserted zero, for no dropped output", async (request, muls) => {
  expect((await loops({ kind: "fir", size: 120, ...request })).reports[0].counts.muls).toBe(muls);
});

test.each([{}, { down: 3 }, { channels: 2, block: 8 }])(
  "the definition confines a NaN, with %j",
  async (request) => {
    const { down = 1, channels = 1 } = request;
    const options = { size: 21, method: "direct", target: "wasm", type: "f32", ...request };
    const filter = (await factoryOf(options))(noise(21));
    const y = filter.process(noise(200 * channels).with(90 * channels, NaN));
    const isReached = (k) =>
      k % channels === 0 && (k / channels) * down >= 90 && (k / channels) * down < 111;
    expect([...y].map(Number.isNaN)).toEqual([...y].map((_, k) => isReached(k)));
  },
);

test.each([
  [3, "f32", "scalar"],
  [16, "f32", "avx512"],
  [63, "f64", "avx512"],
  [256, "f32", "scalar"],
])(
  "the state of fir %i in %s for %s takes at most 3 KiB and 8 values a tap",
  async (size, type, target) => {
    const { source } = await compile(jobOf({ kind: "fir", size, type, target, lang: "c" }));
    const [, fields] = /typedef struct \w+ \{([^}]*)\}/.exec(source);
    const bytes = [...fields.matchAll(/^ *(\w+) \w+(?:\[(\d+)\])?;/gm)]
      .map(([, name, length = 1]) => length * (/float|int32_t/.test(name) ? 4 : 8))
      .reduce((sum, each) => sum + each);
    const value = type === "f32" ? 4 : 8;
    expect(bytes).toBeGreaterThan(size * value);
    expect(bytes).toBeLessThanOrEqual(3072 + 8 * size * value);
  },
);

test.each([
  [{ size: 64, down: 2, method: "fft" }, "--up and --down compute only the outputs that are kept"],
  [{ size: 64, up: 48001, down: 44100 }, "the ratio of the rates is 48001/44100"],
  [{ size: 2 ** 20, down: 2 }, "too slow to be checked"],
  [{ size: 2 ** 20, channels: 3 }, "Use one filter for each channel"],
  [{ taps: "1,2i" }, "Add --complex"],
])("fir %j is refused with the reason", async (request, reason) => {
  expect(await refusal({ kind: "fir", ...request })).toContain(reason);
});
