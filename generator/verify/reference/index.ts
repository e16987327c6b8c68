import { Complex } from "../../algebra/complex.ts";
import { expand } from "../../algebra/matrix.ts";
import type { Definition, Repeated, Spiral } from "../../model/definition.ts";
import { convolution } from "./convolution.ts";
import {
  indices,
  pickFrom,
  type List,
  type Numbers,
  type Operator,
  type Vector,
} from "./vector.ts";

/** Gives every output of a definition, from the values of the routine's inputs. */
export type Reference<T> = (inputs: readonly Vector<T>[]) => Vector<T>;

export function referenceOf<T>(definition: Definition, numbers: Numbers<T>): Reference<T> {
  const after = (inner: Definition, operator: Operator<T>): Reference<T> => {
    const of = referenceOf(inner, numbers);
    return (inputs) => operator(of(inputs));
  };
  const always =
    (values: Vector<T>): Reference<T> =>
    () =>
      values;
  switch (definition.type) {
    case "input":
      return (inputs) => inputs[definition.port]!;
    case "constants":
      return always(numbers.constants(definition.values));
    case "powers":
      return always(numbers.progression(definition, definition.length));
    case "picked": {
      const from = indices(definition.length, definition.from);
      return after(definition.of, (x) => pickFrom(x, from, numbers));
    }
    case "joined": {
      const parts = definition.parts.map((part) => referenceOf(part, numbers));
      return (inputs) =>
        joined(
          parts.map((part) => part(inputs)),
          numbers,
        );
    }
    case "repeated":
      return repeated(definition, numbers);
    case "products": {
      const left = referenceOf(definition.left, numbers);
      const right = referenceOf(definition.right, numbers);
      return (inputs) => numbers.multiply(left(inputs), right(inputs));
    }
    case "matrix":
      return after(definition.of, numbers.matrix(expand(definition.matrix)));
    case "waves":
      return after(definition.of, numbers.waves(definition.axes));
    case "spiral":
      return after(definition.of, numbers.spiral(definition) ?? bluestein(definition, numbers));
    case "convolution": {
      const [filter, h] = [convolution(definition, numbers), referenceOf(definition.h, numbers)];
      if (definition.h.type === "constants") return after(definition.x, filter(h([])));
      const x = referenceOf(definition.x, numbers);
      return (inputs) => filter(h(inputs))(x(inputs));
    }
  }
}

function repeated<T>({ of, count, order }: Repeated, numbers: Numbers<T>): Reference<T> {
  const each = referenceOf(of, numbers);
  return ([x, ...others]) => {
    const n = x!.re.length / count;
    const results = Array.from({ length: count }, (_, c) => {
      const own = indices(n, (j) => (order === "interleaved" ? j * count + c : c * n + j));
      return each([pickFrom(x!, own, numbers), ...others]);
    });
    const [y, m] = [joined(results, numbers), results[0]!.re.length];
    if (order !== "interleaved") return y;
    return pickFrom(
      y,
      indices(m * count, (k) => (k % count) * m + Math.floor(k / count)),
      numbers,
    );
  };
}

function joined<T>(parts: readonly Vector<T>[], numbers: Numbers<T>): Vector<T> {
  const length = parts.reduce((sum, { re }) => sum + re.length, 0);
  const join = (name: "re" | "im"): List<T> => {
    const all = numbers.zeros(length);
    let start = 0;
    for (const { re, [name]: values = [] } of parts) {
      for (let j = 0; j < values.length; j++) all[start + j] = values[j]!;
      start += re.length;
    }
    return all;
  };
  return { re: join("re"), im: parts.some(({ im }) => im) ? join("im") : undefined };
}

/** With T(d) = d(d + 1)/2, jk = T(j − 1) + T(k) − T(k − j), which needs no square root of the ratio. */
function bluestein<T>({ inputs, outputs, first, ratio }: Spiral, numbers: Numbers<T>): Operator<T> {
  const chirp = (start: Complex, growth: Complex, length: number): Vector<T> =>
    numbers.progression({ first: Complex.ONE, ratio: start, growth }, length);
  const [before, after] = [chirp(first, ratio, inputs), chirp(ratio, ratio, outputs)];
  const opposite = pickFrom(
    chirp(ratio.inverse(), ratio.inverse(), Math.max(inputs, outputs)),
    // T(−d) = T(d − 1).
    indices(inputs + outputs - 1, (at) => (at < inputs - 1 ? inputs - 2 - at : at - inputs + 1)),
    numbers,
  );
  return (x) =>
    numbers.multiply(numbers.slide(numbers.multiply(x, before), outputs)(opposite), after);
}
