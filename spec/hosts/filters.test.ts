import { test, expect } from "vitest";
import { scratch } from "../workflow/support.ts";
import { faultsOf, need, SANITISE, sh, WARNINGS, writeUnit } from "./c-tools.ts";

// Vectors that the processor lacks are split up by the compiler, so these run anywhere.
const REQUESTS = [
  { size: 5, target: "avx2" },
  { size: 13, channels: 2, block: 300, target: "avx512" },
  { size: 33, complex: true, type: "f64", target: "sse2" },
  { size: 100, channels: 3, block: 64, method: "fft", target: "avx2" },
  { size: 48, channels: 2, block: 256, method: "bilinear", target: "sse2" },
  { size: 70, down: 4, channels: 2, block: 128, target: "avx2" },
  { size: 700, up: 160, down: 147, target: "avx512" },
  { taps: "1,2,0,2,1", up: 2, complex: true },
  { size: 1, up: 3, down: 2, block: 1 },
].map((request, i) => ({ kind: "fir", type: "f32", lang: "c", name: `filter${i}`, ...request }));

test.for(REQUESTS)("%j stays inside its arrays, under the sanitisers", async (request, context) => {
  need(context, "gcc");
  expect(await faultsOf(request, `gcc -DKS_QUIET ${SANITISE}`)).toEqual([]);
});

test.for(["gcc -std=c99", "clang -std=c99", "g++ -x c++"])(
  "%s has no warning for any of them",
  async (cc, context) => {
    need(context, cc.split(" ")[0]);
    scratch({});
    await writeUnit(REQUESTS);
    sh(`${cc} ${WARNINGS} -fsyntax-only all.c`);
  },
);
