import { host } from "../../../host/index.ts";
import { C_COMMENTS, DECIMAL, HEX, STRINGS, type Dialect } from "../language.ts";

/** JavaScript and TypeScript. */
export const javascript: Dialect = {
  name: "JavaScript",
  grammar: () => host.library("@lezer/javascript").parser.configure({ dialect: "ts" }),
  comments: new RegExp(`${C_COMMENTS}|${STRINGS}|\`[^\`]*\`|^#![^\\n]*`, "g"),
  harmless:
    /^(?:import\b[^]*|(?:export(?: default)?|module\.exports *=)[\w\s,{}$]*|console\.log\([\w$]*\))$/,
  lists: "[",
  inner: "nest",
  scales: "nothing",
  number: new RegExp(`(${HEX}|0o[0-7]+|${DECIMAL})()n?`, "y"),
  powers: { "**": "right" },
  wraps: true,
  // Node prints a typed array as Float32Array(3) [ 1, 2, 1 ].
  cast: /(\w+Array)\(\d+\) *(?=\[)|new +/y,
  trailer: /(?:as|satisfies) +(?:const|(?:readonly )?number(?:\[\])+)/y,
  constants: { PI: "pi", E: "e", SQRT2: "sqrt(2)", SQRT1_2: "sqrt(1/2)", LN2: "log(2)" },
  plainName: (name) =>
    name
      .replace(/^Math\./, "")
      .replace(/^(?:Object\.freeze|Array\.from)$/, "array")
      .replace(/^(?:Big)?((?:Float|Int|Uint)\d+)Array(?:\.from|\.of)?$/, (_, type: string) =>
        type.toLowerCase(),
      ),
};
