import { arch } from "node:os";
import { describe, expect, test } from "vitest";
import { ROOT, scratch } from "../workflow/support.ts";
import { generated, X86 } from "./c-cases.ts";
import { attempt, faultsOf, need, sh, WARNINGS, writeUnit } from "./c-tools.ts";

/** Processors that QEMU can be: with AVX2, with AVX but not AVX2, and with neither. */
const [HASWELL, SANDY_BRIDGE, CORE_2] = ["Haswell", "SandyBridge", "core2duo"].map((cpu) => [
  "qemu-x86_64",
  "-cpu",
  `${cpu},check=off`,
]);

describe.skipIf(arch() !== "x64")("on x86-64", () => {
  test.for(X86)("%s is right on this processor, and on older ones", async (request, context) => {
    need(context, "gcc", "qemu-x86_64");
    for (const emulator of [undefined, HASWELL, CORE_2])
      expect(await faultsOf(request, `gcc -std=c99 -O1 ${WARNINGS}`, { emulator })).toEqual([]);
  });

  test.for([
    ["clang -O1", undefined],
    ["clang -O1", SANDY_BRIDGE],
    ["aarch64-linux-gnu-gcc -O1 -static", ["qemu-aarch64"]],
  ])("--target x86 is right under %s, on %s", async ([cc, emulator], context) => {
    need(context, cc.split(" ")[0], ...(emulator?.slice(0, 1) ?? []));
    expect(await faultsOf(X86.at(-1), `${cc} ${WARNINGS}`, { emulator })).toEqual([]);
  });

  test("each processor takes the widest path that it can run", async (context) => {
    need(context, "gcc", "qemu-x86_64");
    const { text, kernel } = await generated(X86[0]);
    const telling = text.replace(/_(\w+?)_init\(\w+ \*plan\) \{/g, '$& puts("$1");');
    const main = `int main(void) { static ${kernel.name}_plan plan; ${kernel.name}_init(&plan); }`;
    scratch({ "main.c": `#include <stdio.h>\n${telling}\n${main}` });
    sh("gcc main.c -lm -o main");
    const paths = [HASWELL, SANDY_BRIDGE, CORE_2].map((each) => sh(`${each.join(" ")} ./main`));
    expect(paths.join("")).toBe("avx2\nsse2\nsse2\n");
    if (sh("gcc -march=native -dM -E - </dev/null").includes("__AVX512BW__"))
      expect(sh("./main")).toBe("avx512\n");
  });

  test.for(["gcc", "clang"])(
    "%s uses each path's instructions with no flag",
    async (cc, context) => {
      need(context, cc);
      scratch();
      await writeUnit([X86[0], "ntt --preset ml-kem --type u16 --target x86"]);
      const assembly = sh(`${cc} -std=c99 -O2 -S -o - all.c`);
      const wanted = [
        /vfn?m(?:add|sub)\w+ps.*%ymm/,
        /vfn?m(?:add|sub)\w+ps.*%zmm/,
        /vpmulhu?w.*%ymm/,
      ];
      expect(wanted.filter((instruction) => !instruction.test(assembly))).toEqual([]);
    },
  );

  test.for(["gcc", "clang"])(
    "%s says which flags a header lacks, and compiles it",
    async (cc, context) => {
      need(context, cc);
      scratch();
      for (const request of [
        "fft 47 --target avx2",
        "ntt 64 --modulus 3329 --type u16 --target avx512",
      ]) {
        await writeUnit([request]);
        const build = `${cc} -Wall -Wextra -Werror -fsyntax-only all.c`;
        const { status, stderr } = attempt(build);
        expect(status).toBe(0);
        const [, flags] = /is slow without (-m.*?)\. Add/.exec(stderr);
        sh(`${build} ${flags}`);
      }
    },
  );

  test("Clang keeps 512-bit vectors whole when it tunes for Intel", async (context) => {
    need(context, "clang");
    scratch();
    await writeUnit([X86[0]]);
    expect(/ps.*%zmm/.test(sh("clang -O1 -march=skylake-avx512 -S -o - all.c"))).toBe(true);
  });

  test("MinGW compiles vectors without optimising", async (context) => {
    need(context, "x86_64-w64-mingw32-gcc");
    scratch();
    await writeUnit([
      "fft 47 --target avx2",
      "ntt 64 --modulus 2013265921 --type u32 --target avx2",
      X86[0],
    ]);
    sh(`x86_64-w64-mingw32-gcc -O0 -mavx2 -mfma ${WARNINGS} -c all.c`);
  });
});

test("CMake builds the example's library, which C++ and Python call", (context) => {
  need(context, "cmake", "make", "c++", "python3");
  scratch();
  const command = `${ROOT}node_modules/.bin/tsx;${ROOT}generator/cli/main.ts`;
  sh(`cmake -S "${ROOT}examples/cmake" -B . "-DKERNELSMITH=${command}" -DCMAKE_BUILD_TYPE=Debug`);
  expect(attempt("cmake --build .")).toMatchObject({ status: 0 });
  const output = sh("ctest --verbose");
  for (const caller of ["C++", "Python"])
    for (const n of [256, 1000, 4096])
      expect(output).toContain(`${caller}, ${n} samples: bin 10 has ${n / 2}\n`);
});
