import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { expectClose, kernel, refusal } from "./support.ts";

const { cases } = JSON.parse(readFileSync("spec/fixtures/scipy-ndimage.json", "utf8"));

test.each(cases)(
  "$request.size by $request.filterLength in $request.channels channels gives ndimage's answers",
  async ({ request, x, h, answers }) => {
    for (const [label, answer] of Object.entries(answers)) {
      const [kind, boundary] = label.split(" ");
      const { functions } = await kernel({
        ...request,
        kind,
        boundary,
        mode: "same",
        method: "direct",
      });
      expectClose(functions[0](x, h), answer, label);
    }
  },
);

test.each(cases)(
  "$request.size by $request.filterLength as bytes rounds ties to even and clamps, in place too",
  async ({ request, x, h, unit, answers }) => {
    const bytes = {
      kind: "conv",
      mode: "same",
      boundary: "mirror",
      pixels: "u8",
      method: "direct",
    };
    const [filter] = (await kernel({ ...request, ...bytes })).functions;
    const taps = h.map((tap) => tap / unit);
    const wanted = Uint8ClampedArray.from(answers["conv mirror"], (value) => value / unit);
    expect(filter(x, taps)).toEqual(wanted);
    // A Uint8Array would truncate and wrap what is stored in it.
    for (const image of [Uint8ClampedArray.from(x), Uint8Array.from(x)])
      expect([...filter(image, taps, image)]).toEqual([...wanted]);
  },
);

test("y may be another view of x's memory", async () => {
  const [{ request, x, h, answers }] = cases;
  const { functions } = await kernel({ ...request, kind: "conv", mode: "same", boundary: "wrap" });
  const image = Float64Array.from(x);
  expectClose(functions[0](image, h, image.subarray(0)), answers["conv wrap"]);
});

test("a large image is filtered with a few rows of memory", async () => {
  const request = { kind: "conv", size: "1080x1920", filterLength: "5x5", mode: "same" };
  const { source } = await kernel({ ...request, boundary: "mirror" });
  const lengths = [...source.matchAll(/arrays\.\w+ = new Float64Array\((\d+)\)/g)];
  expect(lengths).not.toEqual([]);
  expect(lengths.reduce((sum, [, length]) => sum + Number(length), 0)).toBeLessThan(48 * 1920);
});

test.each([
  [{ complex: true }, "--complex"],
  [{ modulus: 17 }, "--modulus"],
  [{ square: true }, "--square"],
  [{ type: "bigint" }, "--type bigint"],
])("--pixels with %j is refused with the reason", async (options, option) => {
  const reason = await refusal({ kind: "conv", size: "4x4", pixels: "u8", ...options });
  expect(reason).toContain(`cannot take ${option}`);
});
