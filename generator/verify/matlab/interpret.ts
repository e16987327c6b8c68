import { visible } from "../../messages.ts";
import { Fault } from "../runner.ts";
import { BUILT_IN, matrix, real, type Matrix, type Value } from "./values.ts";

type Variables = Map<string, Value>;
type Expression = (variables: Variables) => Value;

export type MatlabFunction = (...args: Matrix[]) => Matrix;

const FUNCTION = /^function (\w+) = (\w+)\(([\w, ]*)\)$([^]*?)^end$/gm;
const CONDITION = /^if (.*?), (error\(.*|\w+ = .*;) end$/;
const ASSIGNMENT = /^(\w+)(?:\((\d+)\))? = (.*);$/s;

/** The functions of a file, by name. It knows as much of MATLAB as the printer writes. */
export function functionsIn(text: string): Map<string, MatlabFunction> {
  const code = text.replace(/('[^'\n]*')|%.*/g, "$1").replace(/^[ \t]+|[ \t\r]+$/gm, "");
  const stray = code.replace(FUNCTION, "").trim();
  if (stray) unreadable(stray.split("\n")[0]!);
  return new Map(
    [...code.matchAll(FUNCTION)].map(([, result, name, list, body]) => {
      const parameters = list!.match(/\w+/g) ?? [];
      const steps = (body!.match(/.*\[[^\]]*\].*|.+/g) ?? []).map(statement);
      const run: MatlabFunction = (...args) => {
        if (args.length !== parameters.length)
          throw new Fault(`${name} takes ${parameters.length} arguments`);
        const variables: Variables = new Map(parameters.map((each, i) => [each, copied(args[i]!)]));
        for (const step of steps) step(variables);
        return matrix(lookUp(variables, result!));
      };
      return [name!, run];
    }),
  );
}

function statement(line: string): (variables: Variables) => void {
  const [, condition, consequence] = CONDITION.exec(line) ?? [];
  if (condition) {
    const [holds, step] = [expression(condition), statement(consequence!)];
    return (variables) => void (real(holds(variables)) && step(variables));
  }
  if (/^error\('[^']*'[\w(), ]*\);$/.test(line)) {
    return () => {
      throw new Fault("it refuses an input of the right size");
    };
  }
  const [, name, index, source] = ASSIGNMENT.exec(line) ?? unreadable(line);
  const value = expression(source!);
  if (!index) return (variables) => void variables.set(name!, copied(value(variables)));
  return (variables) => {
    const target = matrix(lookUp(variables, name!));
    target.re[position(target, Number(index))] = real(value(variables));
  };
}

const OPERATORS = new Map<string, (a: number, b: number) => number>([
  ["+", (a, b) => a + b],
  ["-", (a, b) => a - b],
  ["*", (a, b) => a * b],
  ["^", (a, b) => a ** b],
  ["~=", (a, b) => Number(a !== b)],
  ["&&", (a, b) => a && b],
  ["||", (a, b) => a || b],
]);

/** From the operators that bind most tightly. */
const LEVELS = [["^"], ["*"], ["+", "-"], ["~="], ["&&"], ["||"]];

function expression(source: string): Expression {
  const tokens = (
    source.match(/\[[^\]]*\]|\d[\d.]*(?:e[-+]?\d+)?|\w+|~=|&&|\|\||\S/g) ?? []
  ).reverse();
  const takes = (token: string): boolean => tokens.at(-1) === token && !!tokens.pop();
  const chain = (signs: string[], operand: () => Expression) => (): Expression => {
    let left = operand();
    while (signs.includes(tokens.at(-1)!)) {
      const [a, operate, b] = [left, OPERATORS.get(tokens.pop()!)!, operand()];
      left = (variables) => {
        const [x, y] = [a(variables), real(b(variables))];
        if (typeof x === "number") return operate(x, y);
        if (x.im) throw new Fault("it computes with a whole complex vector");
        return { ...x, re: x.re.map((each) => operate(each, y)) };
      };
    }
    return left;
  };
  const factor = (): Expression => {
    if (takes("-")) {
      const a = factor();
      return (variables) => -real(a(variables));
    }
    if (takes("~")) {
      const a = factor();
      return (variables) => Number(!real(a(variables)));
    }
    if (tokens.at(-1)?.startsWith("[")) {
      const re = Float64Array.from(tokens.pop()!.slice(1, -1).trim().split(/\s+/), Number);
      return () => ({ re });
    }
    const name = tokens.at(-1) === "(" ? undefined : (tokens.pop() ?? "");
    if (name !== undefined && !/^\w/.test(name)) unreadable(source);
    if (name && /^\d/.test(name)) return () => Number(name);
    if (!takes("(")) return (variables) => lookUp(variables, name!);
    const a = whole();
    const b = takes(",") ? whole() : undefined;
    if (!takes(")")) unreadable(source);
    const call = BUILT_IN.get(name!);
    if (call) return (variables) => call(a(variables), b?.(variables) ?? NaN);
    if (!name) return a;
    return (variables) => {
      const vector = matrix(lookUp(variables, name));
      if (vector.im) throw new Fault(`it takes the complex ${name} for real`);
      return vector.re[position(vector, real(a(variables)))]!;
    };
  };
  const whole = LEVELS.reduce((operand, signs) => chain(signs, operand), factor);
  const result = whole();
  return tokens.length === 0 ? result : unreadable(source);
}

function lookUp(variables: Variables, name: string): Value {
  if (!variables.has(name)) throw new Fault(`it uses ${name}, which has no value`);
  return variables.get(name)!;
}

function position({ re }: Matrix, index: number): number {
  if (index < 1 || index > re.length) throw new Fault(`it uses element ${index} of ${re.length}`);
  return index - 1;
}

function copied<T extends Value>(value: T): T {
  return typeof value === "number" ? value : structuredClone(value);
}

function unreadable(line: string): never {
  throw new Fault(`its MATLAB cannot be read, at: ${visible(line.slice(0, 60))}`);
}
