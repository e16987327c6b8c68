import { test, expect } from "vitest";
import { scratch } from "../workflow/support.ts";
import { faultsOf, need, SANITISE, sh, WARNINGS, writeUnit } from "./c-tools.ts";

// Vectors that the processor lacks are split up by the compiler, so these run anywhere.
const REQUESTS = [
  "5 --type f32 --target avx2",
  "13 --channels 2 --block 300 --type f32 --target avx512",
  "33 --complex --target sse2",
  "100 --channels 3 --block 64 --method fft --target sse2",
  "48 --channels 2 --block 256 --method bilinear --type f32 --target sse2",
  "70 --down 4 --channels 2 --block 128 --type f32 --target avx2",
  "700 --up 160 --down 147 --type f32 --target avx512",
  "--taps 1,2,0,2,1 --up 2 --complex",
  "1 --up 3 --down 2 --block 1",
].map((request, i) => `fir ${request} --name filter${i}`);

test.for(REQUESTS)("%s stays inside its arrays, under the sanitisers", async (request, context) => {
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
