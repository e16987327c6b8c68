import type { Complex } from "../../algebra/complex.ts";
import { chunk } from "../../arrays.ts";
import type { Convolution, Span } from "../../model/definition.ts";
import type { Recipe } from "../../model/loops.ts";
import { keyOf, type Problem } from "../../model/problem.ts";
import { conjugate, reading, slice, type Source } from "../../program/signals.ts";
import { wrapper } from "../compose.ts";
import { bounded } from "./bounded.ts";
import { aliased } from "./fold.ts";
import { imageConvolver } from "./image.ts";
import { boundedConvolver, linearConvolver, wrappedConvolver } from "./loops.ts";
import type { LowRank } from "./low-rank.ts";
import { splitAt } from "./operands.ts";
import { planar } from "./planar.ts";
import { ONE_ROW, type Image } from "./plane.ts";
import { linear, wrapped, type Operands } from "./problems.ts";
import { recipeOf } from "./recipe.ts";
import type { Setting } from "./setting.ts";

/** A convolution of x with h, in straight-line code and in loops. */
export interface Algorithms {
  problem(operands: Operands, method?: string): Problem;
  recipe(setting: Setting, factors?: LowRank): Recipe;
}

export type Geometry = Omit<Convolution, "type" | "x" | "h">;

export function imageOf({ axes, boundary }: Geometry): Image {
  return { down: axes.at(-2) ?? ONE_ROW, across: axes.at(-1)!, boundary };
}

/** In one dimension or two, with any boundary. */
export function linearAlgorithms(shape: Geometry): Algorithms {
  const [{ axes, boundary }, image] = [shape, imageOf(shape)];
  const { down, across } = image;
  const [m, outputs] = [down.m * across.m, down.outputs * across.outputs];
  return {
    problem(operands, method) {
      const plain =
        axes.length > 1 ? planar(image, operands, method) : bounded(across, boundary, operands);
      return shape.correlates ? correlated(plain, m, operands.complex) : plain;
    },
    recipe(asked, factors) {
      const isOneRow = axes.length === 1 && !asked.channels;
      const isLine = isOneRow && boundary === "fill";
      const squares = isLine && asked.square && !shape.correlates;
      const setting = { ...asked, square: squares };
      const [first, kept] = isLine ? trimmed(across) : [0, across];
      const filter = (h: Source): Source => slice(shape.correlates ? reversed(h, m) : h, first);
      const convolver = isLine
        ? linearConvolver(setting, { ...kept, count: outputs })
        : isOneRow
          ? boundedConvolver(setting, image)
          : imageConvolver(setting, image, factors);
      const mayOverwriteH = outputs === m && !setting.planner.machine.ownMemory;
      return recipeOf(setting, convolver, { filter, squares, mayOverwriteH });
    },
  };
}

/** The product modulo zⁿ − α. */
export function wrappedAlgorithms(n: number, alpha: Complex): Algorithms {
  return {
    problem(operands, method) {
      const spec = { ...operands, n, alpha };
      const plain = wrapped(spec);
      if (!method) return plain;
      // A method with no form for this α can still be forced: on the linear product, then folded.
      return {
        ...plain,
        key: `${keyOf(plain)} by any method`,
        steps: (context) => [...plain.steps(context), aliased(spec, linear)],
      };
    },
    recipe: (setting) =>
      recipeOf(setting, wrappedConvolver(setting, n, alpha), {
        squares: setting.square,
        mayOverwriteH: !setting.planner.machine.ownMemory,
      }),
  };
}

/** The first tap that meets x at some output, and the span of those that do. */
function trimmed(span: Span): [first: number, kept: Span] {
  const { n, m, from, outputs } = span;
  const first = Math.max(0, from - n + 1);
  return [first, { n, m: Math.min(m, from + outputs) - first, from: from - first, outputs }];
}

function reversed(h: Source, m: number): Source {
  return reading(slice(h, m - 1, -1), (g, z) => (z.length === 1 ? z : conjugate(g, z)));
}

function correlated(convolution: Problem, m: number, complex: boolean): Problem {
  const { name, inputs, outputs, known } = convolution;
  const parts = complex ? 2 : 1;
  const problem = wrapper(name, `${keyOf(convolution)} correlated`, [inputs, outputs], {
    formula: complex ? "h reversed and conjugated" : "h reversed",
    run(g, v, solve) {
      const [x, h] = splitAt(v, inputs - parts * m);
      const taps = chunk(h, parts).flatMap((_, i, all) =>
        complex ? conjugate(g, all.at(-1 - i)!) : all.at(-1 - i)!,
      );
      return solve(convolution, [...x, ...taps]);
    },
  });
  return { ...problem, known };
}
