import { base64Of } from "../../bytes.ts";
import { elementOf, type Code } from "../../lower/code.ts";
import type { Buffer } from "../../program/buffers.ts";
import type { FunctionEntry } from "../../program/program.ts";
import type { Helpers } from "../templates.ts";
import { binaryOf } from "../wasm/assemble.ts";
import { placed } from "../wasm/memory.ts";
import { printWat } from "../wasm/module.ts";
import { ARRAYS } from "./arrays.ts";
import type { Backend } from "./backend.ts";
import { printFill } from "./tables.ts";
import { callThroughWorkspace, FROM_INSTANCE, printWorkspace } from "./workspace.ts";

/** Vectors are read whole, even where they reach past the end of an array. */
const SLACK = 64;

/** A WebAssembly module inside the file, and the JavaScript that loads and calls it. */
export async function wasmBackend(code: Code, helpers: Helpers): Promise<Backend> {
  const { wat, addresses, free } = printWat(code);
  const own = free + SLACK;
  const binary = base64Of(await binaryOf(wat));
  const viewAt = (buffer: Buffer, address: string): string =>
    `new ${ARRAYS[elementOf(buffer, code)].type}(memory, ${address}, ${buffer.length})`;
  const use = (name: string): string => helpers.use("wasm.ts", name);

  const loader = (): string[] => {
    const fills = code.buffers.flatMap((buffer) => [
      ...printFill(
        buffer,
        viewAt(buffer, `instance.base + ${addresses.get(buffer.name)}`),
        helpers,
      ),
      ...(buffer.setup ? [`instance.exports["${code.setups.get(buffer.name)!.name}"]!();`] : []),
    ]);
    const arena = code.program.domain.modulus === undefined ? "sharedArena" : "privateArena";
    const memory = code.buffers.some(({ table }) => table) ? "memory" : "_memory";
    const setUp = fills.length > 0 ? `, (${memory}, instance) => {\n${fills.join("\n")}\n}` : "";
    return [
      [
        "// WebAssembly, in base 64. kernelsmith can write its text as a .wat file.",
        `const BINARY = "${binary.replace(/=+$/, "")}";`,
        "let compiled: object | undefined;",
      ].join("\n"),
      [
        `function load(bytes: number): ${use("Room")} {`,
        `if (!compiled) compiled = ${use("compileModule")}(BINARY, "${lackOf(code, wat)}");`,
        `return ${use("roomFor")}(${use(arena)}, compiled, ${own}, bytes${setUp});`,
        "}",
      ].join("\n"),
    ];
  };

  const functions = code.program.entries.filter(
    (entry): entry is FunctionEntry => !("stream" in entry),
  );
  return {
    wat,
    call: (entry) => callThroughWorkspace(entry, code, helpers),
    open({ state }) {
      const { addresses: at, end } = placed(state, code, 0);
      const statements = [
        `const room = ${use("reusableRoom")}(vacancies, ${end}, load);`,
        "const { instance, start } = room;",
        ...FROM_INSTANCE,
        ...state.map(
          (buffer) => `const ${buffer.name} = ${viewAt(buffer, `start + ${at.get(buffer.name)}`)};`,
        ),
      ];
      return { statements, kept: ["room"] };
    },
    bind(procedure) {
      const starts = code.bodies.get(procedure)!.arrays.map(({ name }) => `${name}.byteOffset`);
      return `exports["${procedure.name}"]!.bind(${["null", ...starts].join(", ")})`;
    },
    declarations: () => [
      ...(functions.length > 0
        ? printWorkspace(functions, code, own, helpers)
        : [`const vacancies: ${use("Vacancy")}[] = [];`]),
      ...loader(),
    ],
  };
}

/** What to say where an engine cannot run the module. */
function lackOf({ program: { name } }: Code, wat: string): string {
  const [feature, option] = wat.includes(".relaxed_")
    ? ["relaxed SIMD", "--fma"]
    : ["SIMD", "--target wasm"];
  return `${name} needs WebAssembly with ${feature}, which this engine lacks. Generate it without ${option}.`;
}
