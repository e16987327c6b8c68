import type { Definition } from "./definition.ts";
import type { Routine } from "./kernel.ts";

/** The size of an array along each axis. */
export type Shape = readonly number[];

/** By port: the shapes of those that are more than a vector. Channels lie along the last axis. */
export function shapesOf(routine: Routine): Map<string, Shape> {
  const { count = 1, each = routine } = routine.channels ?? {};
  const given: (Shape | undefined)[] = [];
  const result = shapeOf(each.definition(), given) ?? [each.output.length];
  given[0] = [...(given[0] ?? [each.inputs[0]!.length]), count];
  const ports = [
    ...routine.inputs.map((port, i) => [port, given[i]] as const),
    [routine.output, [...result, count]] as const,
  ];
  return new Map(
    ports.flatMap(([{ name, length }, shape = []]) => {
      // MATLAB drops an array's last sizes where they are 1.
      const size = shape.slice(0, 1 + shape.findLastIndex((n) => n > 1));
      const isWhole = size.reduce((all, n) => all * n, 1) === length;
      return isWhole && size.some((n) => n < length) ? [[name, size]] : [];
    }),
  );
}

/** The shape of a formula's value. `wanted` is what its user takes it for, which an input notes in `given`. */
function shapeOf(
  formula: Definition,
  given: (Shape | undefined)[],
  wanted?: Shape,
): Shape | undefined {
  switch (formula.type) {
    case "input":
      return (given[formula.port] = wanted);
    case "products":
      return [formula.left, formula.right]
        .map((each) => shapeOf(each, given, wanted))
        .find(Boolean);
    case "waves":
      shapeOf(
        formula.of,
        given,
        formula.axes.map(({ inputs }) => inputs),
      );
      return formula.axes.map(({ outputs }) => outputs);
    case "convolution":
      shapeOf(
        formula.h,
        given,
        formula.axes.map(({ m }) => m),
      );
      shapeOf(
        formula.x,
        given,
        formula.axes.map(({ n }) => n),
      );
      return formula.axes.map(({ outputs }) => outputs);
    default:
      return undefined;
  }
}
