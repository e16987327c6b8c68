// Builds C for a Cortex-M with arm-none-eabi-gcc, and runs it in the Unicorn emulator.
import { execFileSync, spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

export type Cpu = "m0" | "m4";

export const CPU_FLAGS: Readonly<Record<Cpu, string>> = {
  m0: "-mthumb -mcpu=cortex-m0plus",
  m4: "-mthumb -mcpu=cortex-m4 -mfloat-abi=hard -mfpu=fpv4-sp-d16",
};

/** Debian's own, which sees python3-unicorn. */
const PYTHON = "/usr/bin/python3";

export interface Firmware {
  readonly cpu: Cpu;
  /** C, with the arrays and the functions that will be named as globals. */
  readonly source: string;
  /** The functions that can be called. They take nothing. The linker drops all that they leave unused. */
  readonly entries: readonly string[];
  /** Where to write the source and the image, less their extensions. */
  readonly stem: string;
  /** The default is GCC at -O2. */
  readonly compiler?: "gcc" | "clang";
  readonly flags?: string;
}

export interface Image {
  readonly cpu: Cpu;
  readonly elf: string;
  readonly symbols: ReadonlyMap<string, { readonly address: number; readonly bytes: number }>;
  /** In bytes. Flash is the whole image, and RAM leaves out the stack. */
  readonly flash: number;
  readonly ram: number;
}

/** A call of an entry, with the arrays to fill before it and to read after it. */
export interface Call {
  readonly entry: string;
  readonly write?: Readonly<Record<string, ArrayBufferView>>;
  readonly read?: readonly string[];
}

export interface Outcome {
  /** Those that a condition skips count too. They are not cycles. */
  readonly instructions: number;
  /** The bytes of it that the call wrote. */
  readonly stack: number;
  /** A hash of the branches taken: equal for calls that ran the same instructions. */
  readonly path: string;
  readonly read: readonly ArrayBuffer[];
}

/** The Debian package that is missing, if one is. */
export function missingForCortex(): string | undefined {
  if (spawnSync("arm-none-eabi-gcc", ["--version"]).error) return "gcc-arm-none-eabi";
  return spawnSync(PYTHON, ["-c", "import unicorn"]).status === 0 ? undefined : "python3-unicorn";
}

export function buildImage(firmware: Firmware): Image {
  const { cpu, source, entries, stem, compiler = "gcc", flags = "-O2" } = firmware;
  const run = (program: string, options: string, ...files: string[]): string =>
    execFileSync(program, [...options.split(" ").filter(Boolean), ...files], { encoding: "utf8" });
  const [text, object, elf] = [`${stem}.c`, `${stem}.o`, `${stem}.elf`];
  writeFileSync(text, source);
  const compiling = `${CPU_FLAGS[cpu]} ${flags} -ffunction-sections -fdata-sections -c -o`;
  if (compiler === "gcc") run("arm-none-eabi-gcc", compiling, object, text);
  else {
    const system = "--target=arm-none-eabi -fshort-enums -isystem /usr/include/newlib";
    run("clang", `${system} ${compiling}`, object, text);
  }
  const roots = entries.map((entry) => `-u,${entry}`).join();
  const linking = `-Wl,--gc-sections,-Ttext=0,-Tdata=0x20000000,-z,noexecstack,-e,${entries[0]},${roots}`;
  run("arm-none-eabi-gcc", `${CPU_FLAGS[cpu]} -nostartfiles ${linking} -o`, elf, object, "-lm");

  const listed = run("arm-none-eabi-nm", "-S", elf).matchAll(/^(\w{8}) (\w{8}) \w (\w+)$/gm);
  const symbols = new Map(
    [...listed].map(([, address, bytes, name]) => [
      name!,
      { address: parseInt(address!, 16), bytes: parseInt(bytes!, 16) },
    ]),
  );
  const [code, data, zeros] = run("arm-none-eabi-size", "", elf).match(/\d+/g)!.map(Number);
  return { cpu, elf, symbols, flash: code! + data!, ram: data! + zeros! };
}

/** Makes the calls in order. Memory lasts from one to the next. */
export function emulate({ cpu, elf, symbols }: Image, calls: readonly Call[]): Outcome[] {
  const find = (name: string): { address: number; bytes: number } => {
    if (!symbols.has(name)) throw new Error(`${elf} has no ${name}`);
    return symbols.get(name)!;
  };
  const hexOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): string =>
    Buffer.from(buffer, byteOffset, byteLength).toString("hex");
  const steps = calls.map(({ entry, write = {}, read = [] }) => ({
    address: find(entry).address,
    write: Object.entries(write).map(([name, data]) => [find(name).address, hexOf(data)]),
    read: read.map(find).map(({ address, bytes }) => [address, bytes]),
  }));
  const output = execFileSync(PYTHON, [fileURLToPath(new URL("cortex.py", import.meta.url))], {
    input: JSON.stringify({ cpu, elf, calls: steps }),
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  const outcomes = JSON.parse(output) as (Omit<Outcome, "read"> & { read: string[] })[];
  return outcomes.map(({ read, ...cost }) => ({
    ...cost,
    read: read.map((hex) => Uint8Array.from(Buffer.from(hex, "hex")).buffer),
  }));
}
