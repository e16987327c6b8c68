import { describe, expect, test } from "vitest";
import { generate } from "../../generator/index.ts";
import { parseCommand } from "../../generator/request/command.ts";
import { faultsOf, need, SANITISE, WARNINGS } from "./c-tools.ts";

// Each image has bands at its top, in its middle and at its bottom, and rows that end in part of a vector.
const IMAGES = [
  "conv 43x53 --filter-length 5x5 --mode same --boundary mirror",
  "correlate 22x19 --filter-length 3x4 --mode same --boundary wrap --channels 4 --pixels u8",
  "conv 21x23 --filter-length 3x5 --taps 1,2,3,2,1,2,4,6,4,2,1,2,3,2,1 --mode same --boundary nearest --channels 3 --method separable",
];

const IN_C = [
  // Large enough to be read where it lies, unless y is x.
  "conv 100x500 --filter-length 3x3 --mode same --type f32 --target avx2 --fma",
  ...IMAGES.map((image) => `${image} --type f32 --target avx2 --fma`),
  `${IMAGES[1]} --type f32 --target avx512`,
  `${IMAGES[1]} --type f32 --target sse2`,
  `${IMAGES[1]} --target avx2`,
  `${IMAGES[1]}`,
];

// The verifier calls each kernel in place too.
describe.each([`gcc -std=c99 -march=native ${SANITISE}`, "clang -O2 -ffast-math"])(
  "under %s",
  (cc) => {
    test.for(IN_C)("%s is right", async (request, context) => {
      need(context, cc.split(" ")[0]);
      expect(await faultsOf(request, `${cc} ${WARNINGS}`)).toEqual([]);
    });
  },
);

test.each([
  ...IMAGES.map((image) => `${image} --type f32 --target wasm`),
  `${IMAGES[1]} --target wasm --prepared --batch`,
  "conv 30x33 --filter-length 12x13 --mode same --boundary nearest --channels 2 --pixels u8 --method fft",
  "conv 3x4 --filter-length 3x3 --mode same --boundary mirror --channels 2 --pixels u8 --lang matlab",
])("%s passes the check of generation", async (command) => {
  const { counts } = await generate({ ...parseCommand(`gen ${command}`)[0], effort: 0 });
  expect(Object.values(counts).at(-1).muls).toBeGreaterThan(0);
});

test.for([
  ["truncates", (text) => text.replace("(twice & (", "(0 & (")],
  ["wraps above 255", (text) => text.replace("value < 255 ? value : 255", "value")],
  ["wraps below 0", (text) => text.replace("value > 0 ?", "value > -256 ?")],
])("a kernel that %s is found wrong", async ([, edit], context) => {
  need(context, "gcc");
  expect(await faultsOf(IMAGES[1], "gcc -O1", { edit })).toEqual([
    expect.stringMatching(/should be/),
  ]);
});

test("a kernel that takes y for another array than x is found wrong", async (context) => {
  need(context, "gcc");
  const edit = (text) => text.replace("if (x != y)", "if (1)");
  expect(await faultsOf(IN_C[0], "gcc -O1", { edit })).toEqual([expect.stringMatching(/in place/)]);
});
