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
import type { Shape } from "../../model/shapes.ts";

type Shapes = ReadonlyMap<string, Shape>;

/** `function y = NAME(x)`, on a vector or a matrix. Complex ones are taken apart, and put together again. */
export function printFunction(entry: FunctionEntry, code: Code, shapes: Shapes): string {
  const { name, inputs, output } = entry.signature;
  if (code.element !== "f64") {
    throw new RequestError(
      `--lang matlab computes in doubles, which cannot hold the products of residues modulo ${code.program.domain.modulus}. Use a modulus below 2^26, or another --lang.`,
    );
  }
  const body = printBody(code.bodies.get(entry.procedure)!, [...inputs, output]);
  const y = output.name;
  const grids = inputs.filter((port) => shapes.has(port.name));
  const shape = grids.length > 0 ? shapes.get(y) : undefined;
  const lines = [
    ...inputs.flatMap((port) => checksOf(port, name, shapes.get(port.name))),
    ...(shape ? [`isGrid = ${grids.map(({ name: x }) => `~isvector(${x})`).join(" || ")};`] : []),
    // Arithmetic in an integer class would saturate.
    ...inputs.map(({ name: x }) => `${x} = ${turned(`double(${x})`, shapes.get(x))};`),
    ...inputs
      .filter(({ complex }) => complex)
      .flatMap(({ name: x }) => [`${x}r = real(${x});`, `${x}i = imag(${x});`]),
    ...(output.complex ? [`${y}r`, `${y}i`] : [y]).map(
      (part) => `${part} = zeros(${output.length}, 1);`,
    ),
    ...body,
    ...(output.complex ? [`${y} = complex(${y}r, ${y}i);`] : []),
    // The sum rounds ties to even, as the other languages do, and the conversion clamps.
    ...(output.element ? [`${y} = uint8(${y} + 2^52 - 2^52);`] : []),
    ...(shape
      ? [
          `if isGrid, ${y} = ${turned(`reshape(${y}, [${[...shape].reverse().join(" ")}])`, shape)}; end`,
        ]
      : []),
  ];
  const head = `${y} = ${name}(${inputs.map((port) => port.name).join(", ")})`;
  return definition(head, helpOf(entry, code, shapes), lines);
}

function checksOf({ name: x, length }: Port, caller: string, shape?: Shape): string[] {
  const count = `if numel(${x}) ~= ${length}, error('${caller}: ${x} has %d values, expected ${length}.', numel(${x})); end`;
  if (!shape) return [count];
  const isOther = `~isvector(${x}) && ~isequal(size(${x}), [${shape.join(" ")}])`;
  return [
    count,
    `if ${isOther}, error('${caller}: ${x} must be ${shape.join("-by-")}, or a vector.'); end`,
  ];
}

/** Reverses an array's axes, since MATLAB stores column by column, and kernels go row by row. */
function turned(array: string, shape?: Shape): string {
  return shape
    ? `permute(${array}, [${shape.map((_, axis) => shape.length - axis).join(" ")}])`
    : array;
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
function helpOf(entry: FunctionEntry, code: Code, shapes: Shapes): string[] {
  const { inputs, output } = entry.signature;
  const vectors = [...inputs, output].map(
    ({ name, length, complex }) =>
      `${name}: ${complex ? "complex " : ""}${(shapes.get(name) ?? [length, 1]).join("-by-")}`,
  );
  const rows = inputs.some(({ name }) => shapes.has(name))
    ? " Each may also be a vector, row by row. Where all inputs are, the result is a column."
    : "";
  return docOf(entry, code).map((paragraph) =>
    paragraph.startsWith(`${inputs[0]!.name}: `)
      ? `${vectors.join("; ")}.${rows} Formulas count from 0, so x[0] is x(1).`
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
