import type { Code } from "../../lower/code.ts";
import type { Target } from "../../model/request.ts";
import { slots } from "../../program/ports.ts";
import type { Entry } from "../../program/program.ts";
import type { Export } from "./exports.ts";
import { implementationOf, type Implementation } from "./implementation.ts";
import { Library } from "./library.ts";
import { assuming, EXTENSIONS_OF, macroOf } from "./processors.ts";
import type { StructType } from "./struct.ts";
import { braced, definition, indented, wrappedList } from "./text.ts";
import { Unit, type Path } from "./unit.ts";

/** Not every processor with AVX-512 has it, so code that can use it gets one more path. */
const IFMA = "avx512ifma";

const NOTE =
  "That and the counts are of the path for AVX2. Each call picks AVX-512, AVX2 or SSE2, as the processor allows";

type Printed = Implementation & { readonly path: Path };

/** A kernel for every x86 processor: a whole implementation for each, and functions that choose. */
export async function dispatching(
  codes: ReadonlyMap<Target, Code>,
  takesPlan: boolean,
): Promise<Implementation> {
  const main = codes.get("avx2")!;
  const { name } = main.program;
  const codeFor = (target: Target): Code =>
    scalesOf(codes.get(target)!) === scalesOf(main) ? codes.get(target)! : main;
  const print = async (
    code: Code,
    label: string,
    extensions: Path["extensions"],
  ): Promise<Printed> => {
    const path = { label, extensions };
    return { ...(await implementationOf(new Unit(code, path), takesPlan)), path };
  };
  const avx512 = await print(codeFor("avx512"), "avx512", EXTENSIONS_OF.avx512!);
  const avx2 = await print(speakingFor(main, [...codes.values()]), "avx2", EXTENSIONS_OF.avx2!);
  const ifma = avx512.text.some((section) => section.includes(macroOf(IFMA)))
    ? [await print(codeFor("avx512"), "ifma", [...EXTENSIONS_OF.avx512!, IFMA])]
    : [];
  const paths = [...ifma, avx512, avx2, await print(codeFor("sse2"), "sse2", [])];

  const struct = avx2.struct && unionOf(name, paths);
  const exports = avx2.exports.map((each, i): Export => {
    const versions = paths.map(({ exports }) => exports[i]!);
    const outside = (text: string): string => text.replaceAll(`${name}_avx2_`, `${name}_`);
    const head = { ...each, name: outside(each.name), parameters: each.parameters.map(outside) };
    return {
      ...head,
      doc: each.doc.map(outside),
      stack: Math.max(...versions.map(({ stack }) => stack)),
      definition: printChoice(head, versions, paths, name, struct),
    };
  });
  const library = new Library(name, "");
  library.use("KS_X86");
  const text = [
    ...paths.map((each) => printPath(name, each)),
    ...exports.map((each) => each.definition),
  ];
  return { struct, exports, text: library.around(text) };
}

/** One array of scales serves all paths, so a path that would need its own takes AVX2's code. */
function scalesOf({ program }: Code): string {
  return program.entries
    .flatMap((entry) => ("stream" in entry ? [] : (entry.scales?.values ?? [])))
    .map(({ value }) => value)
    .join();
}

/** The code, with an account that holds for all the others: the longest u, and the worst error. */
function speakingFor(code: Code, all: readonly Code[]): Code {
  const entries = code.program.entries.map((entry, i): Entry => {
    const versions = all.map(({ program }) => program.entries[i]!);
    const greatest = (size: (version: Entry) => number): Entry =>
      versions.reduce((most, version) => (size(version) > size(most) ? version : most), entry);
    const leaks = new Set(versions.map(({ leaks }) => leaks).filter((each) => each !== "none"));
    return {
      ...entry,
      method: entry.method && `${entry.method}. ${NOTE}`,
      signature: greatest(({ signature: { inputs, output } }) => slots(...inputs, output))
        .signature,
      error: greatest(({ error }) => error?.size ?? 0).error,
      leaks: leaks.has(undefined)
        ? undefined
        : leaks.size > 1
          ? "the input"
          : ([...leaks][0] ?? "none"),
    };
  });
  return { ...code, program: { ...code.program, entries } };
}

function unionOf(kernel: string, paths: readonly Printed[]): StructType {
  const { self } = paths[0]!.struct!;
  const members = paths.map(({ struct, path }) => `${struct!.kernel}_${self} ${path.label};`);
  return {
    kernel,
    self,
    fields: ["union {", ...indented(members), "} on;"],
    bytes: Math.max(...paths.map(({ struct }) => struct!.bytes)),
    parts: paths.map(({ struct }) => struct!),
  };
}

function printPath(kernel: string, { path: { label, extensions }, text }: Printed): string {
  if (extensions.length === 0) return ["// For every other processor.", ...text].join("\n\n");
  const tests = extensions.map((each) => `__builtin_cpu_supports("${each}")`);
  return [
    `#ifdef KS_X86\n// For processors with ${extensions.join(", ")}.`,
    definition(
      `static inline int ${kernel}_runs_${label}`,
      [],
      [`return ${tests.join(" &&\n       ")};`],
    ),
    assuming(extensions, text.join("\n\n")),
    "#endif",
  ].join("\n\n");
}

/** A function that passes its arguments on to the first version that the processor can run. */
function printChoice(
  { name, parameters, returns }: Export,
  versions: readonly Export[],
  paths: readonly Printed[],
  kernel: string,
  struct: StructType | undefined,
): string {
  const calls = paths.map(({ path: { label } }, i) => {
    const args = parameters
      .map((parameter) => /\w+$/.exec(parameter)![0])
      .map((each) => (each === struct?.self ? `&${each}->on.${label}` : each));
    const call = wrappedList(`${versions[i]!.definedAs}(`, args, ");");
    return returns === "void" ? [call, "return;"] : [`return ${call}`];
  });
  const body = [
    "#ifdef KS_X86",
    // A constructor may make a plan before the compiler's own has asked the processor.
    ...(name === `${kernel}_init` ? ["__builtin_cpu_init();"] : []),
    ...paths
      .slice(0, -1)
      .flatMap(({ path }, i) =>
        braced(`if (__builtin_expect(${kernel}_runs_${path.label}(), 1))`, calls[i]!),
      ),
    "#endif",
    calls.at(-1)![0]!,
  ];
  return definition(`static inline ${returns} ${name}`, parameters, body).replace(/^ +#/gm, "#");
}
