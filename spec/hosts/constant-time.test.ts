import { describe, expect, test } from "vitest";
import { takesPlan } from "../../generator/kinds/plans.ts";
import { buildImage, emulate, missingForCortex } from "../../scripts/emulator/cortex.ts";
import { integers } from "../kernels/support.ts";
import { scratch, write } from "../workflow/support.ts";
import { generated } from "./c-cases.ts";
import { attempt, need, sh } from "./c-tools.ts";

const KEM = "ntt --preset ml-kem --type u16";

/** Between them, every reduction in every word: Barrett's, Montgomery's, by division, and by a mask. */
const SCALAR = [
  KEM,
  "ntt 4 --modulus 8380417 --type u32",
  "ntt 4 --modulus 2^60-2^14+1 --type u64",
  "ntt 8 --modulus 2^64-2^32+1 --type u64",
  "cyclic 2 --modulus 65521 --type u16",
  "cyclic 2 --modulus 2^32-5 --type u32",
  "cyclic 2 --modulus 2^32-2 --type u32",
  "cyclic 2 --modulus 2^64-2 --type u64",
  "cyclic 2 --modulus 2^40 --type u64",
];

const inVectors = (target) =>
  [
    "ntt 64 --modulus 3329 --type u16",
    "conv 33 --filter-length 2 --modulus 65521 --type u16",
    "ntt 32 --modulus 2013265921 --type u32",
    "conv 17 --filter-length 2 --modulus 2^32-5 --type u32",
    "ntt 16 --modulus 2^50-2^14+1 --type u64",
    "conv 9 --filter-length 2 --modulus 2^64-59 --type u64",
  ].map((request) => `${request} --target ${target}`);

const LEVELS = ["-O0", "-O1", "-O2", "-O3", "-Os"];
const BYTES = 512;

/** C in which `run` calls every function on x and h, each into a row of y. */
async function harnessOf(requests) {
  const [lines, inits, calls] = [[], [], []];
  for (const request of requests) {
    const { job, kernel, text } = await generated(request);
    const { name, type, routines } = kernel;
    const plan = takesPlan(job) ? [`&plan_${name}`] : [];
    lines.push(text, ...plan.map(() => `static ${name}_plan plan_${name};`));
    inits.push(...plan.map((each) => `${name}_init(${each});`));
    for (const routine of routines) {
      const arrays = [...routine.inputs.map((port) => port.name), `y[${calls.length}]`];
      calls.push(`${routine.name}(${[...plan, ...arrays.map((each) => `${each}.${type}`)]});`);
    }
  }
  return `${lines.join("\n")}
typedef union { uint16_t u16[${BYTES / 2}]; uint32_t u32[${BYTES / 4}]; uint64_t u64[${BYTES / 8}]; } row;
row x, h, y[${calls.length}];
void init(void) { ${inits.join(" ")} }
void run(void) { ${calls.join("\n")} }
`;
}

/** Builds the harness, and runs it with its inputs marked undefined: Valgrind reports what depends on those. */
function underValgrind(harness, compiler, more = "") {
  const main = `#include <valgrind/memcheck.h>
int main(void) {
  init();
  VALGRIND_MAKE_MEM_UNDEFINED(&x, sizeof x);
  VALGRIND_MAKE_MEM_UNDEFINED(&h, sizeof h);
  run();
  ${more}
  return 0;
}`;
  sh(`${compiler} -DKS_QUIET ${write("main.c", harness + main)} -o main`);
  return attempt("valgrind --quiet --error-exitcode=9 ./main");
}

describe.each(["gcc", "clang"])("no branch or address depends on the inputs, under %s", (cc) => {
  const onX86 = (context) => {
    need(context, cc, "valgrind");
    if (process.arch !== "x64") context.skip("the flags are those of x86-64");
    scratch();
  };

  test.for(LEVELS)("%s", async (level, context) => {
    onX86(context);
    const builds = [
      [level, [...SCALAR, ...inVectors("sse2")]],
      [`${level} -mavx2`, inVectors("avx2")],
    ];
    for (const [flags, requests] of builds) {
      const outcome = underValgrind(await harnessOf(requests), `${cc} ${flags}`);
      expect(outcome, flags).toMatchObject({ status: 0, stderr: "" });
    }
  });

  test("and a branch on a result would be seen", async (context) => {
    onX86(context);
    const leak = "if (y[0].u32[1] > 99) return 1;";
    const { status, stderr } = underValgrind(await harnessOf([SCALAR[1]]), `${cc} -O0`, leak);
    expect(status).toBe(9);
    expect(stderr).toContain("depends on uninitialised");
  });

  // Valgrind cannot run AVX-512. A value that stays in vectors can steer nothing.
  test("with AVX-512, no value leaves the vector registers", async (context) => {
    onX86(context);
    const requests = [
      KEM,
      "ntt --preset ml-dsa --type u32",
      "ntt 64 --modulus 2^50-2^14+1 --type u64",
      "ntt 64 --modulus 2^60-2^14+1 --type u64",
    ].map((request) => `${request} --target avx512`);
    const harness = (await harnessOf(requests)).replace(/^void init.*/m, "");
    const flags = "-O2 -mavx512f -mavx512vl -mavx512dq -mavx512bw -mavx512ifma";
    const assembly = sh(`${cc} ${flags} -S ${write("main.c", harness)} -o -`);
    expect(assembly).toContain("vpmadd52huq");
    expect(
      assembly.match(/^\t(?:v?ptest|k(?:or)?test|v?pgather|[vk]\w+\t.*, %[er]\w+$).*/gm),
    ).toBeNull();
  });
});

describe.each(["m0", "m4"])("all data take one path on a Cortex-%s", (cpu) => {
  const bytes = (make) => Uint8Array.from({ length: BYTES }, make);
  const noise = (seed) => Uint8Array.from(integers(BYTES, seed, 128));
  const inputs = [
    bytes(() => 0),
    bytes(() => 255),
    bytes((_, i) => +(i % 8 === 0)),
    noise(1),
    noise(2),
  ];

  /** What the same C computes here from the last of the inputs. */
  function resultOnHost(harness) {
    const main = `#include <stdio.h>
#include <string.h>
static const unsigned char input[] = {${inputs.at(-1)}};
int main(void) {
  memcpy(&x, input, sizeof x), memcpy(&h, input, sizeof h);
  init(), run();
  for (size_t i = 0; i < sizeof y; i++) printf("%02x", ((unsigned char *)y)[i]);
}`;
    return sh(`cc ${write("host.c", harness + main)} -o host && ./host`);
  }

  test.for(["gcc", "clang"])(
    "under %s, with no arithmetic from its runtime",
    async (compiler, context) => {
      need(context, "cc", compiler);
      if (missingForCortex()) context.skip(`${missingForCortex()} is not installed`);
      scratch();
      const source = await harnessOf([...SCALAR, `${KEM} --target cortex-${cpu}`]);
      const expected = resultOnHost(source);
      for (const flags of LEVELS) {
        const image = buildImage({
          cpu,
          source,
          entries: ["init", "run"],
          stem: "image",
          compiler,
          flags,
        });
        const calls = inputs.map((x) => ({ entry: "run", write: { x, h: x }, read: ["y"] }));
        const [, ...outcomes] = emulate(image, [{ entry: "init" }, ...calls]);
        expect(new Set(outcomes.map(({ path }) => path)).size, flags).toBe(1);
        expect(Buffer.from(outcomes.at(-1).read[0]).toString("hex"), flags).toBe(expected);
        const called = sh("arm-none-eabi-nm --undefined-only image.o").match(/\w+$/gm) ?? [];
        expect(
          called.filter((name) => !/^(?:__aeabi_)?(?:mem|unwind)/.test(name)),
          flags,
        ).toEqual([]);
      }
    },
  );
});
