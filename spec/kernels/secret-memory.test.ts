import { expect, test } from "vitest";
import { transformWithOxc } from "vite";
import { compile } from "../../generator/compile.ts";
import { jobOf } from "./support.ts";

/** A workspace from a newly loaded copy of a kernel's file. */
async function workspaceOf(request) {
  const { source } = await compile(jobOf({ ...request, name: "k", target: "wasm" }));
  const { code } = await transformWithOxc(source, "kernel.ts");
  return new Function(`${code.replaceAll(/^export /gm, "")}; return createK();`)();
}

const globalKeys = () =>
  Object.getOwnPropertySymbols(globalThis).filter((key) => /kernelsmith/.test(key.description));

test("a modular kernel's memory is its own, while other files share one under a versioned key", async () => {
  // Other test files share this global object.
  for (const key of globalKeys()) delete globalThis[key];
  const ntt = { kind: "ntt", size: 16, modulus: 3329, type: "u16" };
  const secrets = [await workspaceOf(ntt), await workspaceOf({ ...ntt, type: "f64" })];
  expect(globalKeys()).toEqual([]);

  const fft = { kind: "fft", size: 4 };
  const others = [await workspaceOf(fft), await workspaceOf(fft)];
  secrets.push(await workspaceOf(ntt));
  expect(others[0].input.buffer).toBe(others[1].input.buffer);
  expect(globalKeys()).toEqual([Symbol.for("kernelsmith.arena.v2")]);
  expect(new Set([...secrets, others[0]].map(({ input }) => input.buffer)).size).toBe(4);
});
