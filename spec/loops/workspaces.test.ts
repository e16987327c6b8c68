import { spawnSync } from "node:child_process";
import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import { scratch } from "../workflow/support.ts";
import { loops } from "./support.ts";

const wasm = { target: "wasm", type: "f32" };

test("a workspace takes options, and a function takes a plain array as its output", async () => {
  const { createRfft4, rfft4 } = await loops({ kind: "rfft", size: 4, ...wasm });
  for (const wrong of [4, "4", [4], null])
    expect(() => createRfft4(wrong)).toThrow("createRfft4 takes options, such as { batch: 4 }");
  expect(() => createRfft4({ batch: 1.5 })).toThrow("batch is 1.5, expected a whole number");
  expect(rfft4([1, 1, 1, 1], new Array(6)).map(Math.abs)).toEqual([4, 0, 0, 0, 0, 0]);
});

test("an engine that lacks what a module needs is told what to do", async () => {
  const run = async (options, host) => {
    const { code } = await loops({ kind: "fft", size: 3, ...wasm, ...options });
    return () => runInNewContext(`${host}; ${code.replaceAll(/^export /gm, "")}; createFft3()`);
  };
  expect(await run({ fma: true }, "WebAssembly.validate = () => false")).toThrow(
    "fft3 needs WebAssembly with relaxed SIMD, which this engine lacks. Generate it without --fma.",
  );
  expect(await run({}, "delete globalThis.WebAssembly")).toThrow("without --target wasm");
});

test("a dropped filter's room is used again, as zeros, and a living one's is not", async () => {
  const { code } = await loops({ kind: "fir", size: 2, ...wasm });
  scratch({
    "main.mjs": `${code}
      let memories = 0;
      WebAssembly.Memory = class extends WebAssembly.Memory {
        constructor(pages) { super(pages); memories++; }
      };
      const [kept, outputs] = [[], new Set()];
      // A crowd must not just fill one memory, since each round keeps one more filter.
      function crowd() {
        for (let i = 0; i < 400; i++) {
          const { process } = createFir2([0, 1]);
          outputs.add(process([i ? -1 : kept.length])[0]);
          if (i === 0) kept.push(process);
        }
      }
      for (let round = 0; round < 20; round++) {
        crowd();
        gc();
        for (let turn = 0; turn < 20; turn++) await new Promise((resolve) => setTimeout(resolve));
        if (round === 2) memories = 0;
      }
      console.log(JSON.stringify([memories, [...outputs], kept.every((f, i) => f([0])[0] === i)]));`,
  });
  const { stdout } = spawnSync(process.execPath, ["--expose-gc", "main.mjs"], { encoding: "utf8" });
  expect(JSON.parse(stdout)).toEqual([0, [0], true]);
});
