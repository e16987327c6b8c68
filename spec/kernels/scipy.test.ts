import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { logMel } from "../../examples/mel/log-mel.js";
import { layoutOf } from "../../examples/wav.js";
import fixture from "../fixtures/scipy.json" with { type: "json" };
import { expectClose, kernel } from "./support.ts";

test("the fixture covers every norm of every SciPy transform", () => {
  expect(new Set(fixture.cases.map(({ request }) => `${request.kind} ${request.norm}`)).size).toBe(
    32,
  );
});

test.each(fixture.cases)("$request agrees with SciPy", async ({ request, calls }) => {
  const { functions } = await kernel(request);
  calls.forEach(({ inputs, output }, i) => expectClose(functions[i](...inputs), output, "", 1e-11));
});

test("the example's log-mel spectrogram agrees with SciPy's", async () => {
  const { channels, rate, data } = layoutOf(readFileSync("examples/sweep.wav"));
  const length = data.length / 2 / channels;
  const samples = Float64Array.from(
    { length },
    (_, i) => data.readInt16LE(2 * channels * i) / 32768,
  );
  const frames = logMel(
    (await kernel({ kind: "rfft", size: 400, window: "hann" })).rfft400,
    samples,
    rate,
  );
  expect(frames).toHaveLength(fixture.logMel.frames);
  expectClose(frames.filter((_, i) => i % 12 === 0).flat(), fixture.logMel.every12th, "", 1e-6);
});
