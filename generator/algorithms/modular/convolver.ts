import type { Planner } from "../../model/loops.ts";
import type { Job } from "../../model/request.ts";
import type { ElementType } from "../../program/ports.ts";
import { planes } from "../../program/signals.ts";
import type { Stage } from "../../program/stages.ts";
import type { Convolver, Window } from "../convolution/convolvers.ts";
import { waysByTransforms, type Needs, type Way, type Wrap } from "./ways.ts";
import { fromRealParts } from "./windows.ts";

/** The options that bear on how a modular product is computed. */
export interface ModularSpec extends Pick<
  Job,
  "method" | "complex" | "prepared" | "taps" | "square"
> {
  readonly type: ElementType;
  readonly modulus: bigint;
}

/** The fastest way to a product modulo q. `plain` is its definition, which may be that. */
export function modularConvolver(
  planner: Planner,
  { type, modulus, method, complex = false, prepared, taps, square }: ModularSpec,
  product: Window | Wrap,
  plain: Convolver,
): Convolver {
  if (method === "direct") return plain;
  const filter = prepared ? "prepared" : taps ? "known" : square && !complex ? "itself" : "passed";
  const others = method === "ntt" ? [] : [plain];
  return fastestProduct(planner, { type, modulus, filter }, product, complex, others);
}

/** The fastest of the ways by transforms, and of some others. */
export function fastestProduct(
  planner: Planner,
  needs: Needs,
  product: Window | Wrap,
  complex = false,
  others: readonly Convolver[] = [],
): Convolver {
  const { filter } = needs;
  const outputs = "m" in product ? product.count : product.n;
  const ways = [
    ...others.map(
      (other): Way =>
        () =>
          other,
    ),
    ...waysByTransforms(planner.machine, needs, product).map((way): Way =>
      complex ? (each) => fromRealParts(way(each), outputs) : way,
    ),
  ];
  const stagesOfCall = ({ size, parts, prepare, apply }: Convolver): Stage[] => {
    const [x, y] = [planes("x", product.n, complex ? 2 : 1), planes("y", outputs, complex ? 2 : 1)];
    const u = planes("filter", size, parts, filter === "known" ? { setup: [] } : {});
    return [
      ...(filter === "passed" ? prepare(x.get, u.set) : []),
      ...apply(x.get, filter === "itself" ? undefined : u.get, y.set),
    ];
  };
  const key = ["modular", ...Object.values(needs), ...Object.values(product), complex, ways.length];
  return planner.fastest(key.join(), ways, (way, draft) => stagesOfCall(way(draft)))(planner);
}
