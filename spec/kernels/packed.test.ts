import { expect, test } from "vitest";
import { rfft } from "../reference/transforms.ts";
import { expectClose, kernel, noise, refusal } from "./support.ts";

test.each([2, 4, 6, 16, 22, 100])("rfft %i packs its spectrum, in place", async (n) => {
  const { functions } = await kernel({ kind: "rfft", size: n, layout: "packed" });
  const [x, bins] = [Float64Array.from(noise(n)), rfft(noise(n))];
  functions[0](x, x);
  expectClose(x, [bins[0][0], bins[n / 2][0], ...bins.slice(1, -1)]);
  functions[1](x, x);
  expectClose(x, noise(n));
});

test("only an even line of real data can be packed", async () => {
  expect(await refusal({ kind: "rfft", size: 9, layout: "packed" })).toMatch(/even size, not 9/);
  expect(await refusal({ kind: "rfft", size: "4x4", layout: "packed" })).toMatch(/one dimension/);
  expect(await refusal({ kind: "fft", size: 8, layout: "packed" })).toMatch(/Use rfft/);
});
