import { bigGcd } from "../../algebra/integers.ts";
import { Random } from "../../algebra/random.ts";
import { Scalar } from "../../algebra/scalar.ts";
import { times } from "../../arrays.ts";
import { build, type Operand } from "../../graph/builder.ts";
import { count } from "../../graph/count.ts";
import { trace, type Arithmetic } from "../../graph/evaluate.ts";
import { constantsOf, type Graph } from "../../graph/graph.ts";

// A graph with fractions, run on integers. Each value is carried as an integer over a denominator
// that is known when generating. The outputs are integers by their definition, so they divide exactly.

/** Divides only at the outputs. */
export function dividingLast(graph: Graph): Graph {
  return carried(graph).graph;
}

/**
 * Divides last, or as soon as that is exact, or last with one denominator for all the products:
 * whichever takes the fewest multiplications.
 */
export function inIntegers(graph: Graph): Graph {
  const late = carried(graph);
  if ([...constantsOf(graph)].every((by) => by.isInteger)) return late.graph;
  const ways = [
    late,
    carried(graph, { whole: wholeNodes(graph) }),
    carried(graph, { over: late.ofProducts }),
  ];
  return ways
    .map((way) => way.graph)
    .reduce((best, next) => (count(next).muls < count(best).muls ? next : best));
}

interface Way {
  /** The nodes to divide at, as their values are integers. */
  readonly whole?: readonly boolean[];
  /** The denominator to bring each product to, by scaling its second factor: the filter's. */
  readonly over?: bigint;
}

const lcm = (p: bigint, q: bigint): bigint => (p * q) / bigGcd(p, q);

/** It also gives the least common denominator of the products. */
function carried(
  source: Graph,
  { whole = [], over }: Way = {},
): { graph: Graph; ofProducts: bigint } {
  let ofProducts = 1n;
  const graph = build(source.inputs, (g, x) => {
    const fractions = x.map((top): [Operand, bigint] => [top, 1n]);
    for (const node of source.nodes) {
      if (node.op === "input") continue;
      const [a, p] = fractions[node.a - 1]!;
      if (node.op === "scale") {
        const { num, den } = node.by.div(Scalar.of(p));
        const divisor = whole[fractions.length] ? den : 1n;
        fractions.push([g.scale(Scalar.of(num), g.scale(Scalar.of(1, divisor), a)), den / divisor]);
        continue;
      }
      const [b, q] = fractions[node.b - 1]!;
      if (node.op === "multiply") {
        ofProducts = lcm(ofProducts, p * q);
        const common = over ?? p * q;
        fractions.push([g.mul(a, g.scale(Scalar.of(common, p * q), b)), common]);
      } else {
        const common = lcm(p, q);
        const [left, right] = [g.scale(Scalar.of(common, p), a), g.scale(Scalar.of(common, q), b)];
        fractions.push([node.op === "add" ? g.add(left, right) : g.sub(left, right), common]);
      }
    }
    return source.outputs.map((output) => {
      if (output === 0) return 0;
      const [top, bottom] = fractions[Math.abs(output) - 1]!;
      return g.scale(Scalar.of(Math.sign(output), bottom), top);
    });
  });
  return { graph, ofProducts };
}

/** A form of degree 2 that is not always an integer shows it on at least a quarter of all inputs. */
const SAMPLES = 80;

/** For each node, whether it is an integer whenever the inputs are. */
function wholeNodes(graph: Graph): boolean[] {
  const random = new Random(5);
  const whole = graph.nodes.map(() => true);
  for (let sample = 0; sample < SAMPLES; sample++) {
    const x = times(graph.inputs, (): Fraction => [random.bits(16), 1n]);
    trace(graph, FRACTIONS, x).forEach(([, bottom], i) => (whole[i] &&= bottom === 1n));
  }
  return whole;
}

type Fraction = readonly [top: bigint, bottom: bigint];

function lowestTerms(top: bigint, bottom: bigint): Fraction {
  if (bottom === 1n) return [top, 1n];
  const common = bigGcd(top, bottom);
  return [top / common, bottom / common];
}

const FRACTIONS: Arithmetic<Fraction> = {
  zero: [0n, 1n],
  add: ([a, p], [b, q]) => (p === q ? lowestTerms(a + b, p) : lowestTerms(a * q + b * p, p * q)),
  sub: ([a, p], [b, q]) => (p === q ? lowestTerms(a - b, p) : lowestTerms(a * q - b * p, p * q)),
  neg: ([a, p]) => [-a, p],
  scale: ({ num, den }, [a, p]) => lowestTerms(num * a, den * p),
  mul: ([a, p], [b, q]) => lowestTerms(a * b, p * q),
};
