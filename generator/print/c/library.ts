import { lazy } from "../../arrays.ts";
import { packagedNames, packagedText } from "../../host/index.ts";

const FOLDER = "templates/c";
const COMMENT = /\/\*[^]*?\*\/|\/\/.*/g;
const NAME = /^(?:static [^(=]*?(?=\w+[([])|#define )(\w+)/m;

/** Every declaration of templates/c/, by name. A blank line and then no indent starts one. */
const templates = lazy(() => {
  const texts = packagedNames(FOLDER).flatMap((file) =>
    packagedText(`${FOLDER}/${file}`).split(/\n\n(?=\S)/),
  );
  return new Map(
    texts.flatMap((text) => {
      const name = NAME.exec(text.replace(COMMENT, ""))?.[1];
      return name ? [[name, text.trim()] as const] : [];
    }),
  );
});

/**
 * What one header takes from templates/c/. A macro's name starts with KS_, whatever the kernel.
 * A function gets the kernel's name as a prefix, and its element type for `element`.
 */
export class Library {
  /** Each after those that it uses. */
  readonly shared = new Map<string, string>();
  readonly functions = new Map<string, string>();

  constructor(
    private readonly kernel: string,
    private readonly element: string,
  ) {}

  /** Notes that the header uses a template, and so all that this uses. Gives what to call it. */
  use(name: string): string {
    const isMacro = name.startsWith("KS_");
    const called = isMacro ? name : `${this.kernel}_${name}`;
    if (this.shared.has(name) || this.functions.has(name)) return called;
    const text = templateOf(name).replace(/\/\*[^]*?\*\/|\/\/.*|\w+/g, (word) => {
      if (word === name) return called;
      if (word === "element") return this.element;
      return templates().has(word) ? this.use(word) : word;
    });
    if (isMacro) this.shared.set(name, text);
    else this.functions.set(name, text);
    return called;
  }

  /** Defines a macro, or declares a type that only the first header to need it should declare. */
  share(name: string, declaration: string): string {
    const guard = name.toUpperCase();
    const once = `#ifndef ${guard}\n#define ${guard}\n${declaration}\n#endif`;
    this.shared.set(name, name.startsWith("KS_") ? declaration : once);
    return name;
  }

  /**
   * These sections, after the macros and types that they use. The macros hold only that far, since
   * another path, or a header of another release, may give the same name another meaning.
   */
  around(sections: readonly string[]): string[] {
    const macros = [...this.shared.keys()].filter((name) => name.startsWith("KS_"));
    const undo = macros.length > 0 ? [macros.map((name) => `#undef ${name}`).join("\n")] : [];
    return [...undo, ...this.shared.values(), ...sections, ...undo];
  }
}

export function hasTemplate(name: string): boolean {
  return templates().has(name);
}

/** The names of a template function's parameters. */
export function parameterNames(name: string): string[] {
  const [, list] = /\(([^)]*)\)/.exec(templateOf(name).replace(COMMENT, ""))!;
  return list!.split(",").map((parameter) => /\w+\s*$/.exec(parameter)![0].trim());
}

function templateOf(name: string): string {
  const text = templates().get(name);
  if (!text) throw new Error(`templates/c/ does not declare ${name}`);
  return text;
}
