import { arch } from "node:os";
import { describe, expect, test, vi } from "vitest";
import { dft } from "../reference/transforms.ts";
import { upTo } from "../reference/complex.ts";
import { gen, ok } from "../workflow/run.ts";
import { edit, read, ROOT, scratch, write } from "../workflow/support.ts";
import { generated, NEON, SCALAR, VECTOR, X86 } from "./c-cases.ts";
import { faultsOf, need, SANITISE, sh, WARNINGS, writeUnit } from "./c-tools.ts";

describe("all the headers share a translation unit, with no warning", () => {
  const everything = [...SCALAR, ...VECTOR, ...NEON, ...X86];
  test.for([
    ["gcc -std=c99 -O2", SCALAR],
    ["gcc -std=c99 -O2", [...VECTOR, ...NEON]],
    ["clang -std=c99 -O0", everything],
    ["g++ -x c++ -std=c++11 -fsyntax-only", everything],
    ["clang++ -x c++ -std=c++20 -fsyntax-only", everything],
    ["arm-none-eabi-gcc -std=c99 -Os -mcpu=cortex-m4 -mfloat-abi=hard -mfpu=fpv4-sp-d16", SCALAR],
  ])("under %s", async ([compiler, requests], context) => {
    need(context, compiler.split(" ")[0]);
    scratch();
    await writeUnit(requests);
    expect(sh(`${compiler} ${WARNINGS} -c all.c`)).toBe("");
  });
});

test("headers allocate nothing, have no mutable globals, and need only libm", async (context) => {
  need(context, "gcc", "nm");
  scratch();
  await writeUnit(["fft 1000 --type f32", "fft 47 --target avx2", "fir 5 --type f32"]);
  sh("gcc -std=c99 -O1 -DKS_QUIET -fno-stack-protector -c all.c");
  const symbols = sh("nm all.o").split("\n");
  expect(symbols.filter((line) => / [bBdD] (?!_?keep_)/.test(line))).toEqual([]);
  expect(symbols.filter((line) => / U (?!_?(?:sin|cos|mem|_*GLOBAL))/.test(line))).toEqual([]);
});

test("f32 never computes in doubles, which a Cortex-M4 would emulate", async (context) => {
  need(context, "arm-none-eabi-gcc");
  scratch();
  await writeUnit(["fft 8 --type f32 --fma", "dct2 4 --scaled --type f32", "fir 5 --type f32"]);
  const assembly = sh("arm-none-eabi-gcc -O2 -mcpu=cortex-m4 -mfloat-abi=hard -S -o - all.c");
  expect(assembly).toMatch(/vfma\.f32/);
  expect(assembly).not.toMatch(/__aeabi_(?:d|f2d)/);
});

test.for([...SCALAR, ...VECTOR])("%s is right under GCC's sanitisers", async (request, context) => {
  need(context, "gcc");
  expect(await faultsOf(request, `gcc -std=c99 -march=native ${SANITISE}`)).toEqual([]);
});

test.for(VECTOR)("%s is right under Clang, with no -m flag", async (request, context) => {
  need(context, "clang");
  expect(await faultsOf(request, "clang -O2")).toEqual([]);
});

test.for(NEON)("%s is right on an emulated ARM", async (request, context) => {
  need(context, "aarch64-linux-gnu-gcc", "qemu-aarch64");
  const cc = `aarch64-linux-gnu-gcc -std=c99 -O2 -static ${WARNINGS}`;
  expect(await faultsOf(request, cc, { emulator: ["qemu-aarch64"] })).toEqual([]);
});

test("strict C99 at -O2 moves whole vectors, and fuses them", async (context) => {
  need(context, "gcc");
  if (arch() !== "x64") context.skip("this is not an x86-64 machine");
  scratch();
  await writeUnit([VECTOR[0]]);
  const assembly = sh("gcc -std=c99 -O2 -mavx512f -S -o - all.c");
  expect(assembly).toMatch(/vfn?m(?:add|sub)\d+ps.*%zmm/);
  expect(assembly).toMatch(/vmovups.*%zmm/);
  expect(assembly).not.toMatch(/v(?:add|sub|mul)ss|vinsertps|v(?:add|sub)ps.*%[xy]mm/);
});

test.for(["thread", "address,undefined"])(
  "two threads, one with a copy of the other's plan, give the DFT under -fsanitize=%s",
  async (sanitiser, context) => {
    need(context, "gcc");
    const { text } = await generated("fft 240 --type f32 --target avx2 --name fft240");
    scratch({ "fft240.h": text });
    sh(
      `gcc -O1 -DKS_QUIET -pthread -fsanitize=${sanitiser} -I. "${ROOT}spec/hosts/c-threads.c" -lm -o threads`,
    );
    const got = sh("./threads").trim().split("\n").map(Number);
    const wanted = [1, 2].flatMap((thread) =>
      dft(
        upTo(240).map((j) => [((2 * j * thread) % 7) - 3, (((2 * j + 1) * thread) % 7) - 3]),
      ).flat(),
    );
    expect(got).toEqual(wanted.map((value) => expect.closeTo(value, 3)));
  },
);

test("gen verify compiles a header, and says what is wrong with it", async (context) => {
  need(context, "cc");
  scratch();
  write("k.h", await ok("dht 4 100 --lang c --effort 0"));
  expect(await ok("verify k.h")).toMatch(/^ok .*dht4, idht4, dht100, idht100/);
  const sound = read("k.h");
  for (const [from, to, fault] of [
    [/ = x0 \+ /, " = x0 - ", /WRONG.*on a test input/],
    [/y\[3\] =/, "y[4] = y[3] =", /WRONG.*writes outside its arrays/],
    [/y\[3\] =/, "y[3] = nothing +", /WRONG.*does not compile: kernel\.h.*nothing/],
  ]) {
    write("k.h", sound);
    edit("k.h", (text) => text.replace(from, to));
    expect(await gen("verify k.h")).toMatchObject({ status: 1, out: expect.stringMatching(fault) });
  }
  vi.stubEnv("CFLAGS", "--no-such-flag");
  const refused = await gen("verify k.h").finally(() => vi.unstubAllEnvs());
  expect(refused).toMatchObject({
    status: 2,
    err: expect.stringMatching(/cannot build a program/),
  });
});

test("the example builds by its one line, and finds its tone", async (context) => {
  need(context, "cc");
  const source = read(`${ROOT}examples/c/pitch.c`);
  scratch({ "pitch.c": source });
  const [, request, build] = /npx kernelsmith (.*)\n.*?(cc .*)/.exec(source);
  await ok(request);
  expect(sh(build.replace("cc", `cc ${WARNINGS}`))).toMatch(/^The strongest tone is at 440 Hz/);
});
