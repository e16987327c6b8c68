import { expect, test } from "vitest";
import { compile } from "../../generator/compile.ts";
import { kernelOf } from "../../generator/kinds/index.ts";
import { lower } from "../../generator/lower/index.ts";
import { checkConstantTime } from "../../generator/lower/integers/constant-time.ts";
import { planProgram } from "../../generator/plan/index.ts";
import { lookup } from "../../generator/program/affine.ts";
import { jobOf } from "./support.ts";

const REQUEST = { kind: "cyclic", size: 2, modulus: 3329, type: "u16" };

test.each([
  [{ lang: "c" }, true],
  [{ target: "wasm" }, true],
  [{}, false],
  [{ lang: "c", type: "f64" }, false],
  [{ target: "wasm", type: "f64" }, false],
])("the doc comment of %j says whether it is constant-time: %s", async (options, promised) => {
  const { source } = await compile(jobOf({ ...REQUEST, ...options }));
  expect(
    [/Constant-time as written/, /Not constant-time/].map((note) => note.test(source)),
  ).toEqual([promised, !promised]);
});

const at = (slot, change) => ({ slot: { ...slot, ...change } });

test.each([
  ["add", () => ({ op: "reduce", modulus: 3329n }), /has reduce on u16/],
  ["add", () => ({ type: { element: "f64", lanes: 1 } }), /has add on f64/],
  ["store", ({ slot }) => at(slot, { at: lookup(slot.buffer, 0) }), /index from the values in y/],
  [
    "store",
    ({ slot }) => at(slot, { buffer: { name: "p", positions: true } }),
    /among the indices/,
  ],
])("generation would refuse a changed %s (%#)", (op, change, reason) => {
  const job = jobOf({ ...REQUEST, lang: "c", minimize: "ops" });
  const code = lower(planProgram(job, kernelOf(job), () => {}));
  checkConstantTime(code);
  const [{ statements }] = code.bodies.values();
  const statement = statements.find((each) => each.op === op);
  Object.assign(statement, change(statement));
  expect(() => checkConstantTime(code)).toThrow(reason);
});

test.each([
  { kind: "ntt", preset: "ml-kem", type: "u16" },
  { kind: "cyclic", size: 2, modulus: "2^64-2", type: "u64" },
  { kind: "conv", size: 24, modulus: 65519, type: "u16", method: "ntt" },
])("in WebAssembly no value leaves the vectors, so none can steer: %j", async (request) => {
  const { wat } = await compile(jobOf({ ...request, target: "wasm" }));
  expect(wat).toContain("v128.store");
  expect(wat).not.toMatch(/extract_lane|_true|bitmask|swizzle|\b[if](?:32|64)\.load/);
});
