import { host } from "../../../host/index.ts";
import { C_COMMENTS, DECIMAL, type Dialect, HEX } from "../language.ts";

export const rust: Dialect = {
  name: "Rust",
  grammar: () => host.library("@lezer/rust").parser,
  comments: new RegExp(`${C_COMMENTS}|"(?:[^"\\\\\\n]|\\\\.){0,2000}"`, "g"),
  declaration(text) {
    const [, words = "", name, type = ""] = /^([^:]*?)(\w+)\s*(?::([^]*))?$/.exec(text) ?? [];
    const sizes = [...type.matchAll(/;([^\]]*)\]/g)].map(([, size]) => size!).reverse();
    const isConstant = /\b(?:let|const|static) +$/.test(words);
    return name ? { name, type: type.replace(/;[^\]]*/g, ""), sizes, isConstant } : undefined;
  },
  lists: "[",
  inner: "nest",
  scales: "arrays",
  number: new RegExp(`(${HEX}|0o[0-7_]+|${DECIMAL})()(?:[fiu](?:8|16|32|64|size))?`, "y"),
  leadingZero: "decimal",
  powers: {},
  dividesWhole: true,
  cast: /&(?:mut )?|(?:vec|array)! */y,
  trailer: /\.(?:to_vec|into)\(\)/y,
  constants: { PI: "pi", TAU: "tau", E: "e", SQRT_2: "sqrt(2)", FRAC_1_SQRT_2: "sqrt(1/2)" },
  plainName: (name) =>
    name
      .replace(/^Complex\d*::new$/, "complex")
      .replace(/^arr[12]$/, "array")
      .replace(/.*consts::/, ""),
};
