import { cpSync, statSync, utimesSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { gen, ok } from "../workflow/run.ts";
import { edit, read, ROOT, scratch, write } from "../workflow/support.ts";
import { generated, SCALAR, VECTOR, X86 } from "./c-cases.ts";
import { attempt, need, SANITISE, sh, WARNINGS, writeUnit } from "./c-tools.ts";

const RELEASED = `${ROOT}spec/fixtures/version-0.1-fingerprinted/k`;

const including = (...paths) => paths.map((path) => `#include "${path}"\n`).join("");

test("the headers of the release verify", async (context) => {
  need(context, "cc");
  expect((await ok(["verify", RELEASED])).match(/^ok .*\.h:/gm)).toHaveLength(4);
});

test("two kernels of one name do not compile together, and two copies of one do", async (context) => {
  need(context, "cc");
  scratch();
  await ok("cyclic 2 --lang c -o a");
  await ok("cyclic 2 3 --banner Other -o b.h");
  await ok("cyclic 2 --lang c --type f32 -o c");
  const compiled = (...paths) => attempt(`cc -fsyntax-only ${write("all.c", including(...paths))}`);
  expect(compiled("a/cyclic2.h", "b.h")).toMatchObject({ status: 0, stderr: "" });
  expect(compiled("a/cyclic2.h", "c/cyclic2.h")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/already called cyclic2.*--name/),
  });
  expect(compiled("a/cyclic2.h", `${RELEASED}/cyclic2.h`).status).toBe(1);
  expect(compiled(`${RELEASED}/cyclic2.h`, "a/cyclic2.h").status).toBe(1);
});

test.for([false, true])(
  "a header stays right beside an earlier release's (first: %s)",
  async (isFirst, context) => {
    need(context, "gcc");
    const { text, kernel } = await generated(
      "fft 90 --type f32 --target avx2 --layout split --strided",
    );
    const headers = ["new.h", `${RELEASED}/conv65by2.h`];
    scratch({
      "new.h": text,
      "main.c": `${including(...(isFirst ? headers : headers.reverse()))}
      static conv65by2_plan older; static ${kernel.name}_plan newer; static float x[200], y[200];
      int main(void) {
        x[1] = x[2] = 3;
        conv65by2_init(&older); conv65by2(&older, x + 1, x + 1, y + 1);
        ${kernel.name}_init(&newer); ${kernel.name}(&newer, x, x + 100, 1, 1, x, x + 100, 1, 1);
        return y[2] != 18 || x[1] != 6;
      }`,
    });
    sh(`gcc ${WARNINGS} ${SANITISE} -O0 main.c -lm && ./a.out`);
  },
);

test.for(["LLVM", "{BasedOnStyle: GNU, ColumnLimit: 40, UseTab: Always}"])(
  "clang-format leaves a header alone, and one that it did format as %s verifies and counts",
  async (style, context) => {
    need(context, "clang-format", "cc");
    scratch({ "my taps.txt": Array.from({ length: 40 }, (_, i) => `${i}.25`).join("\n") });
    await ok([
      "fir",
      "--taps",
      "my taps.txt",
      ..."--lang c --target avx2 --name wrapped -o k".split(" "),
    ]);
    await ok("cyclic 4 --prepared --modulus 65521 --type u16 --lang c --name newer -o k");
    const format = `clang-format -i "--style=${style}" k/*.h`;
    const before = read("k/wrapped.h");
    sh(format);
    expect(read("k/wrapped.h")).toBe(before);

    for (const name of ["wrapped", "newer"])
      edit(`k/${name}.h`, (text) => text.replace("// clang-format off\n", ""));
    cpSync(`${RELEASED}/conv65by2.h`, "k/conv65by2.h");
    const counts = await ok("counts k --json");
    sh(format);
    expect(read("k/wrapped.h")).not.toMatch(/Regenerate with:.*--name/);
    expect(await ok("counts k --json")).toBe(counts);
    expect((await ok("verify k")).match(/^ok/gm)).toHaveLength(3);
  },
);

test("headers are ASCII, so they read alike in every code page", async () => {
  for (const request of [...SCALAR, ...VECTOR, ...X86])
    expect((await generated(request)).text.match(/.*(?:[^\0-\x7f]|<U\+).*/)?.[0]).toBeUndefined();
});

test("restrict suits a compiler that, like MSVC by default, lacks C99's keyword", async (context) => {
  need(context, "clang");
  const { text } = await generated("fft 1000 --type f32");
  const library = "double cos(double), sin(double); void *memset(void *, int, size_t);";
  scratch({ "k.c": text, "math.h": "", "string.h": library });
  const msvc =
    "clang --target=x86_64-pc-windows-msvc -std=gnu89 -ffreestanding -I. -w -fsyntax-only";
  expect(text).toContain("*KS_RESTRICT");
  sh(`${msvc} k.c`);
  edit("k.c", (source) => source.replace("KS_RESTRICT __restrict", "KS_RESTRICT restrict"));
  expect(attempt(`${msvc} k.c`).status).toBe(1);
});

test("make runs a rule once, though its output comes out unchanged", async (context) => {
  need(context, "make");
  const command = `"${ROOT}node_modules/.bin/tsx" "${ROOT}generator/cli/main.ts"`;
  scratch({ "h.txt": "1 2", Makefile: `k.h: h.txt\n\t${command} conv 2 --taps h.txt -o k.h\n` });
  await ok("conv 2 --taps h.txt -o k.h");
  utimesSync("k.h", 1, 1);
  const { ino } = statSync("k.h");
  expect(["make -q", "make", "make -q"].map((line) => attempt(line).status)).toEqual([1, 0, 0]);
  expect(statSync("k.h").ino).toBe(ino);
});

test.for([
  ["gcc", "-Wdeclaration-after-statement -Werror"],
  ["clang", "-Wdeclaration-after-statement -Werror"],
  ["gcc", "-U__GNUC__ -D__GNUC__=11 -w"],
  ["clang", "-U__clang__ -w"],
])("verify does not blame a header that %s %s refuses", async ([cc, flags], context) => {
  need(context, cc);
  scratch({ "k.h": (await generated("fft 47 --target avx2")).text });
  vi.stubEnv("CC", cc).stubEnv("CFLAGS", flags);
  const result = await gen("verify k.h").finally(() => vi.unstubAllEnvs());
  expect(result).toMatchObject({
    status: 2,
    out: "",
    err: expect.stringContaining("cannot compile it"),
  });
});

test("verify finds a fault in a branch that its compiler does not take", async (context) => {
  need(context, "cc");
  const { text } = await generated("ntt --preset ml-kem --type u16 --target avx2");
  scratch({ "k.h": text });
  edit("k.h", (source) => source.replaceAll("ia32_pmulhuw256", "ia32_pmulhw256"));
  expect(await gen("verify k.h")).toMatchObject({
    status: 1,
    out: expect.stringMatching(/WRONG.*#if finds.*__AVX2__/),
  });
});

test.for([
  "conv 8x8 --filter-length 8x8 --complex --batch --target avx512",
  "dct2 32 --batch --target avx512 --minimize ops",
  "fft 1024 --type f32 --target avx512 --fma",
])("%s needs no more stack than its comment says, or else 64 KiB", async (request, context) => {
  need(context, "gcc");
  scratch();
  await writeUnit([request]);
  sh("gcc -O2 -march=native -DKS_QUIET -fstack-usage -c all.c");
  const [, stated = "64"] = /needs up to ([\d,]+) KiB of stack/.exec(sh("cat *.h")) ?? [];
  const largest = Math.max(
    ...read("all.su")
      .match(/(?<=\t)\d+/g)
      .map(Number),
  );
  expect(largest).toBeLessThanOrEqual(1024 * Number(stated.replace(",", "")));
});
