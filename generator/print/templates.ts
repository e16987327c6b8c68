import { remember } from "../arrays.ts";
import { packagedText } from "../host/index.ts";

/** One top-level declaration of a file in templates/, with its comment. */
interface Declaration {
  readonly text: string;
  /** The declarations that it uses, by file and name. */
  readonly needs: readonly (readonly [file: string, name: string])[];
}

/** Templates are formatted, so a blank line and then no indent always starts a declaration. */
const BETWEEN = /\n\n(?=\S)/;
const COMMENT = /\/\*[^]*?\*\/|\/\/.*/g;
const NAME =
  /^(?:export )?(?:function|const|let|type|interface|class) (\w+)|^(?:static|#define)[^(=]*?(\w+) ?[(=[]/m;
const IMPORT = /^import (?:type )?\{([^}]*)\} from "\.\/(.*)";/gm;

const files = new Map<string, Map<string, Declaration>>();

function declarationsIn(file: string): Map<string, Declaration> {
  return remember(files, file, () => {
    const source = packagedText(`templates/${file}`);
    const homes = new Map<string, string>();
    for (const [, names, from] of source.matchAll(IMPORT))
      for (const name of names!.match(/\w+/g)!) if (name !== "type") homes.set(name, from!);
    const named = source.split(BETWEEN).flatMap((text) => {
      const [, script, c] = NAME.exec(text.replace(COMMENT, "")) ?? [];
      return (script ?? c) ? [[(script ?? c)!, text.trim().replace(/^export /m, "")] as const] : [];
    });
    for (const [name] of named) homes.set(name, file);
    return new Map(
      named.map(([name, text]) => {
        const words = [...new Set(text.replace(COMMENT, "").match(/(?<!\w|[^.]\.)\w+/g))];
        const needs = words
          .filter((word) => word !== name && homes.has(word))
          .map((word) => [homes.get(word)!, word] as const);
        return [name, { text, needs }];
      }),
    );
  });
}

/** The declarations from templates/ that one emitted file needs. */
export class Helpers {
  private readonly texts = new Map<string, string>();

  /** Notes that the file uses a declaration, and so all that this uses. Gives its name. */
  use(file: string, name: string): string {
    if (this.texts.has(name)) return name;
    const { text, needs } = declarationOf(file, name);
    this.texts.set(name, "");
    for (const need of needs) this.use(...need);
    this.texts.delete(name);
    this.texts.set(name, text);
    return name;
  }

  /** By name, each after those that it uses. */
  declarations(): ReadonlyMap<string, string> {
    return this.texts;
  }
}

/** The names of a template function's parameters. */
export function parametersOf(file: string, name: string): string[] {
  const code = declarationOf(file, name).text.replace(COMMENT, "");
  const list = code.slice(code.indexOf("(") + 1, code.indexOf(")")).replace(/\[[^\]]*\]/g, "");
  return list.split(",").flatMap((parameter) => /(\w+)\s*(?::|$)/.exec(parameter)?.[1] ?? []);
}

function declarationOf(file: string, name: string): Declaration {
  const declaration = declarationsIn(file).get(name);
  if (!declaration) throw new Error(`templates/${file} does not declare ${name}`);
  return declaration;
}
