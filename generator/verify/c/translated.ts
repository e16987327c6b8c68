import { Fault, type Slots } from "../runner.ts";
import { SELF, type Host } from "./runner.ts";
import type { Build } from "./translate/builds.ts";
import { RUNTIME } from "./translate/builtins.ts";
import { preprocess } from "./translate/preprocess.ts";
import { Reader } from "./translate/reader.ts";
import { blank, Statements } from "./translate/statements.ts";
import { arrayName, isNumericType, type CType } from "./translate/types.ts";

type Callable = (...args: unknown[]) => unknown;

/**
 * Runs one build of a header with no compiler, by translating it into JavaScript. It knows as much of C as the
 * printer writes, and rounds and wraps as C does. Memory starts as rubbish, and has bounds.
 */
export function translatedHost(build: Build): Host {
  const reader = new Reader(preprocess(build.pieces));
  const code = new Statements(reader).file();
  const globals = [...reader.globals()].map(([name, { js }]) => `["${name}", ${js}]`);
  const structs = [...reader.typedefs]
    .filter(([, { kind }]) => kind === "struct")
    .map(([name, type]) => `["${name}", () => (${blank(type)})]`);
  const script = `"use strict"; const { fround } = Math;\n${code}\nreturn new Map([${[...globals, ...structs]}]);`;
  const load = new Function(...Object.keys(RUNTIME), script);
  const declared = load(...Object.values(RUNTIME)) as Map<string, unknown>;
  const get = <T>(name: string): T => {
    if (!declared.has(name)) throw new Fault(`the file does not declare ${name}`);
    return declared.get(name) as T;
  };

  return {
    read: (name) => get<Slots>(name),
    run(struct, calls) {
      const self = struct && get<Callable>(struct)();
      for (const { name, args } of calls) {
        const [callee, { type }] = [get<Callable>(name), reader.globals().get(name)!];
        const takes = type.kind === "function" ? type.takes : [];
        if (takes.length !== args.length || !args.every((arg, i) => suits(arg, takes[i]!)))
          throw new Fault(`${name} does not take the arguments that it should`);
        callee(
          ...args.flatMap((arg) =>
            typeof arg === "number" ? [arg] : [arg === SELF ? self : arg, 0],
          ),
        );
      }
    },
  };
}

function suits(arg: unknown, type: CType): boolean {
  if (typeof arg === "number" || type.kind !== "pointer")
    return typeof arg === "number" && isNumericType(type);
  if (arg === SELF) return type.to.kind === "struct";
  return isNumericType(type.to) && (arg as object).constructor.name === arrayName(type.to);
}
