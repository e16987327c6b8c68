import { expect, test } from "vitest";
import { compile } from "../../generator/compile.ts";
import { build } from "../../generator/graph/builder.ts";
import { spillsOf } from "../../generator/graph/spills.ts";
import { generate } from "../../generator/index.ts";
import { machineOf } from "../../generator/plan/machines.ts";
import { priceOf, ranked } from "../../generator/program/price.ts";
import {
  add,
  copy,
  interleaved,
  multipliedBy,
  onto,
  reading,
  roots,
} from "../../generator/program/signals.ts";
import { repeat, sweep } from "../../generator/program/stages.ts";
import { jobOf } from "../kernels/support.ts";

const machine = (options) => machineOf({ lang: "c", ...options }, { type: "f32" });
const array = (name, length, role) => interleaved({ name, length, role }, 1);
const [x, y] = [array("x", 4096, "input"), array("y", 4096, "output")];

const direct = copy("copy", 4096, x.get, y.set);
const scratch = array("work", 4096);
const twice = [...copy("in", 4096, x.get, scratch.set), ...copy("out", 4096, scratch.get, y.set)];

test("memory is read off the stages, and the caller's arrays are not part of it", () => {
  expect(priceOf(direct, machine()).memory).toBe(0);
  expect(priceOf(twice, machine())).toMatchObject({ scratch: 4 * 4096, tables: 0 });
  const turned = copy(
    "turn",
    64,
    reading(x.get, multipliedBy(roots("w", 64, 64, [0, 1, 0]))),
    y.set,
  );
  expect(priceOf(turned, machine())).toMatchObject({ scratch: 0, tables: 4 * 2 * 64 });
});

test("wider vectors make a sweep cheaper, unless its trips share a slot", () => {
  const time = (stages, target) => priceOf(stages, machine({ target })).time;
  expect(time(direct, "avx512")).toBeLessThan(time(direct, "sse2"));
  const chain = sweep("sum", [4096], (g, i) => onto(y)(g, i.times(0), x.get(g, i)));
  expect(time(chain, "avx512")).toBeGreaterThan(4 * time(direct, "avx512"));
});

test("the error of a sum grows as the root of its length", () => {
  const sum = (terms) =>
    repeat(terms, (j) =>
      sweep("add", [8], (g, k) => y.set(g, k, add(g, y.get(g, k), x.get(g, k.plus(j))))),
    );
  const [short, long] = [10, 1000].map((terms) => priceOf(sum(terms), machine()).error(8));
  expect(short).toBeGreaterThan(2 ** -26);
  expect(long / short).toBeCloseTo(10);
});

test("the fastest way that fits comes first, or else the one that comes nearest", () => {
  const ways = [
    { time: 1, scratch: 900 },
    { time: 3, scratch: 100 },
    { time: 2, scratch: 500 },
  ];
  const times = (budget) => ranked(ways, (way) => way, budget).map(({ time }) => time);
  expect(times({})).toEqual([1, 2, 3]);
  expect(times({ scratch: 500 })).toEqual([2, 3, 1]);
  expect(times({ scratch: 10 })).toEqual([3, 2, 1]);
});

test("values that outnumber the registers are stored once, and loaded again", () => {
  const graph = build(6, (g, values) => [values.reduce((sum, value) => g.add(sum, value))]);
  const loadsFirst = graph.nodes.map((_, i) => i + 1);
  expect(spillsOf(graph, loadsFirst, 6)).toBe(0);
  expect(spillsOf(graph, loadsFirst, 4)).toBe(4);
});

test("a rejected way gives way to the next, and the last to the first rejection", async () => {
  const job = jobOf({ kind: "fft", size: 32 });
  const reasons = ["first", "second", "third"].map((text) => new Error(text));
  const after = (count) => compile(job, undefined, new Map([["fft32", reasons.slice(0, count)]]));
  expect((await after(0)).reports[0].graph).toBeDefined();
  const [forward, inverse] = (await after(1)).reports;
  expect([Boolean(forward.graph), Boolean(inverse.graph)]).toEqual([false, true]);
  await expect(after(3)).rejects.toThrow("first");
});

test.each([
  ["fft", 43],
  ["rfft", 59],
  ["dht", 59],
  ["dct3", 62],
  ["dct2", 59],
])("%s %i, whose fastest straight-line code is too inexact, is served", async (kind, size) => {
  const { source } = await generate({ kind, size, effort: 0 });
  expect(source).not.toContain("RMS error");
});
