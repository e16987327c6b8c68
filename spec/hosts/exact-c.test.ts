import { expect, test } from "vitest";
import { scratch, write } from "../workflow/support.ts";
import { generated } from "./c-cases.ts";
import { attempt, faultsOf, need, sh, WARNINGS, writeUnit } from "./c-tools.ts";

const SMALL = "ntt 16 --modulus 3329";

test.for([
  "clang -O2 -funsafe-math-optimizations",
  "clang -O2 -ffast-math -fno-finite-math-only",
  "gcc -O2 -ffast-math",
])("residues in arrays of doubles are right under %s", async (cc, context) => {
  need(context, cc.split(" ")[0]);
  for (const request of [
    SMALL,
    "ntt 64 --modulus 12289 --target sse2",
    "cyclic 3 --modulus 2^32-5 --type f64",
  ])
    expect(await faultsOf(request, `${cc} ${WARNINGS}`), request).toEqual([]);
});

const AVR = "avr-gcc -mmcu=atmega328p -std=c99 -Os";

test("they are right on AVR, where an int has 16 bits and a double 32", async (context) => {
  need(context, "avr-gcc", "simavr");
  scratch();
  const { kernel, text } = await generated(SMALL);
  const root = BigInt(/root R = (\d+)/.exec(text.replaceAll(/\n \*/g, ""))[1]);
  const x = Array.from({ length: 16 }, (_, j) =>
    BigInt((j % 3 ? 1 : -1) * (2 ** 24 - 977 * j * j)),
  );
  const y = x.map((_, k) => x.reduce((sum, v, j) => sum + v * root ** BigInt(j * k), 0n) % 3329n);
  const main = `#include <avr/interrupt.h>
#include <avr/sleep.h>
static double x[] = {${x}};
int main(void) {
  UCSR0B = 1 << TXEN0;
  ${kernel.name}(x, x);
  for (int k = 0; k <= 16; k++)
    for (int place = 1000; place > 0; place /= 10) {
      while (!(UCSR0A & 1 << UDRE0)) continue;
      UDR0 = k < 16 ? '0' + (int)x[k] / place % 10 : '\\n';
    }
  cli();
  sleep_mode();
}`;
  sh(`${AVR} ${write("main.c", text + main)} -o main.elf`);
  const { stdout, stderr } = attempt("timeout 60 simavr -m atmega328p -f 16000000 main.elf");
  expect(stdout + stderr).toContain(
    y.map((v) => `${(v + 3329n) % 3329n}`.padStart(4, "0")).join(""),
  );
});

test("a double that is too short for the modulus stops the compiler", async (context) => {
  need(context, "avr-gcc");
  scratch();
  const compiled = async (modulus) => {
    const { text } = await generated(`cyclic 2 --modulus ${modulus}`);
    return attempt(`${AVR} -fsyntax-only ${write("main.c", text)}`);
  };
  expect(await compiled("2^24")).toMatchObject({ status: 0, stderr: "" });
  expect((await compiled("2^24+1")).stderr).toMatch(/#error .*too short for residues of 25 bits/);
});

test.for(["gcc -std=c99", "g++ -x c++", "clang -std=c99", "clang++ -x c++"])(
  "the instructions of AVX-512, IFMA included, compile in silence under %s",
  async (cc, context) => {
    need(context, cc.split(" ")[0]);
    if (process.arch !== "x64") context.skip("the flags are those of x86-64");
    scratch();
    await writeUnit([
      "ntt 64 --modulus 2^50-2^14+1 --type u64 --target avx512",
      "ntt 64 --modulus 2^60-2^14+1 --type u64 --target avx512",
      "ntt 64 --modulus 12289 --target avx512",
    ]);
    expect(sh(`${cc} ${WARNINGS} -march=icelake-server -c all.c`)).toBe("");
  },
);
