import { KINDS } from "../kinds/index.ts";
import type { Kind } from "../kinds/kind.ts";
import type { OptionName } from "../model/request.ts";
import { DEFAULT_NAMES } from "./defaults.ts";
import { choicesOf, type Option, OPTION_NAMES, OPTIONS } from "./options.ts";

type Schema = Readonly<Record<string, unknown>>;

/** The JSON Schema of gen.config.json, for editors. */
export function configSchema(): Schema {
  const size = { type: ["integer", "string"], minimum: 1 };
  const text = { type: "string" };
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "kernelsmith configuration",
    type: "object",
    required: ["out", "kernels"],
    additionalProperties: false,
    properties: {
      $schema: { type: "string" },
      out: { type: "string", description: "the folder of the kernels, relative to this file" },
      defaults: {
        type: "object",
        description: "options for every kernel that takes them",
        additionalProperties: false,
        properties: optionSchemas(DEFAULT_NAMES, valueSchema),
      },
      banner: {
        description: "a comment, such as a licence, to stand under each file's header",
        anyOf: [text, { type: "array", items: text }],
      },
      wat: { type: "boolean", description: "false to skip the readable text of WebAssembly" },
      kernels: {
        type: "array",
        items: {
          type: "object",
          required: ["kind"],
          additionalProperties: false,
          properties: {
            kind: { enum: KINDS.map(({ name }) => name) },
            sizes: {
              description: 'such as 8, "2,3,4", "2..16" or "8x8"',
              anyOf: [size, { type: "array", items: size }],
            },
            files: {
              description: "the input of matrix or form",
              anyOf: [text, { type: "array", items: text }],
            },
            // null turns a default off.
            ...optionSchemas(OPTION_NAMES, (option) => ({
              anyOf: [valueSchema(option), { type: "null" }],
            })),
          },
          allOf: KINDS.map(kindSchema),
        },
      },
    },
  };
}

function optionSchemas(names: readonly OptionName[], schemaOf: (option: Option) => Schema): Schema {
  return Object.fromEntries(
    names.map((name) => [name, { description: OPTIONS[name].help, ...schemaOf(OPTIONS[name]) }]),
  );
}

function kindSchema(kind: Kind): Schema {
  const own = (["method", "type", "layout"] as const).map((name) => [
    name,
    { enum: [...choicesOf(name, kind)!, null] },
  ]);
  return {
    if: { properties: { kind: { const: kind.name } } },
    then: {
      propertyNames: { enum: ["kind", kind.files ? "files" : "sizes", ...new Set(kind.options)] },
      properties: Object.fromEntries(own),
    },
  };
}

function valueSchema(option: Option): Schema {
  if (option.type === "choice") return { enum: option.choices };
  if (option.type === "count") {
    const power = "^\\d+(\\^\\d+)?$";
    return {
      type: ["integer", "string"],
      minimum: option.least,
      maximum: option.most,
      pattern: power,
    };
  }
  const types = {
    switch: "boolean",
    integer: ["integer", "string"],
    expression: ["number", "string"],
    shape: ["integer", "string"],
    list: ["string", "number", "array"],
    numbers: ["string", "number", "array"],
    file: "string",
    word: "string",
  };
  return { type: types[option.type] };
}
