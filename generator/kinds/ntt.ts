import { Complex } from "../algebra/complex.ts";
import { invert } from "../algebra/modular.ts";
import { withWeights, wrapper } from "../algorithms/compose.ts";
import { alongColumns } from "../algorithms/grid.ts";
import { constant, NTT_METHODS, nttOf, nttProblem, reciprocal } from "../algorithms/modular/ntt.ts";
import { numberTheoretic } from "../algorithms/modular/transform.ts";
import { reverseBits } from "../algorithms/modular/tree.ts";
import { times } from "../arrays.ts";
import { input, picked, powers, products, type Definition } from "../model/definition.ts";
import type { Routine } from "../model/kernel.ts";
import { keyOf, type Problem } from "../model/problem.ts";
import type { ElementType } from "../program/ports.ts";
import { leastTransformOperations, modularType, nameOf, port, WORD_TYPES } from "./common.ts";
import type { Kind } from "./kind.ts";
import { nttRequest, type NttRequest } from "./ntt-parameters.ts";
import { TRANSFORM, transformLoops } from "./transform.ts";

function routine(name: string, type: ElementType, request: NttRequest, inverse: boolean): Routine {
  const { n, modulus: q, root, negacyclic, coset, interleaved, bitReversed, standard } = request;
  const size = n / interleaved;
  const bin = (k: number): number => (bitReversed ? reverseBits(k, size) : k);
  const scale = inverse ? invert(BigInt(size), q) : 1n;
  const definition = (): Definition => {
    // Bin k is the polynomial's value at first·ratio^k.
    const [first, ratio] = (negacyclic ? [coset * root, root * root] : [coset, root]).map(
      (value) => new Complex(constant(inverse ? invert(value, q) : value, q)),
    ) as [Complex, Complex];
    const spiral = { type: "spiral", inputs: size, outputs: size, ratio } as const;
    const one = (x: Definition): Definition =>
      inverse
        ? products(powers(size, first, new Complex(constant(scale, q))), {
            ...spiral,
            of: picked(x, size, bin),
            first: Complex.ONE,
          })
        : picked({ ...spiral, of: x, first }, size, bin);
    const parts = times(interleaved, (part) =>
      one(picked(input(), size, (j) => j * interleaved + part)),
    );
    return picked(
      { type: "joined", parts },
      n,
      (k) => (k % interleaved) * size + Math.floor(k / interleaved),
    );
  };

  const plain = nttOf(size, q, root, negacyclic);
  const points = { ...plain, shift: (plain.shift * coset) % q };
  const problem = (): Problem => {
    const core = nttProblem(inverse ? reciprocal(points) : points);
    const ordered = wrapper(`NTT(${n})`, `${keyOf(core)} ${interleaved} ${bitReversed}`, [n, n], {
      formula: standard ? `the order of ${standard}` : bitReversed ? "bit-reversed order" : "",
      run: (_g, x, solve) =>
        alongColumns(x, interleaved, (terms) => solve(core, terms).map((_, k, X) => X[bin(k)]!)),
    });
    return withWeights(ordered, { transposed: inverse, after: () => constant(scale, q) });
  };

  return {
    name: inverse ? `i${name}` : name,
    summary: summaryOf(request, inverse),
    inputs: [port("x", n)],
    output: port("y", n),
    definition,
    leastOperations: 0.9 * leastTransformOperations(n),
    loops: transformLoops([n], false, (planner) =>
      numberTheoretic(planner, type, { points, interleaved, bitReversed }, inverse),
    ),
    problem,
  };
}

function summaryOf(request: NttRequest, inverse: boolean): string[] {
  const { n, root, negacyclic, coset, interleaved, bitReversed, standard } = request;
  const size = n / interleaved;
  const k = bitReversed ? "rev(k)" : "k";
  const exponent = negacyclic
    ? `j(2${bitReversed ? "·" : ""}${k}+1)`
    : `j${bitReversed ? "·" : ""}${k}`;
  const hasCoset = coset !== 1n;
  const formula = inverse
    ? `y[j] = (1/${size}) ${hasCoset ? "G^(-j) " : ""}Σ x[k]·R^(-${exponent})`
    : `y[k] = Σ x[j]·${hasCoset ? "G^j·" : ""}R^(${exponent})`;
  const reverses = `rev reverses ${Math.log2(size)} bits`;
  const twice =
    interleaved > 1 ? " Even and odd terms are transformed apart, and stay interleaved." : "";
  const order = standard
    ? `As in ${standard}: ${reverses}, and values are not in Montgomery form.${twice}`
    : `The spectrum is in bit-reversed order: ${reverses}.`;
  return [
    `${inverse ? "Inverse number" : "Number"}-theoretic transform: ${formula} modulo Q, with root R = ${root}${hasCoset ? ` and coset G = ${coset}` : ""}.${inverse ? "" : " Unscaled."}`,
    ...(bitReversed ? [order] : []),
  ];
}

export const ntt: Kind = {
  name: "ntt",
  summary: "The exact number-theoretic transform and its inverse",
  takes: "size",
  sizedBy: ["preset"],
  impliedSize: () => 256,
  types: ["f64", "bigint", ...WORD_TYPES],
  options: [...TRANSFORM, "modulus", "root", "negacyclic", "order", "coset", "preset"],
  methods: NTT_METHODS,
  examples: ["8 --modulus 17", "16 --modulus 7681 --negacyclic", "256 --preset ml-kem"],
  kernel(job) {
    const [name, request] = [nameOf(job), nttRequest(job)];
    const { modulus } = request;
    const type = modularType(job, modulus, modulus / 2n);
    const routines = [false, true].map((inverse) => routine(name, type, request, inverse));
    return { name, type, modulus, routines };
  },
};
