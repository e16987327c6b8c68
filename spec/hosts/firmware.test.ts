import { cpSync } from "node:fs";
import { join, resolve } from "node:path";
import { beforeEach, describe, expect, test } from "vitest";
import { chunk, times } from "../../generator/arrays.ts";
import { missingForCortex } from "../../scripts/emulator/cortex.ts";
import { built } from "../../scripts/emulator/kernels.ts";
import { integers, noise } from "../kernels/support.ts";
import { convolve, NUMBERS } from "../reference/convolutions.ts";
import { dft, rfft } from "../reference/transforms.ts";
import { read, ROOT, scratch, write } from "../workflow/support.ts";
import { generated } from "./c-cases.ts";
import { attempt, faultsOf, need, SANITISE, sh, WARNINGS, writeUnit } from "./c-tools.ts";

const SCALES = { f32: 1, q15: 2 ** 15, q31: 2 ** 31 };

const samples = (length, type, seed = 1) =>
  type === "f32" ? noise(length, seed) : integers(length, seed, 0.99 * SCALES[type]);

/** The most that any value is from the exact one, or from full scale if that is nearer. */
function worst(got, exact, type) {
  const end = type === "f32" ? Infinity : SCALES[type];
  return Math.max(
    ...exact.map((value, k) => Math.abs(got[k] - Math.max(-end, Math.min(value, end - 1)))),
  );
}

function spectrumOf(request, x, type) {
  const bins = request.startsWith("fft") ? dft(chunk(x, 2)) : rfft(x);
  const n = request.startsWith("fft") ? bins.length : x.length;
  const slots = bins.flat().map((part) => (type === "f32" ? part : part / n));
  return request.includes("packed") ? slots.slice(0, n).with(1, slots[n]) : slots;
}

beforeEach(() => void scratch());

describe("on an emulated Cortex-M", () => {
  beforeEach(({ skip }) => {
    if (missingForCortex()) skip(`${missingForCortex()} is not installed`);
  });
  const firmware = (trial) =>
    built({ stem: resolve("image"), flags: `-O2 -std=c99 ${WARNINGS}`, ...trial });

  test.each([
    ["m4", "fft 480", "f32", 1e-4],
    ["m4", "rfft 225", "f32", 1e-4],
    ["m4", "rfft 400", "q15", 3],
    ["m4", "fft 256", "q31", 6],
    ["m0", "rfft 256 --layout packed", "q15", 3],
    ["m0", "fft 400", "q31", 12],
  ])("%s runs %s in %s in place, in 512 bytes of stack", async (cpu, request, type, error) => {
    const { lengths, run } = await firmware({ cpu, request, type });
    const x = samples(lengths[0], type);
    const { outputs, ram, stack } = run([x]);
    expect(worst(outputs[0], spectrumOf(request, x, type), type)).toBeLessThan(error);
    expect(ram).toBeLessThan(4);
    expect(stack).toBeLessThanOrEqual(512);
  });

  test.each([
    ["m4", "q15", 1],
    ["m4", "q31", 1],
    ["m4", "q31", 1 / 40],
    ["m0", "q15", 1],
    ["m0", "q31", 1],
  ])("%s filters %s to half a unit, with taps of up to %f", async (cpu, type, size) => {
    const { run } = await firmware({ cpu, type, request: "fir 31 --block 10" });
    const h = samples(31, type, 2).map((tap) => Math.round(tap * size));
    const x = [
      ...samples(50, type),
      ...h.toReversed().map((tap) => (tap > 0 ? -SCALES[type] : SCALES[type] - 1)),
    ].slice(1);
    const exact = convolve(NUMBERS, x, h)
      .slice(0, x.length)
      .map((sum) => sum / SCALES[type]);
    expect(worst(run(chunk(x, 10), h).outputs.flat(), exact, type)).toBeLessThan(0.5001);
  });

  test.for([false, true])(
    "DSP instructions give the bits of portable C (inverse: %s)",
    async (inverse, context) => {
      need(context, "clang");
      const trial = { request: "rfft 160 --layout packed", type: "q15", target: "m4", inverse };
      const inputs = [samples(160, "q15"), times(160, () => -32768), integers(160, 3, 900)];
      const outputsOn = async (tools) =>
        (await firmware({ ...trial, ...tools })).run(inputs).outputs;
      const portable = await outputsOn({ cpu: "m0" });
      expect(await outputsOn({ cpu: "m4" })).toEqual(portable);
      expect(sh("arm-none-eabi-objdump -d image.elf")).toMatch(/smu[as]d/);
      expect(await outputsOn({ cpu: "m4", flags: "-O0" })).toEqual(portable);
      expect(await outputsOn({ cpu: "m4", compiler: "clang" })).toEqual(portable);
    },
  );

  test("the linker drops the tables of a function that goes unused", async () => {
    await firmware({ cpu: "m4", request: "fft 64", type: "q15", flags: "-O0" });
    const tablesIn = (text) => new Set(text.match(/fft64_roots\w+/g)).size;
    expect(tablesIn(sh("arm-none-eabi-nm image.elf"))).toBeLessThan(tablesIn(read("image.h")));
  });
});

test("an ATmega328P runs a filter and a transform, with their tables in program memory", async (context) => {
  need(context, "avr-gcc", "simavr");
  const h = integers(31, 2, 2000);
  const options = "--type q15 --target cortex-m0";
  write(
    "low.h",
    (await generated(`fir --taps ${h.map((tap) => tap / 32768)} --block 8 ${options} --name low`))
      .text,
  );
  write("rfft128.h", (await generated(`rfft 128 --layout packed ${options} --name rfft128`)).text);
  write(
    "main.c",
    `#include <avr/io.h>
#include "low.h"
#include "rfft128.h"
static int16_t x[128];
static low_state state;
static void put(int c) { while (!(UCSR0A & 1 << UDRE0)); UDR0 = (uint8_t)c; }
static void show(void) {
  for (int j = 0; j < 128; j++) {
    put('=');
    for (int bit = 12; bit >= 0; bit -= 4) put('a' + (int)((uint16_t)x[j] >> bit & 15));
    put('\\n');
  }
}
int main(void) {
  UCSR0B = 1 << TXEN0;
  for (uint16_t j = 0, value = 1; j < 128; j++) x[j] = (int16_t)(value = value * 25173u + 13849u);
  show();
  low_init(&state);
  low_process(&state, x, x, 128);
  show();
  rfft128(x, x);
  show();
  __asm__("cli\\nsleep");
  return 0;
}
`,
  );
  for (const compiler of ["avr-g++ -std=c++11 -x c++", "avr-gcc -std=c99"])
    sh(`${compiler} -mmcu=atmega328p -Os -Wall -Wextra -Werror main.c -o main.elf`);
  const [, initialised] = sh("avr-size main.elf").match(/\d+/g).map(Number);
  expect(initialised).toBe(0);

  const { stdout, stderr } = attempt("timeout 60 simavr -m atmega328p -f 16000000 main.elf");
  const valueOf = (letters) =>
    [...letters].reduce((sum, letter) => 16 * sum + letter.charCodeAt(0) - 97, 0);
  const shown = [...(stdout + stderr).matchAll(/=([a-p]{4})/g)].map(
    ([, letters]) => (valueOf(letters) << 16) >> 16,
  );
  const [x, filtered, spectrum] = chunk(shown, 128);
  const exact = convolve(NUMBERS, x, h)
    .slice(0, 128)
    .map((sum) => sum / 32768);
  expect(worst(filtered, exact, "q15")).toBeLessThanOrEqual(0.5);
  expect(worst(spectrum, spectrumOf("rfft packed", filtered, "q15"), "q15")).toBeLessThan(3);
});

test("the bare-metal example builds and runs as the manual says", async (context) => {
  need(context, "arm-none-eabi-gcc", "qemu-system-arm");
  const page = read(join(ROOT, "docs/firmware.md"));
  const [, request] = /^npx kernelsmith (.*) --lang c (.*) --out/m
    .exec(page)
    .map((_, i, all) => i && all.slice(1).join(" "));
  cpSync(join(ROOT, "examples/firmware"), ".", { recursive: true });
  write("rfft256.h", (await generated(`${request} --name rfft256`)).text);
  sh(`${/^arm-none-eabi-gcc .*/m.exec(page)[0]} -Wall -Wextra -Werror`);
  const { status, stdout, stderr } = attempt(`timeout 60 ${/^qemu-system-arm .*/m.exec(page)[0]}`);
  expect({ status, said: stdout + stderr }).toEqual({ status: 0, said: "1000 Hz\n" });
});

const KINDS = [
  "fft 90 --type q15 --target cortex-m4",
  "rfft 75 --type q31 --target cortex-m0",
  "dct4 70 --type q15",
  "mdct 8 --window sine --type q31 --target cortex-m4",
  "correlate 9x8 --filter-length 3x3 --mode same --boundary mirror --type q15 --target cortex-m4",
  "fir 12 --down 3 --channels 2 --type q31 --target cortex-m4",
  "rfft 134 --type f32 --tables const --fma",
];

test("headers for firmware are silent in C and C++, and defined on full-scale input", async (context) => {
  need(context, "gcc", "clang++");
  await writeUnit(KINDS);
  sh(`gcc -std=c99 -ffreestanding ${WARNINGS} -fsyntax-only all.c`);
  sh(`clang++ -x c++ ${WARNINGS} -fsyntax-only all.c`);
  for (const request of KINDS)
    expect(await faultsOf(request, `gcc ${SANITISE}`), request).toEqual([]);
});
