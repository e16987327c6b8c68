import { describe, expect, test } from "vitest";
import { chunk, times } from "../../generator/arrays.ts";
import { compile } from "../../generator/compile.ts";
import { parseCommand } from "../../generator/request/command.ts";
import { orderOf } from "../../generator/request/order.ts";
import { verifyKernel } from "../../generator/verify/index.ts";
import { runnersOf } from "../../generator/verify/runners.ts";
import { convolve, NUMBERS } from "../reference/convolutions.ts";
import { dft, mdct, REAL } from "../reference/transforms.ts";
import { integers, noise } from "./support.ts";

const [M0, M4] = ["--target cortex-m0", "--target cortex-m4"];

const orderFor = (request) => orderOf(parseCommand(`gen ${request} --lang c --effort 0`)[0]);

/** A header, and ways to run it with no compiler. */
async function header(request) {
  const { job, kernel } = orderFor(request);
  const { source } = await compile(job);
  const runnerOf = (text) =>
    runnersOf(job, { files: new Map([["k.h", text]]), released: false })(kernel);
  const Values =
    { q15: Int16Array, q31: Int32Array, f32: Float32Array }[kernel.type] ?? Float64Array;
  const passed = (values) => ({ arrays: [Values.from(values)], spacing: [] });
  return {
    source,
    faults: (text = source) =>
      verifyKernel(job, kernel, runnerOf(text)).flatMap(({ fault }) => fault ?? []),
    call(which, ...inputs) {
      const routine = kernel.routines[which];
      const output = passed({ length: routine.output.length * (routine.output.complex ? 2 : 1) });
      runnerOf(source).call(routine, [{ inputs: inputs.map(passed), output }]);
      return [...output.arrays[0]];
    },
  };
}

function errorsOf(got, exact, scale) {
  const errors = exact.map((value, k) =>
    Math.abs(got[k] - Math.max(-scale, Math.min(value, scale - 1))),
  );
  return { most: Math.max(...errors), rms: Math.hypot(...errors) / Math.sqrt(errors.length) };
}

describe("small cores", () => {
  test.each(["fft 24", "fft 4x6", "rfft 96 --layout packed", "rfft 45"])(
    "%s works in the caller's array, with no plan and no library",
    async (request) => {
      const { source, faults } = await header(`${request} --type f32 ${M4}`);
      expect(faults()).toEqual([]);
      expect(source).toMatch(/void r?fft\w+\(const float \*x, float \*y\);/);
      expect(source).toMatch(/Memory: [\d,]+ bytes of constant tables, and 0 bytes of RAM/);
      expect(source.match(/#include.*/g)).toEqual(["#include <stddef.h>", "#include <stdint.h>"]);
    },
  );

  test.each([1, 32])(
    "a filter for blocks of %i holds its taps, its history and little more",
    async (block) => {
      const { source } = await header(`fir 64 --block ${block} --type f32 ${M4}`);
      const [, values] = /float memory\[(\d+)\];/.exec(source);
      expect(Number(values)).toBeLessThanOrEqual(64 + 63 + Math.max(block, 8));
    },
  );

  test("--tables const leaves only scratch space in a plan", async () => {
    const { source, faults } = await header("dct4 256 --tables const");
    expect(faults()).toEqual([]);
    expect(source).not.toMatch(/math\.h|string\.h|fill_|Setup/);
    expect(source).toMatch(/bytes of RAM in the plan/);
  });
});

describe("fixed point", () => {
  test.each([
    [`q15 ${M4}`, 2 ** 15, 0.55],
    [`q15 ${M0}`, 2 ** 15, 0.55],
    [`q31 ${M4}`, 2 ** 31, 1.2],
  ])("fft 64 in %s is the transform over 64, and saturates", async (type, scale, rms) => {
    const { call } = await header(`fft 64 --type ${type}`);
    const exact = (x) => dft(chunk(x, 2)).flatMap((z) => z.map((part) => part / 64));
    const x = integers(128, 1, 0.7 * scale);
    expect(errorsOf(call(0, x), exact(x), scale).rms).toBeLessThan(rms);

    // The corners of the square, in step with bin 1, give it 4/π of full scale.
    const corners = times(128, (slot) => {
      const wave = slot % 2 ? Math.sin : Math.cos;
      return wave((2 * Math.PI * ((slot >> 1) + 0.01)) / 64) < 0 ? -scale : scale - 1;
    });
    expect(call(0, corners)[2]).toBe(scale - 1);
    expect(errorsOf(call(0, corners), exact(corners), scale).most).toBeLessThan(8);
  });

  test("the cosines default to the forward norm, and mdct is over n", async () => {
    const x = integers(24, 2, 32767);
    const [cosine, lapped] = [
      await header(`dct2 24 --type q15 ${M4}`),
      await header(`mdct 12 --type q15 ${M4}`),
    ];
    const over = (values, n) => values.map((value) => value / n);
    expect(errorsOf(cosine.call(0, x), over(REAL.dct2(x), 48), 2 ** 15).most).toBeLessThan(0.51);
    expect(errorsOf(lapped.call(0, x), over(mdct(x), 12), 2 ** 15).most).toBeLessThan(0.51);
    expect([...cosine.faults(), ...lapped.faults()]).toEqual([]);
  });

  test.each([`q15 ${M0}`, `q15 ${M4}`, `q31 ${M0}`, `q31 ${M4}`])(
    "conv in %s rounds once",
    async (type) => {
      const scale = type.startsWith("q15") ? 2 ** 15 : 2 ** 31;
      const { call } = await header(`conv 30 --filter-length 19 --type ${type}`);
      const lowest = (length) => times(length, () => -scale);
      for (const [x, h] of [
        [integers(30, 1, scale - 1), integers(19, 2, scale / 4)],
        [lowest(30), lowest(19)],
      ]) {
        const exact = convolve(NUMBERS, x, h).map((sum) => sum / scale);
        expect(errorsOf(call(0, x, h), exact, scale).most).toBeLessThan(0.5001);
      }
    },
  );

  test("a complex correlation conjugates even the lowest tap", async () => {
    const { faults } = await header(`correlate 4 --complex --mode same --type q15 ${M4}`);
    expect(faults()).toEqual([]);
  });

  test("taps past full scale are scaled inside, and the comment owns up to rounded ones", async () => {
    const exact = await header(`conv 6 --taps 3,-2.5,1 --type q15 ${M0}`);
    expect(exact.call(0, [100, 0, 0, 0, 20000, 0])).toEqual([
      300, -250, 100, 0, 32767, -32768, 20000, 0,
    ]);
    expect(exact.source).toMatch(/at most 0\.5,/);
    const rounded = await header(`conv 6 --taps ${noise(5).map(Math.abs)} --type q15 ${M0}`);
    expect(rounded.source.replaceAll("\n * ", " ")).toMatch(/holding its constants in 16 bits/);
    expect(rounded.faults()).toEqual([]);
  });

  test.each([
    [`fir 5 --block 4 --type q15 ${M0}`, / \+ 16384/g, "", /within the 0.5/],
    [`fir 5 --block 4 --type q15 ${M0}`, /at most 0\.5/, "at most 1.5", /must round once/],
    [`fir 5 --block 4 --type q31 ${M4}`, /32440 <=/g, "999999 <=", /overflows/],
    [
      `fft 32 --type q15 ${M4}`,
      /__builtin_arm_qadd\(a, b\)/,
      "(int32_t)((uint32_t)a + (uint32_t)b)",
      /SIMD32/,
    ],
    [`fft 32 --type q15 ${M4}`, /under [\d.]+ RMS/, "under 0.2 RMS", /RMS error/],
  ])("the verifier refuses %s once %s is changed", async (request, right, wrong, fault) => {
    const { source, faults } = await header(request);
    expect(faults(source.replace(right, wrong))[0]).toMatch(fault);
  });

  test.each([
    ["dht 8 --type q15", /Fixed point is for fft/],
    ["fft 8 --type q15 --target avx2", /no vectors/],
    ["fir 8 --type q15 --method fft", /rounds once.*--method/],
    ["dct2 8 --type q31 --scaled", /--scaled/],
    ["conv 4 --taps 40000,1 --type q15", /multiplies by 40000/],
    ["conv 9000 --type q15", /direct sum.*limit/],
  ])("%s is refused with the reason", async (request, reason) => {
    await expect(header(request)).rejects.toThrow(reason);
  });
});

test("a czt of few inputs and many outputs has small tables and a small frame", async () => {
  const { source, faults } = await header("czt 8 --points 6000");
  expect(source).toContain("void czt8(const double *x, double *y);");
  const frame = [...source.matchAll(/^ {2}double \w+\[(\d+)\]/gm)].map(([, length]) => 8 * length);
  expect(frame.reduce((sum, bytes) => sum + bytes)).toBeLessThan(2 ** 14);
  expect(source.length).toBeLessThan(2 ** 17);
  expect(faults()).toEqual([]);
});
