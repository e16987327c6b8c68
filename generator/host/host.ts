import type { MathJsInstance } from "mathjs";
import type { Options as Style } from "prettier";

/** Packages that are slow to load and that few requests need, by the name to `require`. */
export interface Libraries {
  /** Its single-file build loads nine times faster than its modules. */
  "mathjs/lib/browser/math.js": MathJsInstance;
  "ts-morph": typeof import("ts-morph");
  "@lezer/cpp": typeof import("@lezer/cpp");
  "@lezer/javascript": typeof import("@lezer/javascript");
  "@lezer/python": typeof import("@lezer/python");
  "@lezer/rust": typeof import("@lezer/rust");
}

/** As in Node's `path`. */
export interface Paths {
  readonly sep: string;
  basename(path: string, extension?: string): string;
  dirname(path: string): string;
  extname(path: string): string;
  isAbsolute(path: string): boolean;
  join(...parts: string[]): string;
  resolve(...parts: string[]): string;
  readonly posix: { normalize(path: string): string };
}

/** All that the generator takes from where it runs: Node, or a Worker in a browser. */
export interface Host {
  readonly path: Paths;
  /** The package's own folder, which holds templates/, spec/forms/ and spec/records.csv. */
  readonly root: string;
  exists(path: string): boolean;
  /** The names in a folder, sorted. */
  list(folder: string): string[];
  /** Undefined if the file has over `mostBytes`. What it throws has a `code`, such as ENOENT. */
  read(path: string, mostBytes: number): Uint8Array | undefined;

  /** Of the text in UTF-8, in hexadecimal. */
  sha256(text: string): string;
  /** Loads a package on first use. */
  library<Name extends keyof Libraries>(name: Name): Libraries[Name];
  /** A way to evaluate JavaScript that sees only the language, WebAssembly and `globals`. */
  evaluator(globals?: object): (expression: string) => unknown;
  /** Switches on WebAssembly's relaxed SIMD, where it is behind a flag. */
  allowRelaxedSimd(): void;

  /** Prettier's `format`, with the parser babel or babel-ts. */
  format(source: string, style: Style): Promise<string>;
  /** The Prettier options for a path. It has none if one of `ignoreFiles` lists it. */
  styleAt(path: string, ignoreFiles: string[]): Promise<Style>;
}
