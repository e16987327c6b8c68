import { expect, onTestFinished, test, vi } from "vitest";
import { withWeights } from "../../generator/algorithms/compose.ts";
import { Scalar } from "../../generator/algebra/scalar.ts";
import { VerificationError } from "../../generator/errors.ts";
import { generateModule } from "../../generator/generate.ts";
import { dht } from "../../generator/kinds/dht.ts";
import { kernelOf } from "../../generator/kinds/index.ts";
import { languageOf } from "../../generator/print/languages.ts";
import { verifyFile } from "../../generator/project/verify-file.ts";
import { orderOf } from "../../generator/request/order.ts";
import { validate } from "../../generator/request/validate.ts";
import { toScript } from "../../generator/verify/javascript/script.ts";

const orderFor = (request) => orderOf(validate({ effort: 0, ...request }));

async function textOf(request) {
  const [text] = (await generateModule([orderFor(request)])).files.values();
  return text;
}

const isCaught = (text) => verifyFile(text, "kernel.ts").some(({ fault }) => fault);

const OPPOSITES = { "+": "-", "-": "+", add: "sub", sub: "add" };

/** The text with one sign flipped, for each sum of two named values. */
function* withFlippedSigns(text) {
  const sums = /^ +(?:const \w+|y\[\d+\]) = (?:[a-z]\w* ([-+]) [a-z]\w*;|ring\.(add|sub))/dgm;
  for (const { indices } of text.matchAll(sums)) {
    const [start, end] = indices[1] ?? indices[2];
    yield text.slice(0, start) + OPPOSITES[text.slice(start, end)] + text.slice(end);
  }
}

const BYTES = /"AGFzbQ[^"]*"(?:\s*\+\s*"[^"]*")*/;

/** The same for f64x2.add and f64x2.sub, whose codes are FD F0 01 and FD F1 01. */
function* withFlippedInstructions(text) {
  const bytes = Buffer.from(BYTES.exec(text)[0].replace(/"\s*\+\s*"|"/g, ""), "base64");
  for (let at = 1; at < bytes.length; at++) {
    if (bytes[at - 1] !== 0xfd || bytes[at] >> 1 !== 0x78 || bytes[at + 1] !== 1) continue;
    const mutant = Buffer.from(bytes);
    mutant[at] ^= 1;
    yield text.replace(BYTES, `"${mutant.toString("base64")}"`);
  }
}

const PRINTERS = [
  ["TypeScript", { kind: "bilinear", size: 2 }, withFlippedSigns],
  ["JavaScript", { kind: "twiddle", size: 2, lang: "js" }, withFlippedSigns],
  ["CommonJS", { kind: "rfft", size: 4, lang: "cjs" }, withFlippedSigns],
  ["WebAssembly", { kind: "fft", size: 2, target: "wasm" }, withFlippedInstructions],
];

test.each([
  ...PRINTERS,
  ["a ring", { kind: "conv", size: 3, type: "ring" }, withFlippedSigns],
  ["residues of 3", { kind: "cyclic", size: 4, modulus: 3 }, withFlippedSigns],
])("in %s, any one flipped sign is caught", async (_, request, mutate) => {
  const mutants = [...mutate(await textOf(request))];
  expect(mutants.length).toBeGreaterThan(3);
  expect([...mutants.keys()].filter((at) => !isCaught(mutants[at]))).toEqual([]);
});

test.each(PRINTERS)(
  "a printer of %s that flips a sign fails generation",
  async (_, request, mutate) => {
    const order = orderFor(request);
    const language = await languageOf(order.job);
    const { files } = language;
    const sabotage = vi.spyOn(language, "files").mockImplementation(async (...given) => {
      const printed = await files(...given);
      const [mutant] = mutate(printed.get(order.fileName));
      return printed.set(order.fileName, mutant);
    });
    onTestFinished(() => sabotage.mockRestore());
    await expect(generateModule([order])).rejects.toThrow(VerificationError);
  },
);

test("a conversion to JavaScript that leaves a type behind is caught", async () => {
  const text = await textOf({ kind: "dht", size: 2, lang: "mjs" });
  expect(isCaught(text.replace("function dht2(x,", "function dht2(x: Float64Array,"))).toBe(true);
});

test("a way that passes the promised error gives way to the next, or else fails generation", async () => {
  const sound = dht.kernel;
  const after = () => Scalar.of(10n ** 14n + 1n, 10n ** 14n);
  let hasLoops = true;
  const spoil = (routine) => ({
    ...routine,
    loops: hasLoops ? routine.loops : undefined,
    problem: () => withWeights(routine.problem(), { after }),
  });
  const sabotage = vi
    .spyOn(dht, "kernel")
    .mockImplementation((job) => ({ ...sound(job), routines: sound(job).routines.map(spoil) }));
  onTestFinished(() => sabotage.mockRestore());
  expect(await textOf({ kind: "dht", size: 4 })).toContain("Method: loops over codelets");
  hasLoops = false;
  await expect(textOf({ kind: "dht", size: 4 })).rejects.toThrow(/where 2\.0e-15 is allowed/);
});

test("a kernel of loops reports its measured error, and states none that depends on the engine", async () => {
  const order = orderFor({ kind: "czt", size: 1000, w: "0.99999*exp(-i/100)" });
  const { files, reports } = await generateModule([order]);
  expect(kernelOf(order.job).routines[0].condition).toBe(64);
  expect(reports[0].error).toBeGreaterThan(2e-15);
  expect(reports[0].error).toBeLessThan(64 * 2e-15);
  expect(files.get(order.fileName)).not.toContain(reports[0].error.toExponential(1));
});

test("cutting out types leaves the code as it was", () => {
  const script = toScript(
    `interface A { a: 1 }
    export type B<T> = T[]
    ;[0].length
    const pick = <T,>(a: T[], at?: number): T => a[at ?? 0]!
    export function f<T extends Array<number>>(x: T, { k = 1 }: { k?: number } = {}) {
      return pick<number>(x as unknown as number[]) - (k > 0 ? k : 0) * (x[1]! satisfies number)
    }
    export const g: number = new Array<number>(2).length, h = 3`,
    true,
  );
  const { f, g, h } = new Function(script)();
  expect([f([5, 3]), g, h]).toEqual([2, 2, 3]);
});
