import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { LIMITS } from "../../generator/limits.ts";
import { readInputs } from "../../generator/request/job.ts";
import { ROOT, scratch } from "../workflow/support.ts";
import { MATRICES, REFUSED_MATRICES, REFUSED_TAPS, TAPS } from "./notations.ts";
import { matrix, taps } from "./support.ts";

const fixture = (name) => readFileSync(join(ROOT, "spec/fixtures", name));
const FILTER = "-1/8, 3/8, 3/4, 1/16, -1/2";
/** With all three of a case's items, so that vitest passes no context for a missing name. */
const named = (cases) => cases.map(([text, expected, name]) => [text, expected, name]);

describe("notations", () => {
  test.each(readdirSync(join(ROOT, "spec/fixtures/taps")))("%s", (name) =>
    expect(taps(fixture(`taps/${name}`), name)).toBe(FILTER),
  );
  test.each(named(TAPS))("taps %j", (text, value, name) => expect(taps(text, name)).toBe(value));
  test.each(named(MATRICES))("matrix %j", (text, value, name) =>
    expect(matrix(text, name)).toBe(value),
  );
  test.each(named(REFUSED_TAPS))("refused taps %j", (text, cause, name) =>
    expect(() => taps(text, name)).toThrow(cause),
  );
  test.each(named(REFUSED_MATRICES))("refused matrix %j", (text, cause, name) =>
    expect(() => matrix(text, name)).toThrow(cause),
  );
});

describe("binary files", () => {
  const edited = (name, from, to) =>
    Buffer.from(fixture(name).toString("latin1").replace(from, to), "latin1");

  test("a channel is picked by its number or its side", () => {
    const stereo = fixture("stereo.wav");
    expect(() => taps(stereo, "h.wav")).toThrow('2 channels: "1" and "2"');
    expect(taps(stereo, "h.wav#1")).toBe(FILTER);
    expect(taps(stereo, "h.wav#right")).toBe(FILTER.split(", ").reverse().join(", "));
  });

  test("a header that claims more than the file holds is refused", () => {
    const npy = edited("taps/double.npy", "(5,), }         ", "(9000000000,), }");
    expect(() => taps(npy)).toThrow("claims 9,000,000,000 entries, but the file holds 5");
    const wav = edited("taps/pcm16.wav", "data\n\0\0\0", "data\xff\xff\xff\x7f");
    expect(() => taps(wav)).toThrow("claims 2,147,483,647 bytes");
  });

  test.each([
    ["\xff\xff\xff\xff", "\xff\xff\xff\xff"],
    ["\x24\xf0\xff\x7f", "\0\xf0\xff\x7f"],
    ["\x24\0\0\0", "\0\0\0\0"],
  ])("a WAV from a pipe has no length: %j", (whole, data) => {
    const piped = edited(
      "taps/pcm16.wav",
      /^RIFF.{4}(.*data).{4}/s,
      `RIFF${whole.replace("$", "$$$$")}$1${data}`,
    );
    expect(taps(piped)).toBe(FILTER);
  });

  test("other types are refused by name", () =>
    expect(() => taps(edited("taps/double.npy", "<f8", ">f8"))).toThrow('">f8"'));

  test.each(["taps/double.npy", "taps/extensible-float.wav"])(
    "%s cut anywhere is refused",
    (name) => {
      const bytes = fixture(name);
      for (let length = 0; length < bytes.length; length++) {
        const refusal = expect.objectContaining({ name: "RequestError" });
        expect(() => taps(bytes.subarray(0, length), name)).toThrow(refusal);
      }
    },
  );
});

describe("--taps", () => {
  const inputs = (value, size, note) => readInputs({ kind: "conv", size, taps: value }, ".", note);

  test.each([
    ["0.25,0.5,0.25", "1/4,1/2,1/4"],
    ["-1, 2, -1", "-1,2,-1"],
    ["1/3 sqrt(4) 1+2i", "1/3,2,1 + 2*i"],
    ["[1 2 1]/4", "1/4,1/2,1/4"],
    ["-0.5", "-1/2"],
  ])("%s is given in place", (value, list) => expect(inputs(value, "8").taps.join()).toBe(list));

  test("a slip in place is named, and a file of that name comes first", () => {
    scratch({ "1,2": "7" });
    expect(() => inputs("1,o.5", "8")).toThrow('--taps: "o.5"');
    expect(() => inputs("1,,2", "8")).toThrow("entry 2 is empty");
    expect(inputs("1,2", "8").taps.join()).toBe("7");
  });

  test("two dimensions take rows, which may be complex", () => {
    scratch({ "h.m": "g = 1;\nh = [1 2i; 3 4];", "k.json": '{"kronecker": [[[1], [2]], [1, 3]]}' });
    for (const [value, list] of [
      ["1,2i;3,4", "1,2*i,3,4"],
      ["h.m#h", "1,2*i,3,4"],
      ["k.json", "1,3,2,6"],
    ]) {
      const { taps, tapsPerRow } = inputs(value, "8x8");
      expect([taps.join(), tapsPerRow]).toEqual([list, 2]);
    }
    expect(() => inputs("1,2;3,4", "8")).toThrow("one row or one column");
  });

  test("a note gives the format, the shape and the ends", () => {
    scratch({ "h.py": "h = [0.5, 1, 2j]" });
    const notes = [];
    inputs("h.py", "8", (note) => notes.push(note));
    expect(notes).toEqual(["h.py: read as Python: 3 entries, first 0.5, last 0+2i"]);
  });

  test("the size limit admits the most taps in the wordiest notation, in UTF-16", () => {
    const line =
      "        np.complex128(-1.234567890123456789e-105-1.234567890123456789e-105j),\r\n";
    expect(2 * line.length * LIMITS.taps).toBeLessThan(LIMITS.numberFileBytes);
  });
});
