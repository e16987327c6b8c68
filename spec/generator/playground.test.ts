import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { compile } from "../../generator/compile.ts";
import { frontOf } from "../../generator/explain/front.ts";
import { publishedFor } from "../../generator/explain/published.ts";
import { orderOf } from "../../generator/request/order.ts";
import { validate } from "../../generator/request/validate.ts";
import { catalogue } from "../../playground/build/catalogue.ts";
import { responseOf } from "../../playground/page/response.ts";
import { configEntryOf } from "../../playground/worker/request.ts";

vi.stubGlobal("CATALOGUE", catalogue());
const { draftAt, draftOf, fragmentOf } = await import("../../playground/page/draft.ts");

test("a link's fragment is the command, percent-encoded", () => {
  expect(fragmentOf(draftOf("npx kernelsmith fft 16 --out src")).fragment).toBe("#fft%2016");
  expect(draftAt('#conv%208%20--max-muls=30%20--complex%20--taps%20"1 2"')).toMatchObject({
    kind: "conv",
    operands: "8",
    options: { maxMuls: "30", complex: true, taps: "1 2" },
  });
});

test("a link restores any file under any name", () => {
  const names = fc.string({ unit: "binary", minLength: 1 }).filter((name) => name[0] !== "\uFEFF");
  const restores = fc.property(names, fc.uint8Array(), (taps, bytes) => {
    const draft = { kind: "fir", operands: "", options: { taps }, files: new Map([[taps, bytes]]) };
    const { hash } = new URL(fragmentOf(draft).fragment, "http://127.0.0.1/");
    expect(draftAt(hash)).toEqual(draft);
  });
  fc.assert(restores, { seed: 1 });
});

test("a link leaves out files that are unused, or too large", () => {
  const files = new Map([["h.bin", new Uint8Array(400_000)]]);
  expect(fragmentOf(draftOf("fir 3", files))).toEqual({ fragment: "#fir%203", isWhole: true });
  expect(fragmentOf(draftOf("fir --taps h.bin", files))).toEqual({
    fragment: "#fir%20--taps%20h.bin",
    isWhole: false,
  });
});

test("a config entry lists every size", () => {
  const requests = [8, "4x4"].map((size) => validate({ kind: "fft", size, type: "f32" }));
  expect(JSON.parse(configEntryOf(requests))).toEqual({
    kind: "fft",
    sizes: [8, "4x4"],
    type: "f32",
  });
});

test("the plotted response is the gain of the taps, however many", () => {
  const gainAt = (curve, at) => curve.find(([frequency]) => frequency === at)[1];
  // 1 + z^-2050 is 2 at a frequency of 0, and 1 - i at 1/8.
  const echo = responseOf(Array.from({ length: 2051 }, (_, j) => Number(j % 2050 === 0)));
  expect(gainAt(echo, 0)).toBeCloseTo(20 * Math.log10(2));
  expect(gainAt(echo, 1 / 8)).toBeCloseTo(10 * Math.log10(2));
  // 1 + i/z passes 1/4, and stops -1/4.
  const oneSided = responseOf([1, 0], [0, 1]);
  expect(gainAt(oneSided, 1 / 4)).toBeCloseTo(20 * Math.log10(2));
  expect(gainAt(oneSided, -1 / 4)).toBeLessThan(-200);
});

test("the memory shown is that of the header's struct, less its padding", async () => {
  const { source, reports } = await compile(
    orderOf(validate({ kind: "fft", size: 128, lang: "c" })).job,
  );
  const [struct] = /typedef struct[^]*?_plan;/.exec(source);
  const lengths = [...struct.matchAll(/double \w+\[(\d+)]/g)].map(([, length]) => Number(length));
  const { tables, scratch, state } = reports[0].memory;
  const padding = 8 * lengths.reduce((a, b) => a + b) - tables - scratch;
  expect(padding).toBeGreaterThanOrEqual(0);
  expect(padding).toBeLessThanOrEqual(256 * lengths.length);
  expect(state).toBe(0);
});

test("a stored form has published counts, and a derived one has none", () => {
  const published = (options) =>
    publishedFor(orderOf(validate({ kind: "bilinear", size: 3, ...options })).job);
  expect(published()).toContainEqual({
    adds: 11,
    muls: 18,
    credit: "Selesnick and Burrus",
    routine: 3,
    comparable: "F3t",
  });
  expect(published({ at: "0,1,-1,1/2,inf" })).toEqual([]);
});

test("each point of a front has the counts of the kernel that it picks, in all its channels", async () => {
  const request = validate({ kind: "conv", size: 2, channels: 3 });
  const points = frontOf(orderOf(request), "conv2", () => {});
  expect(points.length).toBeGreaterThan(1);
  for (const { adds, muls, options } of points) {
    const { reports } = await compile(orderOf({ ...request, ...options }).job);
    expect(reports[0].counts).toEqual({ adds, muls });
  }
});
