import { groupBy } from "../../arrays.ts";
import type { Code } from "../../lower/code.ts";
import { factoryName } from "../../model/kernel.ts";
import { ELEMENT_BYTES, slots, type Port, type StoredType } from "../../program/ports.ts";
import type { FunctionEntry } from "../../program/program.ts";
import type { Procedure } from "../../program/stages.ts";
import { comment } from "../docs.ts";
import type { Helpers } from "../templates.ts";
import { bytesOf } from "../wasm/memory.ts";
import { ARRAYS } from "./arrays.ts";
import { gather, gatherItems, scatter, scatterItems } from "./copies.ts";

/** Addresses are signed 32-bit integers. */
const MOST_BYTES = 2 ** 31 - 2 ** 16;

/** Between views. It keeps them on cache lines, and out of each other's cache sets. */
const GAP = 320;

/** The view of the prepared filter, which users do not see. */
const PREPARED = "prepared";

/** Statements that name the two parts of an instance that views and calls need. */
export const FROM_INSTANCE = [
  "const { exports } = instance;",
  "const memory = instance.arena.memory.buffer;",
];

/** Each port of an entry, with the name of the view that holds it. */
function viewsOf({ signature: { inputs, output }, role }: FunctionEntry): [Port, string][] {
  if (role === "prepare")
    return [
      [inputs[0]!, "filter"],
      [output, PREPARED],
    ];
  const nameOf = ({ name }: Port, i: number): string =>
    i === 0 ? "input" : name === "u" ? PREPARED : "filter";
  return [...inputs.map((port, i): [Port, string] => [port, nameOf(port, i)]), [output, "output"]];
}

/** The body of an exported function, which copies through a workspace that all calls share. */
export function callThroughWorkspace(entry: FunctionEntry, code: Code, helpers: Helpers): string[] {
  if (entry.signature.takesItems) return callInChunks(entry, code, helpers);
  const { layout } = code.program;
  return [
    "const workspace = (shared ??= open(1));",
    ...viewsOf(entry)
      .slice(0, -1)
      .flatMap(([port, view]) => gather(port, layout, `workspace.${view}`)),
    `workspace.${entry.role}();`,
    ...scatter(entry.signature.output, layout, `workspace.${entry.role}Result`, helpers),
  ];
}

/** The body of NAMEBatch, which copies as many items at a time as stay in the cache. */
function callInChunks(entry: FunctionEntry, { program }: Code, helpers: Helpers): string[] {
  const [{ layout, machine, domain, entries }, { inputs, output }] = [program, entry.signature];
  const largest = Math.max(
    ...entries.map(({ signature }) => slots(...signature.inputs, signature.output)),
  );
  const groups = Math.floor(
    machine.cacheBytes / (machine.lanes * largest * ELEMENT_BYTES[domain.type]!),
  );
  const chunk = Math.max(1, groups * machine.lanes);
  return [
    `const workspace = (sharedByBatches ??= open(${chunk}));`,
    ...viewsOf(entry)
      .slice(1, -1)
      .flatMap(([port, view]) => gather(port, layout, `workspace.${view}`)),
    `for (let first = 0; first < count; first += ${chunk}) {`,
    `const items = Math.min(${chunk}, count - first);`,
    ...gatherItems(inputs[0]!, layout, "workspace.input", helpers),
    `workspace.${entry.role}(items);`,
    ...scatterItems(output, layout, "workspace.output", helpers),
    "}",
  ];
}

/** The factory of workspaces. The module itself takes `own` bytes. */
export function printWorkspace(
  all: readonly FunctionEntry[],
  code: Code,
  own: number,
  helpers: Helpers,
): string[] {
  const { name: kernel, domain, machine } = code.program;
  const entries = all.filter(({ signature }) => !signature.takesItems);
  const batches = all.filter(({ signature }) => signature.takesItems);
  const typeOf = ({ element = domain.type }: { element?: StoredType }): StoredType => element;
  const views = [...groupBy(entries.flatMap(viewsOf), ([, name]) => name)].map(([name, ports]) => ({
    name,
    length: Math.max(...ports.map(([port]) => slots(port))),
    array: ARRAYS[typeOf(ports[0]![0])].type,
    bytes: bytesOf(typeOf(ports[0]![0])),
  }));
  const arrayOf = (view: string): string => views.find(({ name }) => name === view)!.array;
  const each = views.reduce((sum, { length, bytes }) => sum + length * bytes, 0);
  const group = Math.max(...entries.map(({ batch }) => batch!.group));

  const methods = (entry: FunctionEntry): string[] => {
    const { role, procedure, signature } = entry;
    const viewOf = new Map(viewsOf(entry).map(([port, view]) => [port.name, view]));
    const bound = (callee: Procedure, ...more: string[]): string => {
      const addresses = code.bodies
        .get(callee)!
        .arrays.map(({ name }) => `${viewOf.get(name)}.byteOffset`);
      return `exports["${callee.name}"]!.bind(${["null", ...addresses, ...more].join(", ")})`;
    };
    if (signature.takesItems) return [`${role}: ${bound(procedure)},`];
    const { procedure: batched, group: size } = entry.batch!;
    return [
      `${role}: batch === 1 ? ${bound(procedure)} : ${bound(batched, size > 1 ? `items / ${size}` : "batch")},`,
      `${role}Result: ${viewOf.get(signature.output.name)}.subarray(0, ${slots(signature.output)}),`,
    ];
  };
  const open = [
    "function open(batch: number): Workspace {",
    `const items = ${group > 1 ? `${group} * Math.ceil(batch / ${group})` : "batch"};`,
    `const { instance, start } = load(64 * Math.ceil((${each} * items) / 64) + ${(GAP + 64) * views.length});`,
    ...FROM_INSTANCE,
    ...views.map(({ name, length, array }, i) => {
      const last = views[i - 1];
      const start = last
        ? `${last.name}.byteOffset + 64 * Math.ceil((${last.length * last.bytes} * items) / 64) + ${GAP}`
        : "start";
      return `const ${name} = new ${array}(memory, ${start}, ${length} * batch);`;
    }),
    `return { ${views.map(({ name }) => name).join(", ")},`,
    ...all.flatMap(methods),
    "};\n}",
  ];

  const [factory, shown] = [
    factoryName(kernel),
    views.map(({ name }) => name).filter((name) => name !== PREPARED),
  ];
  const type = `${factory.slice("create".length)}Workspace`;
  const members = [...shown, ...entries.map(({ role }) => role)].join(", ");
  const hidden = [
    ...(shown.length < views.length ? [`${PREPARED}: ${arrayOf(PREPARED)}`] : []),
    ...entries.map((entry) => `${entry.role}Result: ${arrayOf(viewsOf(entry).at(-1)![1])}`),
  ];
  const most = Math.floor((MOST_BYTES - own) / each) - machine.lanes;
  const exported = [
    `export interface ${type} {`,
    ...shown.map(
      (name) => `readonly ${name}: ${helpers.use("arrays.ts", "Fresh")}<${arrayOf(name)}>;`,
    ),
    ...entries.map((entry) => `/** ${describe(entry)} */\n${entry.role}(): void;`),
    "}\n",
    comment([
      `Views into WebAssembly memory, and methods that work on them with no copying. A view stays valid for as long as it is kept, and shares its buffer with ${domain.modulus === undefined ? "other kernels" : "this file's other workspaces, but with no other file"}.`,
      "Each view holds `batch` items end to end, from its start; complex values are interleaved. Inputs are left intact.",
    ]),
    `export function ${factory}(options: { batch?: number } = {}): ${type} {`,
    `const { ${members} } = open(${helpers.use("wasm.ts", "batchOf")}("${factory}", options, ${most}));`,
    `return { ${members} };`,
    "}",
  ];
  const ofBatches = batches.map(({ role }) => ` & { ${role}(items: number): void }`).join("");
  const workspace = `type Workspace = ${type} & { ${hidden.join("; ")} }${ofBatches};\nlet shared: Workspace | undefined;${batches.length > 0 ? "\nlet sharedByBatches: Workspace | undefined;" : ""}`;
  return [exported.join("\n"), workspace, open.join("\n")];
}

function describe(entry: FunctionEntry): string {
  const parts = viewsOf(entry).map(([port, view]) =>
    view === PREPARED ? "the prepared filter" : `${view} (${slots(port)} slots an item)`,
  );
  return `${entry.signature.name} from ${parts.slice(0, -1).join(" and ")} to ${parts.at(-1)}.`;
}
