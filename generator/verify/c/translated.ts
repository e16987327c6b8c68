import { lazy } from "../../arrays.ts";
import { Fault, type Slots } from "../runner.ts";
import { SELF, type Host } from "./runner.ts";
import { buildsOf, type Build } from "./translate/builds.ts";
import { RUNTIME } from "./translate/builtins.ts";
import { preprocess } from "./translate/preprocess.ts";
import { Reader } from "./translate/reader.ts";
import { blank, Statements } from "./translate/statements.ts";
import { arrayName, isNumericType, type CType } from "./translate/types.ts";

type Translation = [where: string, host: () => Host];
type Callable = (...args: unknown[]) => unknown;

/** What each family of x86 processors adds to the one before. */
const FAMILIES = [
  [],
  ["avx2", "fma"],
  ["avx512f", "avx512vl", "avx512dq", "avx512bw"],
  ["avx512ifma"],
];

/**
 * Runs a header with no compiler, by translating it into JavaScript. It knows as much of C as the
 * printer writes, and rounds and wraps as C does. Memory starts as rubbish, and has bounds.
 * There is a host for each build, and for each family of processors that the build asks after.
 */
export function translatedHosts(text: string): Translation[] {
  return buildsOf(text).flatMap((build) => {
    const translation = lazy(() => translated(build));
    const asksFor = (extension: string): boolean =>
      build.pieces.some(({ text }) => text.includes(`__builtin_cpu_supports("${extension}")`));
    const where = `where #if finds ${[...build.facts].join(" and ") || "nothing defined"}`;
    return FAMILIES.flatMap((added, i): Translation[] => {
      if (i > 0 && !added.some(asksFor)) return [];
      const host = lazy(() => translation()(FAMILIES.slice(0, i + 1).flat()));
      return [[i > 0 ? `${where}, on a processor with ${added[0]}` : where, host]];
    });
  });
}

/** Whether the header has only C that is known here, as it may not once it has been edited. */
export function isTranslatable(text: string): boolean {
  return unlessFault(() => translatedHosts(text)[0]![1]()) !== undefined;
}

/** What is left to translate beside a compiler, which takes one branch of each #if, and one path. */
export function hostsBesideCompiler(text: string): Translation[] {
  const all = unlessFault(() => translatedHosts(text)) ?? [];
  return all.length > 1 && unlessFault(all[0]![1]) ? all : [];
}

function unlessFault<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof Fault) return undefined;
    throw error;
  }
}

/** Gives the host for a processor with some extensions. */
function translated(build: Build): (extensions: readonly string[]) => Host {
  const reader = new Reader(preprocess(build.pieces));
  const code = new Statements(reader).file();
  const globals = [...reader.globals()].map(([name, { js }]) => `["${name}", ${js}]`);
  const structs = [...reader.typedefs]
    .filter(([, { kind }]) => kind === "struct")
    .map(([name, type]) => `["${name}", () => (${blank(type)})]`);
  const script = `"use strict"; const { fround } = Math;\n${code}\nreturn new Map([${[...globals, ...structs]}]);`;
  const load = new Function(...Object.keys(RUNTIME), "extensions", script);
  return (extensions) => hostOf(load(...Object.values(RUNTIME), extensions), reader);
}

function hostOf(declared: ReadonlyMap<string, unknown>, reader: Reader): Host {
  const get = <T>(name: string): T => {
    if (!declared.has(name)) throw new Fault(`the file does not declare ${name}`);
    return declared.get(name) as T;
  };

  return {
    read: (name) => get<Slots>(name),
    run(struct, calls) {
      const self = struct && get<Callable>(struct)();
      return calls.flatMap(({ name, args }) => {
        const [callee, { type }] = [get<Callable>(name), reader.globals().get(name)!];
        const takes = type.kind === "function" ? type.takes : [];
        if (takes.length !== args.length || !args.every((arg, i) => suits(arg, takes[i]!)))
          throw new Fault(`${name} does not take the arguments that it should`);
        const returned = callee(
          ...args.flatMap((arg) =>
            typeof arg === "number" ? [arg] : [arg === SELF ? self : arg, 0],
          ),
        );
        return returned === undefined ? [] : Number(returned);
      });
    },
  };
}

function suits(arg: unknown, type: CType): boolean {
  if (typeof arg === "number" || type.kind !== "pointer")
    return typeof arg === "number" && isNumericType(type);
  if (arg === SELF) return type.to.kind === "struct";
  return isNumericType(type.to) && (arg as object).constructor.name === arrayName(type.to);
}
