// Generation cannot judge includes, attributes or the casts that only silence a warning. These
// mutants show that the compilers, as the other tests run them, do.
import { expect, test } from "vitest";
import { scratch, write } from "../workflow/support.ts";
import { generated } from "./c-cases.ts";
import { attempt, faultsOf, need, SANITISE, WARNINGS } from "./c-tools.ts";

const [PLAN, VECTORS] = ["fft 1000 --type f32", "fft 47 --target avx2"];
const WORDS = "ntt --preset ml-kem --type u16 --target x86";

const WARNED_OF = [
  ["math.h", PLAN, "#include <math.h>", ""],
  ["string.h", PLAN, "#include <string.h>", ""],
  ["stdint.h", "cyclic 8 --modulus 4294967294 --type u32", "#include <stdint.h>", ""],
  ["a cast to float", PLAN, /= \(float\)/, "= "],
  ["a cast of a parameter to void", "fft 1 --strided", /\(void\)\w+;/, ""],
  ["const", PLAN, /(inline void \w+\([^)]*?)const (float \*x[^)]*\) \{)/, "$1$2"],
  ["an attribute's name", VECTORS, "may_alias", "may_alais"],
  ["the size of a vector", VECTORS, "vector_size(32))", "vector_size(64))"],
];

const MISBEHAVING = [
  ["the alignment of loads", VECTORS, /, aligned\(8\)/g, ""],
  ["the size of a memset", PLAN, /(memset\(plan, 0, sizeof\(\w+\))/, "$1 + 8"],
];

const underEach = (mutants) =>
  ["gcc", "clang"].flatMap((cc) => mutants.map((each) => [cc, ...each]));

function mutated(text, from, to) {
  expect(text.replace(from, to)).not.toBe(text);
  return text.replace(from, to);
}

test.for(underEach(WARNED_OF))(
  "%s refuses a mutant of %s",
  async ([cc, , request, from, to], context) => {
    need(context, cc);
    scratch({ "all.c": '#include "k.h"\n' });
    const { text } = await generated(request);
    const statuses = [text, mutated(text, from, to)].map((source) => {
      write("k.h", source);
      return attempt(`${cc} -std=c99 ${WARNINGS} -c all.c`).status;
    });
    expect(statuses).toEqual([0, 1]);
  },
);

test.for(underEach(MISBEHAVING))(
  "%s's sanitisers catch a mutant of %s",
  async ([cc, , request, from, to], context) => {
    need(context, cc);
    const build = `${cc} ${SANITISE} -O0`;
    const edit = (text) => mutated(text, from, to);
    expect(await faultsOf(request, build)).toEqual([]);
    expect(await faultsOf(request, build, { edit })).toContainEqual(
      expect.stringContaining("it crashes"),
    );
  },
);

test("GCC refuses a path's built-in functions without that path's attribute", async (context) => {
  need(context, "gcc");
  if (process.arch !== "x64") context.skip("this is not an x86-64 machine");
  const { text } = await generated(WORDS);
  scratch({ "all.c": mutated(text, /(#define KS_TARGET) .*/g, "$1"), "sound.c": text });
  const statuses = ["sound.c", "all.c"].map((file) => attempt(`gcc ${WARNINGS} -c ${file}`).status);
  expect(statuses).toEqual([0, 1]);
});
