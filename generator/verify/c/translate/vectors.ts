import { remember, times } from "../../../arrays.ts";
import { Fault } from "../../runner.ts";
import { binary, castTo, COMPARISONS, unary } from "./scalars.ts";
import {
  arrayName,
  bytesIn,
  isNumericType,
  numeric,
  type CValue,
  type Numeric,
  type Pointer,
  type VectorType,
} from "./types.ts";

type Operand = CValue<VectorType | Numeric>;

/** Lane l of an operand. A lone value stands in every lane. */
type Lane = (l: number) => CValue<Numeric>;

/**
 * Vectors as registers: bytes of one buffer, of which each expression has its own. An operation is
 * a call to a small function that takes and gives their offsets. Written out lane by lane instead,
 * a codelet would be too long for V8 to optimise.
 */
export class Vectors {
  private bytes = 0;
  private readonly functions = new Map<string, string>();
  private readonly calls = new Map<string, string>();
  private readonly views = new Set<string>();

  /** The JavaScript that must come before all that was translated. */
  prelude(): string {
    return [
      `const registers = new ArrayBuffer(${this.bytes});`,
      ...[...this.views].map((name) => `const as${name} = new ${name}(registers);`),
      ...[...this.functions].map(([source, name]) => `const ${name} = ${source};`),
    ].join("\n");
  }

  register(type: VectorType): CValue<VectorType> {
    const js = String(this.bytes);
    this.bytes += 8 * Math.ceil(bytesIn(type) / 8);
    return { type, js };
  }

  lane({ type: { of }, js }: CValue<VectorType>, l: number | string): CValue<Numeric> {
    this.views.add(arrayName(of));
    return { type: of, js: `as${arrayName(of)}[(${js} >> ${Math.log2(bytesIn(of))}) + ${l}]` };
  }

  /** A vector that is computed lane by lane. `what` must tell the computation from all others. */
  map(
    what: string,
    type: VectorType,
    operands: readonly Operand[],
    compute: (l: number, ...lanes: Lane[]) => CValue<Numeric>,
    to = this.register(type),
  ): CValue<VectorType> {
    const name = this.declare(what, [type, ...operands.map((each) => each.type)], () => {
      const lanes = operands.map(({ type: of }, i): Lane => {
        const js = `v${i}`;
        return (l) => (isNumericType(of) ? { type: of, js } : this.lane({ type: of, js }, l));
      });
      const body = times(type.lanes, (l) => {
        const { js } = castTo(compute(l, ...lanes), type.of);
        return `${this.lane({ type, js: "to" }, l).js} = ${js};`;
      });
      return `(to, ${operands.map((_, i) => `v${i}`).join(", ")}) => { ${body.join(" ")} return to; }`;
    });
    return { type, js: `${name}(${[to, ...operands].map(({ js }) => js).join(", ")})` };
  }

  /** The same for lone values, so that each operand is computed once, however often it is used. */
  once(
    what: string,
    operands: readonly CValue<Numeric>[],
    compute: (operands: CValue<Numeric>[]) => CValue<Numeric>,
  ): CValue<Numeric> {
    const named = operands.map(({ type }, i) => ({ type, js: `v${i}` }));
    const { type, js } = compute(named);
    const name = this.declare(what, [], () => `(${named.map((each) => each.js)}) => ${js}`);
    return { type, js: `${name}(${operands.map((each) => each.js)})` };
  }

  /** The same lanes, converted to another type, or in another register. */
  copy(from: CValue<VectorType>, type: VectorType, to?: CValue<VectorType>): CValue<VectorType> {
    if (from.type.lanes !== type.lanes) throw new Fault("it converts vectors of unequal lanes");
    return this.map("copy", type, [from], (l, a) => a!(l), to);
  }

  unary(sign: string, operand: CValue<VectorType>): CValue<VectorType> {
    return this.map(sign, operand.type, [operand], (l, a) => unary(sign, a!(l)));
  }

  binary(left: Operand, sign: string, right: Operand): CValue<VectorType> {
    const [type, other = type] = [left.type, right.type].filter((each) => !isNumericType(each)) as [
      VectorType,
      VectorType?,
    ];
    if (!isSameVector(type, other)) throw new Fault(`it applies ${sign} to vectors of two types`);
    const operands = [left, right].map((each) =>
      isNumericType(each.type) ? castTo(each as CValue<Numeric>, type.of) : each,
    );
    const isTest = COMPARISONS.includes(sign);
    const result = isTest ? { ...type, of: numeric("signed", type.of.bits) } : type;
    // Unlike lone values, narrow unsigned lanes are not taken as int, and so cannot overflow.
    const wide =
      type.of.kind === "unsigned" && type.of.bits < 32 ? numeric("unsigned", 32) : type.of;
    return this.map(sign, result, operands, (l, a, b) => {
      const value = binary(castTo(a!(l), wide), sign, b!(l));
      return isTest ? unary("-", value) : value;
    });
  }

  /** A pick of −1 leaves its lane to the compiler, so it is given a value that shows if it is used. */
  shuffle(
    a: CValue<VectorType>,
    b: CValue<VectorType>,
    picks: readonly number[],
  ): CValue<VectorType> {
    const { of, lanes } = a.type;
    if (!picks.every((pick) => pick >= -1 && pick < lanes + b.type.lanes))
      throw new Fault("a shuffle picks a lane that its operands do not have");
    const unknown = { type: numeric("float", 64), js: of.kind === "float" ? "NaN" : "12345" };
    return this.map(
      `shuffle ${picks}`,
      { ...a.type, lanes: picks.length },
      [a, b],
      (l, first, second) => {
        const pick = picks[l]!;
        return pick < 0 ? unknown : pick < lanes ? first!(pick) : second!(pick - lanes);
      },
    );
  }

  /** The vector in memory that a pointer points to. */
  at(type: VectorType, { js: array, at }: CValue<Pointer>): CValue<VectorType> {
    const mover = (what: string, move: (lane: string, slot: string) => string): string =>
      this.declare(what, [type], () => {
        const body = times(type.lanes, (l) =>
          move(this.lane({ type, js: "v" }, l).js, `array[at + ${l}]`),
        );
        const check = `if (at < 0 || at + ${type.lanes} > array.length) outside("${what}");`;
        return `(v, array, at) => { ${check} ${body.join(" ")} return v; }`;
      });
    const load = mover("reads", (lane, slot) => `${lane} = ${slot};`);
    return {
      type,
      js: `${load}(${this.register(type).js}, ${array}, ${at})`,
      set: (js) =>
        `${mover("writes", (lane, slot) => `${slot} = ${lane};`)}(${js}, ${array}, ${at})`,
    };
  }

  private declare(what: string, types: readonly Operand["type"][], source: () => string): string {
    const key = types.map((type) =>
      isNumericType(type) ? arrayName(type) : arrayName(type.of) + type.lanes,
    );
    return remember(this.calls, `${what} ${key}`, () =>
      remember(this.functions, source(), () => `vector${this.functions.size}`),
    );
  }
}

export function isSameVector(a: VectorType, b: VectorType): boolean {
  return a.of === b.of && a.lanes === b.lanes;
}
