import { builtinModules } from "node:module";
import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import ts from "typescript-eslint";

// The folders of generator/, lowest first. Each may import only those before it.
const LAYERS =
  "host algebra graph optimize program model read algorithms kinds request plan lower print verify project explain cli".split(
    " ",
  );

function forbid(files, folders, message) {
  const regex = `^(\\.\\./)+(${folders.join("|")})(/|\\.ts$)`;
  return {
    files,
    rules: { "no-restricted-imports": ["error", { patterns: [{ regex, message }] }] },
  };
}

const above = (folder) => LAYERS.slice(LAYERS.indexOf(folder) + 1);

const layering = [
  ...LAYERS.slice(0, -1).map((folder) =>
    forbid(
      [`generator/${folder}/**`],
      [...above(folder), ...(above(folder).includes("project") ? ["compile", "generate"] : [])],
      "Folders import one way: see LAYERS in eslint.config.js.",
    ),
  ),
  forbid(
    ["generator/verify/**"],
    [
      "graph",
      "optimize",
      "program(?!/ports|/layout)",
      ...above("model").filter((folder) => folder !== "verify"),
      "compile",
      "generate",
    ],
    "The verifier shares no code with what it checks.",
  ),
];

const HOSTED = "The core also runs in a browser. Take what it needs from generator/host/.";

const portable = {
  files: ["generator/**", "playground/{page,worker}/*.{ts,tsx}"],
  ignores: ["generator/{cli,project}/**", "generator/host/node.ts"],
  rules: {
    "no-restricted-syntax": [
      "error",
      {
        selector: `Literal.source[value=/^(?:node:|(?:${builtinModules.filter((name) => /^\w+$/.test(name)).join("|")})\\b(?!-))/]`,
        message: HOSTED,
      },
    ],
    "no-restricted-globals": [
      "error",
      ...Object.keys(globals.node)
        .filter((name) => !(name in globals.worker))
        .map((name) => ({ name, message: HOSTED })),
    ],
  },
};

export default defineConfig(
  { ignores: ["dist", "playground/dist", ".bench", "spec/fixtures"] },
  js.configs.recommended,
  ts.configs.recommended,
  { languageOptions: { globals: globals.node } },
  layering,
  portable,
  {
    files: ["generator/**", "templates/**", "scripts/**/*.ts", "playground/**/*.{ts,tsx}"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
    },
  },
);
