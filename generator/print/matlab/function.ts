import { RequestError } from "../../errors.ts";
import type { Code, Subroutine } from "../../lower/code.ts";
import type { Slot } from "../../program/buffers.ts";
import type { Port } from "../../program/ports.ts";
import type { FunctionEntry } from "../../program/program.ts";
import { inAscii } from "../ascii.ts";
import { namedConstants } from "../constants.ts";
import { comment, docOf, scalesDoc } from "../docs.ts";
import { atom, infix, negated, SIGNS } from "../expression.ts";
import { printStatements, type Syntax } from "../statements.ts";

/** `function y = NAME(x)`, on column vectors. A complex one is taken apart, and put together again. */
export function printFunction(entry: FunctionEntry, code: Code): string {
  const { name, inputs, output } = entry.signature;
  if (code.element !== "f64") {
    throw new RequestError(
      `--lang matlab computes in doubles, which cannot hold the products of residues modulo ${code.program.domain.modulus}. Use a modulus below 2^26, or another --lang.`,
    );
  }
  const body = printBody(code.bodies.get(entry.procedure)!, [...inputs, output]);
  const y = output.name;
  const lines = [
    ...inputs.map(
      ({ name: x, length }) =>
        `if numel(${x}) ~= ${length}, error('${name}: ${x} has %d values, expected ${length}.', numel(${x})); end`,
    ),
    ...inputs
      .filter(({ complex }) => complex)
      .flatMap(({ name: x }) => [`${x}r = real(${x});`, `${x}i = imag(${x});`]),
    ...(output.complex ? [`${y}r`, `${y}i`] : [y]).map(
      (part) => `${part} = zeros(${output.length}, 1);`,
    ),
    ...body,
    ...(output.complex ? [`${y} = complex(${y}r, ${y}i);`] : []),
  ];
  const head = `${y} = ${name}(${inputs.map((port) => port.name).join(", ")})`;
  return definition(head, helpOf(entry, code), lines);
}

export function printScales(entry: FunctionEntry): string {
  const values = entry.scales!.values.map(({ value }) => `  ${value}`);
  const head = `y = ${entry.signature.name}Scales()`;
  return definition(head, scalesDoc(entry), ["y = [", ...values, "];"]);
}

function definition(head: string, help: readonly string[], body: readonly string[]): string {
  const lines = comment(help.map(inAscii)).split("\n").slice(1, -1);
  return [`function ${head}`, ...lines.map((line) => `%${line.slice(2)}`), ...body, "end", ""].join(
    "\n",
  );
}

/** The doc comment of the other languages, but that vectors have no slots. */
function helpOf(entry: FunctionEntry, code: Code): string[] {
  const { inputs, output } = entry.signature;
  const vectors = [...inputs, output].map(
    ({ name, length, complex }) => `${name}: ${complex ? "complex " : ""}${length}-by-1`,
  );
  return docOf(entry, code).map((paragraph) =>
    paragraph.startsWith(`${inputs[0]!.name}: `)
      ? `${vectors.join("; ")}. Formulas count from 0, so x[0] is x(1).`
      : paragraph
          .replace(/(\w+Scales)\[k\] \* y\[k\]/, "$1() .* y")
          .replace(/each input by (\w+Scales)\[j\]/, "x by $1()"),
  );
}

function printBody(subroutine: Subroutine, ports: readonly Port[]): string[] {
  const constants = namedConstants(subroutine);
  const element = ({ buffer: { name }, at: { offset } }: Slot): string =>
    ports.find((port) => port.name === name)!.complex
      ? `${name}${"ri"[offset % 2]}(${(offset >> 1) + 1})`
      : `${name}(${offset + 1})`;

  const syntax: Syntax = {
    value(instruction, [a, b]) {
      if ("slot" in instruction) return atom(element(instruction.slot));
      const { op } = instruction;
      if (op === "constant") {
        const { value } = instruction;
        const size = atom(constants.get(value.abs())?.name ?? String(value.abs().value));
        return value.isNegative ? negated(size) : size;
      }
      if (op === "negate") return negated(a!);
      if (op === "add" || op === "subtract" || op === "multiply") return infix(a!, SIGNS[op], b!);
      throw new Error(`MATLAB has no ${op}`);
    },
    store: ({ slot }, { text }) => `${element(slot)} = ${text};`,
    declare: (name, { text }) => `${name} = ${text};`,
    control({ op }) {
      throw new Error(`straight-line code has no ${op}`);
    },
    repeatsOperands: () => false,
    inputsAreCopies: true,
  };
  return [
    ...[...constants].map(([size, { name, meaning }]) => `${name} = ${size.value}; % ${meaning}`),
    ...printStatements(subroutine.statements, syntax),
  ];
}
