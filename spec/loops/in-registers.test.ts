import { describe, expect, test } from "vitest";
import { stockham } from "../../generator/algorithms/fourier/stockham.ts";
import { layered } from "../../generator/algorithms/in-registers/index.ts";
import { generate } from "../../generator/index.ts";
import { machineOf } from "../../generator/plan/machines.ts";
import { interleaved, multipliedBy, reading } from "../../generator/program/signals.ts";
import { expectClose, noise } from "../kernels/support.ts";
import { toPairs } from "../reference/complex.ts";
import * as naive from "../reference/transforms.ts";
import { loops } from "./support.ts";

const signal = (name, n) => interleaved({ name, length: 2 * n }, 2);

function packed(n, target, source = signal("x", n).get) {
  const machine = machineOf({ lang: "c", target, fma: target !== "sse2" }, { type: "f32" });
  const { lanes } = machine;
  return layered(stockham(n, -1, lanes / 2), lanes, machine, source, signal("y", n).set)?.[0];
}

/** Runs the vector instructions in one array, as a caller may. What no load asked for is NaN. */
function runInPlace({ loads, stores, packing: { lanes, steps } }, x) {
  const [memory, registers] = [[...x], []];
  for (const step of steps) {
    const [a, b, c] = step.args.map((arg) => registers[arg]);
    const read = (l) => {
      const { buffer, at } = loads[step.slot];
      expect(at.offset + l).toBeLessThan(buffer.length);
      return (buffer.table?.values ?? memory)[at.offset + l];
    };
    const lane = {
      load: (l) => (l < step.count ? read(l) : NaN),
      splat: () => read(0),
      store: (l) => l < step.count && (memory[stores[step.slot].at.offset + l] = a[l]),
      constant: () => step.value.value,
      shuffle: (l) => [...a, ...b][step.picks[l]],
      add: (l) => a[l] + b[l],
      subtract: (l) => a[l] - b[l],
      multiply: (l) => a[l] * b[l],
      fma: (l) => c[l] + (step.negated ? -1 : 1) * a[l] * b[l],
    }[step.op];
    registers.push(Array.from({ length: lanes }, (_, l) => lane(l)));
  }
  return memory;
}

describe.each(["sse2", "avx2", "avx512"])("in the registers of %s", (target) => {
  test.each([2, 3, 8, 9, 12, 17, 30, 32])("a DFT of %i points runs in place", (n) => {
    const x = noise(2 * n);
    expectClose(runInPlace(packed(n, target), x), naive.dft(toPairs(x)), "", 1e-14);
  });
});

test.each([
  [8, "avx2", 16],
  [32, "avx2", 80],
  [32, "avx512", 48],
  [64, "avx512", 104],
])("fft %i under %s takes at most %i sums, products and shuffles", (n, target, most) => {
  const work = packed(n, target).packing.steps.filter((step) => step.args.length > 1);
  expect(work.length).toBeLessThanOrEqual(most);
});

test("a product of two inputs is left to the loops", () => {
  const source = reading(signal("x", 8).get, multipliedBy(signal("h", 8).get));
  expect(packed(8, "avx2", source)).toBeUndefined();
});

test.each([
  { kind: "fft", size: 16, target: "avx2", layout: "split" },
  { kind: "fft", size: 7, target: "avx512", type: "f64", batch: true },
  { kind: "rfft", size: 32, target: "avx512", layout: "packed" },
  { kind: "rfft", size: 32, target: "avx2", window: "hann" },
  { kind: "dct2", size: 8, target: "avx2", norm: "ortho" },
  { kind: "dst3", size: 32, target: "avx512" },
  { kind: "mdct", size: 16, target: "avx2", window: "sine" },
  { kind: "dht", size: 16, target: "avx2" },
])("%j runs in registers, and passes verification", async (request) => {
  const { source } = await generate({ lang: "c", type: "f32", effort: 0, ...request });
  expect(source).toContain("Method: whole in vector registers.");
});

test("the imaginary parts that irfft ignores may be NaN", async () => {
  const { rfft32, irfft32, wat } = await loops({
    kind: "rfft",
    size: 32,
    type: "f32",
    target: "wasm",
  });
  expect(wat).toContain("weights");
  const x = Float32Array.from(noise(32));
  expectClose(irfft32(rfft32(x).with(1, NaN).with(33, NaN)), [...x], "", 1e-6);
});
