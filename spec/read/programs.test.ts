import { afterEach, describe, expect, test, vi } from "vitest";
import { host } from "../../generator/host/index.ts";
import { readInputs } from "../../generator/request/job.ts";
import { validate } from "../../generator/request/validate.ts";
import { ok } from "../workflow/run.ts";
import { config, scratch } from "../workflow/support.ts";
import { IMAGES, TAPS } from "./programs.ts";
import { gridIn, shown, taps } from "./support.ts";

afterEach(() => vi.restoreAllMocks());

function expectRead(read, answer) {
  if (answer instanceof RegExp) expect(read).toThrow(answer);
  else expect(read()).toBe(answer);
}

describe("source files", () => {
  test.each(TAPS)("%s %j", (name, text, answer) => expectRead(() => taps(text, name), answer));
  test.each(IMAGES)("%s %j", (name, text, answer) =>
    expectRead(() => shown(gridIn(text, "2-D filter", name)), answer),
  );

  test("a grammar is loaded only for a file in its language", () => {
    const library = vi.spyOn(host, "library");
    for (const name of ["h.txt", "h.json", "h.m", "h.py"]) taps("[1, 2]", name);
    const grammars = library.mock.calls.flat().filter((name) => name.startsWith("@lezer"));
    expect(grammars).toEqual(["@lezer/python"]);
  });

  test("the note names the array that was picked", () => {
    scratch({ "h.py": "fs = 8\nlow = [1, 2]" });
    const notes = [];
    readInputs({ kind: "fir", taps: "h.py" }, ".", (note) => notes.push(note));
    expect(notes).toEqual(["h.py#low: read as Python: 2 entries, first 1, last 2"]);
  });
});

test.each(["conv 2,3 --taps h.txt", "build"])(
  "%s reads each file once, as a pipe needs",
  async (line) => {
    const entry = { kind: "conv", sizes: [2, 3], taps: "h.txt" };
    scratch({ "h.txt": "1\n2", "gen.config.json": config(entry) });
    const read = vi.spyOn(host, "read");
    await ok(line);
    expect(read.mock.calls.filter(([path]) => path.endsWith("h.txt"))).toHaveLength(1);
  },
);

describe("the shape of an image filter", () => {
  const read = (taps, more) => readInputs({ kind: "conv", size: "8x8", taps, ...more }, ".");

  test.each([
    ["k.c", "float k[] = {1, 2, 3,\n4, 5, 6,\n7, 8, 9};"],
    ["k.js", "const k = [1, 2, 3];"],
    ["k.json", "[1, 2, 3]"],
    ["k.txt", "1 2 3 4 5 6 7 8 9"],
  ])("%s is flat, and needs --filter-length", (name, text) => {
    scratch({ [name]: text });
    expect(() => read(name)).toThrow(/has no shape.*--filter-length/);
    expect(read(name, { filterLength: "3x3" }).taps.slice(0, 3).join()).toBe("1,2,3");
  });

  test("one row may be given as such", () => {
    scratch({ "k.json": "[[1, 2, 3, 4, 5, 6, 7, 8, 9]]" });
    expect([read("k.json").tapsPerRow, read("1,2,1").tapsPerRow]).toEqual([9, 3]);
    const { taps } = validate({ kind: "conv", size: "8x8", taps: [[1, 2, 3, 4, 5, 6, 7, 8, 9]] });
    expect(read(taps).tapsPerRow).toBe(9);
  });
});
