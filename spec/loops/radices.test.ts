import { expect, test } from "vitest";
import { factoringOf } from "../../generator/algorithms/fourier/factoring.ts";
import { fastestRadices } from "../../generator/algorithms/radices.ts";
import { machineOf } from "../../generator/plan/machines.ts";

const productOf = (radices) => radices.reduce((all, radix) => all * radix, 1);

test("the chooser finds the cheapest passes, wherever each is cheap", () => {
  const timeOf = ({ radix, done, span }) =>
    (done === 1 && radix === 3) || (span === 1 && radix === 2) || radix === 10 ? 1 : 5;
  expect(fastestRadices(600, timeOf)).toEqual({ radices: [3, 10, 10, 2], time: 4 });
  expect(fastestRadices(1, timeOf)).toEqual({ radices: [], time: 0 });
});

test("every smooth size has radices, and no other has", () => {
  const machine = machineOf({ target: "wasm" }, { type: "f32" });
  for (const n of [2, 31, 899, 48000, 2 ** 23, 720720])
    expect(productOf(factoringOf(n, machine).radices)).toBe(n);
  for (const n of [37, 74, 1009]) expect(factoringOf(n, machine)).toBeUndefined();
});

test("the radices follow the machine's table", () => {
  const machine = machineOf({ target: "wasm" }, { type: "f32" });
  expect(factoringOf(4096, machine).radices).toEqual([4, 4, 4, 4, 4, 4]);
  expect(factoringOf(4096, { ...machine, registers: 64 }).radices).toEqual([16, 16, 16]);
});
