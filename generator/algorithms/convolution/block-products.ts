import { chunk, columnsOf, times } from "../../arrays.ts";
import type { Graph } from "../../graph/graph.ts";
import { separate } from "../../graph/prepared.ts";
import { keyOf } from "../../model/problem.ts";
import { Index } from "../../program/affine.ts";
import { timeOf } from "../../program/price.ts";
import {
  add,
  planes,
  slice,
  type Element,
  type Signal,
  type Sink,
  type Source,
} from "../../program/signals.ts";
import { repeat, sweep, type Codelet, type Stage } from "../../program/stages.ts";
import { wrapper } from "../compose.ts";
import { tidied } from "../forms/catalogue.ts";
import { productsOf, weighed, type Form } from "../forms/form.ts";
import type { Convolver } from "./convolvers.ts";
import { polynomialProduct, whole } from "./problems.ts";
import { isAhead, type Setting } from "./setting.ts";

// The loops of a long exact product, each over a shorter one. block-forms.ts chooses among them.

/** The whole product of n terms by m. Unless the filter is known ahead, u is h itself. */
type Product = Pick<Convolver, "size" | "prepare" | "apply">;

/** A way to a product, whose lengths may be more than were asked for. */
export interface Nesting {
  readonly n: number;
  readonly m: number;
  readonly time: number;
  readonly steps: readonly string[];
  make(): Product;
}

/** Stands for the inner products while the work around them is priced. */
const NO_PRODUCT: Product = { size: 0, prepare: () => [], apply: () => [] };

/** The time of `count` inner products, and of the stages that `around` puts about them. */
function timeAround(
  setting: Setting,
  around: (setting: Setting, product: Product) => Product,
  count: number,
  inner: Nesting,
): number {
  const { planner, parts, square } = setting;
  const [x, u, y] = ["x", "u", "y"].map((name) => planes(name, 0, parts));
  const outer = around({ ...setting, planner: planner.draft() }, NO_PRODUCT);
  return (
    count * inner.time +
    timeOf(outer.apply(x!.get, square ? undefined : u!.get, y!.set), planner.machine)
  );
}

export function leaf(setting: Setting, n: number, m: number): Product {
  const { planner, parts, square, complex = false } = setting;
  const prepared = isAhead(setting);
  const general = polynomialProduct(whole(n, m, { complex, prepared }));
  const squared = wrapper(general.name, `${keyOf(general)} squared`, [parts * n, general.outputs], {
    formula: "h = x",
    run: (_g, v, solve) => solve(general, [...v, ...v]),
  });
  // So few terms do not repay a division, so big integers too get the code of a ring.
  const graph = planner.codelet(square ? squared : general, { type: "ring" });
  const { prepare, apply = graph } = prepared ? separate(graph, parts * m) : {};
  const size = prepare?.outputs.length ?? m;
  const run = (of: Graph, y: Sink, width: number, ...inputs: [Source, number][]): Stage[] =>
    sweep("product", [], (g) => {
      const values = inputs.flatMap(([x, length]) => times(length, (i) => x(g, Index.of(i))));
      chunk(g.inline(of, values.flat()), width).forEach((z, k) => y(g, Index.of(k), z));
    });
  return {
    size,
    prepare: (h, u) => run(prepare!, u, 1, [h, m]),
    apply: (x, u, y) =>
      u ? run(apply, y, parts, [x, n], [u, size]) : run(apply, y, parts, [x, n]),
  };
}

/** A form whose terms are blocks, and whose products are `inner`. */
export function onBlocks(setting: Setting, form: Form, inner: Nesting): Nesting {
  const [b, rank, ahead] = [inner.n, productsOf(form), isAhead(setting)];
  const [n, m, span] = [form.left.inputs * b, form.right.inputs * b, 2 * b - 1];
  const right = weighed(form.right, form);

  const around = (setting: Setting, product: Product): Product => {
    const buffer = (name: string, each: number): Signal =>
      planes(`${name}${rank}x${b}`, rank * each, setting.parts);
    const [X, H, P] = [buffer("left", b), buffer("right", b), buffer("products", span)];
    const evaluated = (graph: Graph, x: Source, to: Sink): Stage[] =>
      sweep("evaluate", [b], (g, i) =>
        across(g, graph, slice(x, i, b)).forEach((z, r) => to(g, i.plus(r * b), z)),
      );
    const filterOf = (u: Source, r: Index): Source =>
      ahead ? slice(u, r.times(product.size)) : slice(H.get, r.times(b));
    return {
      size: rank * product.size,
      prepare: (h, u) => [
        ...evaluated(right, h, H.set),
        ...repeat(rank, (r) =>
          product.prepare(slice(H.get, r.times(b)), slice(u, r.times(product.size))),
        ),
      ],
      apply: (x, u, y) => [
        ...evaluated(form.left, x, X.set),
        ...(u && !ahead ? evaluated(right, u, H.set) : []),
        ...repeat(rank, (r) =>
          product.apply(slice(X.get, r.times(b)), u && filterOf(u, r), slice(P.set, r.times(span))),
        ),
        ...interpolated(setting, form.output, b, P.get, y),
      ],
    };
  };
  return {
    n,
    m,
    time: timeAround(setting, around, rank, inner),
    steps: [`${rank} products of blocks of ${b}`, ...inner.steps],
    make: () => around(setting, inner.make()),
  };
}

/** The high half of each block of the result falls on the low half of the next. */
function interpolated(setting: Setting, graph: Graph, b: number, P: Source, y: Sink): Stage[] {
  const at = (g: Codelet, i: Index): Element[] => across(g, graph, slice(P, i, 2 * b - 1));
  const halves = sweep("interpolate", [b - 1], (g, i) => {
    const [low, high] = [at(g, i), at(g, i.plus(b))];
    for (let t = 0; t <= low.length; t++)
      y(g, i.plus(t * b), add(g, low[t] ?? [0], high[t - 1] ?? [0]));
  });
  // The two halves share some sums, which the optimiser may find where no division must stay exact.
  const policy =
    setting.type === "ring" && !setting.planner.isDraft && setting.planner.policy("ring");
  return [
    ...halves.map((each) => (policy ? { ...each, graph: tidied(each.graph, policy) } : each)),
    ...sweep("middle", [], (g) =>
      at(g, Index.of(b - 1)).forEach((z, t) => y(g, Index.of(t * b + b - 1), z)),
    ),
  ];
}

/** A linear graph on the first elements of x, a part at a time. */
function across(g: Codelet, graph: Graph, x: Source): Element[] {
  const parts = columnsOf(times(graph.inputs, (t) => x(g, Index.of(t))));
  return columnsOf(parts.map((part) => g.inline(graph, part)));
}

/** Overlap-add, for an x that is far longer than h. */
export function inPieces(setting: Setting, length: number, inner: Nesting): Nesting {
  const [{ n, m }, pieces] = [inner, Math.ceil(length / inner.n)];
  const around = (setting: Setting, product: Product): Product => {
    const span = n + m - 1;
    const P = planes(`pieces${n}`, pieces * span, setting.parts);
    const kept = (y: Sink, first: number, count: number, from: number, to: number): Stage[] =>
      sweep("keep", [count, to - from], (g, p, i) =>
        y(
          g,
          p.plus(first).times(n).plus(i).plus(from),
          P.get(g, p.plus(first).times(span).plus(i).plus(from)),
        ),
      );
    return {
      ...product,
      apply: (x, u, y) => [
        ...repeat(pieces, (p) =>
          product.apply(slice(x, p.times(n)), u, slice(P.set, p.times(span))),
        ),
        ...kept(y, 0, 1, 0, m - 1),
        ...kept(y, 0, pieces, m - 1, n),
        ...kept(y, pieces - 1, 1, n, span),
        ...sweep("overlap", [pieces - 1, m - 1], (g, p, i) => {
          const tail = p.times(span).plus(i).plus(n);
          y(g, p.times(n).plus(i).plus(n), add(g, P.get(g, tail), P.get(g, tail.plus(m - 1))));
        }),
      ],
    };
  };
  const steps = [`${pieces} pieces of ${n}`, ...inner.steps];
  return {
    n: pieces * n,
    m,
    time: timeAround(setting, around, pieces, inner),
    steps,
    make: () => around(setting, inner.make()),
  };
}
