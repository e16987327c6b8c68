import { lazy } from "../arrays.ts";
import type { Kernel } from "../model/kernel.ts";
import type { Job, Lang } from "../model/request.ts";
import { cRunner, type Compiler } from "./c/runner.ts";
import { hostsBesideCompiler, translatedHosts } from "./c/translated.ts";
import { load } from "./javascript/load.ts";
import { javaScriptRunner } from "./javascript/runner.ts";
import { matlabRunner } from "./matlab/runner.ts";
import type { Runner } from "./runner.ts";

/** The final text of a module. */
export interface FinalText {
  /** By name, the main file first. */
  readonly files: ReadonlyMap<string, string>;
  /** Whether the first release wrote it. */
  readonly released: boolean;
  /** What compiles C. Without one, it is translated into JavaScript. */
  readonly compiler?: Compiler;
}

/** Loads a module once, and gives a runner for each kernel in it. */
export type Loader = (job: Job, code: FinalText) => (kernel: Kernel) => Runner;

const javaScript: Loader = (job, { files, released }) => {
  const [text] = files.values();
  // It is loaded on first use, so that whatever it throws is a verdict.
  const exports = lazy(() => load(text!, job, released));
  return (kernel) => javaScriptRunner(exports, kernel, released);
};

const c: Loader = (job, { files, compiler }) => {
  const [text] = [...files.values()] as [string];
  const translated = lazy(() => translatedHosts(text));
  const others = lazy(() => (compiler ? hostsBesideCompiler(text) : translated().slice(1)));
  return (kernel) => {
    const first = compiler ? lazy(() => compiler(text, kernel, job)) : () => translated()[0]![1]();
    return {
      ...cRunner(first, text, kernel),
      otherBuilds: () => others().map(([where, host]) => [where, cRunner(host, text, kernel)]),
    };
  };
};

const LOADERS: Readonly<Record<Lang, Loader>> = {
  ts: javaScript,
  js: javaScript,
  mjs: javaScript,
  cjs: javaScript,
  c,
  matlab:
    (_job, { files }) =>
    () =>
      matlabRunner(files),
};

export const runnersOf: Loader = (job, code) => LOADERS[job.lang ?? "ts"](job, code);
