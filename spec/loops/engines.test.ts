import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import ts from "typescript";
import { expect, onTestFinished, test } from "vitest";
import { expectClose, noise } from "../kernels/support.ts";
import { toPairs } from "../reference/complex.ts";
import { convolve, NUMBERS } from "../reference/convolutions.ts";
import * as naive from "../reference/transforms.ts";
import { scratch, write } from "../workflow/support.ts";
import { loops } from "./support.ts";

/** V8 never optimises a function with more bytecode than this. */
const OPTIMISATION_LIMIT = 61_440;

test("no function of a default kernel is too large for V8 to optimise", async () => {
  // The dearest straight-line sizes of each family, and the largest butterflies in loops.
  const requests = [
    ...[53, 59, 961].map((size) => ({ kind: "fft", size })),
    { kind: "dct4", size: 59 },
    { kind: "twiddle", size: 59, strided: true, layout: "split" },
    { kind: "czt", size: 64, w: "0.99" },
    { kind: "weighted", size: 31, alpha: "i", complex: true },
    { kind: "conv", size: 256, filterLength: 4, complex: true },
    { kind: "conv", size: 48, modulus: 94906249 },
    { kind: "fir", size: 150 },
  ];
  scratch();
  for (const request of requests) {
    const { code } = await loops(request);
    const flags = ["--no-lazy", "--print-bytecode", "--print-bytecode-filter=kernel*"];
    const script = code
      .replaceAll(/^export /gm, "")
      .replaceAll(/^function (\w+)/gm, "const $1 = function kernel_$1");
    const listing = execFileSync(process.execPath, [...flags, write("k.cjs", script)], {
      encoding: "utf8",
      maxBuffer: 2 ** 28,
    });
    const lengths = [...listing.matchAll(/^Bytecode length: (\d+)/gm)].map(([, bytes]) =>
      Number(bytes),
    );
    expect(lengths.length).toBeGreaterThan(1);
    expect.soft(Math.max(...lengths), JSON.stringify(request)).toBeLessThan(OPTIMISATION_LIMIT);
  }
});

/** The code with a counter on each sum and product of data. In a sweep, only data is named x0 or t0. */
function instrumented(code) {
  const isData = (node) => /\b[xt]\d+\b/.test(node.getText());
  const counters = { "+": "adds", "-": "adds", "*": "muls" };
  const count = (context) => (file) => {
    const visit = (node) => {
      const counter =
        ts.isBinaryExpression(node) && isData(node) && counters[node.operatorToken.getText()];
      const visited = ts.visitEachChild(node, visit, context);
      return counter
        ? ts.factory.createCallExpression(ts.factory.createIdentifier(counter), [], [visited])
        : visited;
    };
    return visit(file);
  };
  return ts.transpileModule(code, {
    compilerOptions: { target: "es2022" },
    transformers: { before: [count] },
  }).outputText;
}

test.each([
  [{ kind: "fft", size: 400 }, [800]],
  [{ kind: "rfft", size: 134 }, [134]],
  [{ kind: "conv", size: 300 }, [300, 300]],
])("the counts of %j are the operations that it executes", async (request, lengths) => {
  const { code, reports } = await loops(request);
  const executed = { adds: 0, muls: 0 };
  const [adds, muls] = ["adds", "muls"].map((key) => (value) => (executed[key]++, value));
  const f = new Function(
    "adds",
    "muls",
    `${instrumented(code.replaceAll(/^export /gm, ""))}; return ${reports[0].name};`,
  )(adds, muls);
  // The first call builds the tables too.
  f(...lengths.map(noise));
  Object.assign(executed, { adds: 0, muls: 0 });
  f(...lengths.map(noise));
  expect(executed).toEqual(reports[0].counts);
});

const browserPath = process.env.PATH.split(delimiter)
  .flatMap((folder) =>
    ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)),
  )
  .find((path) => existsSync(path));

// .ci/run installs Chromium and sets CI, so that there a missing browser is a failure.
test.skipIf(!browserPath && !process.env.CI)(
  "WebAssembly kernels run on Chromium's main thread",
  async () => {
    const browser = await chromium.launch({ executablePath: browserPath });
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    const run = async (request, call, ...inputs) => {
      const { code } = await loops({ target: "wasm", ...request });
      const url = `data:text/javascript,${encodeURIComponent(code)}`;
      return page.evaluate(
        `import(${JSON.stringify(url)}).then((k) => [...(${call})(k, ...${JSON.stringify(inputs)})])`,
      );
    };
    const [x, h] = [noise(800), noise(300, 2)];
    const full = convolve(NUMBERS, x, h);
    expectClose(
      await run({ kind: "fft", size: 400, type: "f32" }, (k, x) => k.fft400(x), x),
      naive.dft(toPairs(x)),
      "",
      1e-6,
    );
    expectClose(await run({ kind: "rfft", size: 800 }, (k, x) => k.rfft800(x), x), naive.rfft(x));
    expectClose(
      await run(
        { kind: "conv", size: 800, filterLength: 300 },
        (k, x, h) => k.conv800by300(x, h),
        x,
        h,
      ),
      full,
    );
    expectClose(
      await run({ kind: "fir", size: 300 }, (k, x, h) => k.createFir300(h).process(x), x, h),
      full.slice(0, 800),
    );
    const batch = (k, x) => {
      const { input, output, forward } = k.createFft8({ batch: 50 });
      input.set(x);
      forward();
      return output.subarray(-16);
    };
    expectClose(
      await run({ kind: "fft", size: 8, type: "f32" }, batch, x),
      naive.dft(toPairs(x.slice(-16))),
      "",
      1e-6,
    );
  },
);
