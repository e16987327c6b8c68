import { expect, test } from "vitest";
import { gen, ok } from "../workflow/run.ts";
import { edit, read, scratch } from "../workflow/support.ts";
import { need } from "./c-tools.ts";

const C = { lang: "c" };
const KERNELS = [
  { kind: "fft", sizes: 4, batch: true, window: "hann", target: "x86", ...C },
  { kind: "rfft", sizes: 16, layout: "packed", type: "q15", target: "cortex-m4", ...C },
  { kind: "dht", sizes: 70, tables: "const", ...C },
  { kind: "ntt", sizes: 4, modulus: 17, type: "u16", order: "bit-reversed", coset: 3, ...C },
  { kind: "fir", sizes: 6, up: 3, down: 2, channels: 2, block: 8, ...C },
  { kind: "fir", sizes: 3, complex: true },
  { kind: "fir", sizes: 4, type: "q31", target: "cortex-m0", ...C },
  { kind: "conv", sizes: "3x3", taps: "1,2;3,4", mode: "same", boundary: "mirror", pixels: "u8" },
  { kind: "dct2", sizes: 2, batch: true, channels: 2, target: "wasm" },
  { kind: "mdct", sizes: 2, window: "kbd:3", channels: 2, lang: "matlab" },
];

test("every way of calling, and every machine, reaches build, check, verify, counts and diff", async (context) => {
  need(context, "cc");
  const config = { out: "k", defaults: { effort: 0 }, kernels: KERNELS };
  scratch({ "gen.config.json": JSON.stringify(config) });
  await ok("build");
  await ok("check");
  expect((await ok("verify k")).match(/^ok/gm)).toHaveLength(KERNELS.length + 1);
  expect(await gen("counts k --json")).toEqual({ status: 0, out: read("k/counts.json"), err: "" });
  expect(await ok("diff k/counts.json k")).toContain("0 changed, 0 added, 0 removed");
  // A filter's counts are for some number of samples, which the table must say.
  expect((await ok("counts k")).match(/^\S*fir.* per [\d,]+ samples/gim)).toHaveLength(3);

  edit("k/fft4.h", (text) => text.replace(/(avx512_run_fft4\([^]*?) \+ /, "$1 - "));
  expect(await gen("counts k")).toMatchObject({
    status: 2,
    err: expect.stringContaining("edited"),
  });
});
