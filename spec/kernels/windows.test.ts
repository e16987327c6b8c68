import { describe, expect, test } from "vitest";
import { generate } from "../../generator/index.ts";
import { orderOf } from "../../generator/request/order.ts";
import fixture from "../fixtures/scipy-windows.json" with { type: "json" };
import { along, dft, mdct, rfft } from "../reference/transforms.ts";
import { scratch } from "../workflow/support.ts";
import { expectClose, kernel, noise, refusal } from "./support.ts";

const cases = fixture.windows.map(({ window, weights }) => [window, weights.length, weights]);
const scipy = (name, n) => cases.find(([window, length]) => window === name && length === n)[2];
const times = (x, w) => x.map((value, j) => value * w[j]);
const pairs = (x) => x.flatMap((re, j) => (j % 2 ? [] : [[re, x[j + 1]]]));
const twice = (w) => w.flatMap((weight) => [weight, weight]);

describe("SciPy's windows", () => {
  test.each(cases.filter(([name]) => !name.startsWith("kbd")))(
    "rfft --window %s, of %i",
    async (window, size, w) => {
      const [forward] = (await kernel({ kind: "rfft", size, window })).functions;
      const x = noise(size);
      expectClose(forward(x), rfft(times(x, w)));
    },
  );

  test.each(cases.filter(([name]) => name.startsWith("kbd")))(
    "mdct --window %s, of %i",
    async (window, length, w) => {
      const [forward] = (await kernel({ kind: "mdct", size: length / 2, window })).functions;
      expectClose(forward(noise(length)), mdct(noise(length), w));
    },
  );

  test.each([7, 100])("fft %i weighs both parts, and its inverse is unchanged", async (size) => {
    const [forward, inverse] = (await kernel({ kind: "fft", size, window: "hann" })).functions;
    const weighed = times(noise(2 * size), twice(scipy("hann", size)));
    expectClose(forward(noise(2 * size)), dft(pairs(weighed)));
    expectClose(inverse(forward(noise(2 * size))), weighed);
  });

  const grid = scipy("hamming", 7).flatMap((a) => scipy("hamming", 12).map((b) => a * b));
  test.each([
    ["a name", "hamming"],
    ["a list", grid],
  ])("a grid takes the product of its axes' windows, as %s", async (_, window) => {
    const [forward] = (await kernel({ kind: "fft", size: "7x12", window })).functions;
    const x = pairs(times(noise(168), twice(grid)));
    expectClose(forward(noise(168)), along(along(x, [7, 12], 0, dft), [7, 12], 1, dft));
  });
});

// Generation runs the final text against the definition, which the tests above hold to SciPy.
test.each([
  { kind: "rfft", size: 12, lang: "matlab", window: "blackman" },
  { kind: "rfft", size: 96, target: "wasm", channels: 2, batch: true, window: "hann" },
  { kind: "rfft", size: 96, lang: "c", layout: "packed", window: "kaiser:8" },
  { kind: "fft", size: 72, lang: "c", type: "q15", target: "cortex-m0", window: "hann" },
  { kind: "mdct", size: 40, lang: "c", window: "kbd" },
])("a window composes with %j", async (request) => {
  expect((await generate({ ...request, effort: 0 })).source).toContain(
    `--window ${request.window}`,
  );
});

describe("mdct", () => {
  const notesOn = (window) => {
    const notes = [];
    orderOf({ kind: "mdct", size: 2, window }, ".", (note) => notes.push(note));
    return notes.join();
  };

  test("n weights are the rising half", async () => {
    const [forward] = (await kernel({ kind: "mdct", size: 2, window: "1,2" })).functions;
    expectClose(forward(noise(4)), mdct(noise(4), [1, 2, 2, 1]));
  });

  test.each(["hann", "1,2", "0.6,0.6,0.8,0.8"])("%s cannot reconstruct", (window) =>
    expect(notesOn(window)).toMatch(/imdct2 cannot reconstruct/),
  );
  test.each([undefined, "kbd", "0.6,0.8", "0.382683,0.923880"])("%s needs no note", (window) =>
    expect(notesOn(window)).toBe(""),
  );

  test("a file that has a window's name is read", () => {
    scratch({ hann: "0.6\n0.8" });
    expect(notesOn("hann")).toMatch(/^hann: read as [^,]*, first 0.6, last 0.8$/);
  });
});

test.each([
  ["fft", 8, "hanning", /Use hann, hamming, blackman, kaiser:β or a file/],
  ["fft", 8, "kbd", /no window of fft/],
  ["mdct", 8, "tukey:0.5", /Use sine, vorbis, kbd:α, hann/],
  ["rfft", 8, "kaiser", /takes β from 0 to 100 after a colon/],
  ["rfft", 8, "kaiser:-1", /takes β/],
  ["rfft", 8, "hann:2", /nothing after a colon/],
  ["rfft", 8, "1,2,3,4", /has 4 values, but rfft 8 takes 8/],
  ["fft", 2, "1,i", /complex/],
  ["fft", "2x3", "1,2;3,4;5,6", /3x2 values/],
  ["dct2", 8, "hann", /--window/],
])("%s %s --window %s is refused", async (kind, size, window, cause) =>
  expect(await refusal({ kind, size, window })).toMatch(cause),
);
