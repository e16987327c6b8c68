import { Fault } from "../../runner.ts";
import { binary, castTo, unary } from "./scalars.ts";
import {
  bytesIn,
  COUNT,
  INT,
  isNumericType,
  numeric,
  type CType,
  type CValue,
  type Numeric,
  type Pointer,
  type VectorType,
} from "./types.ts";
import { isSameVector, Vectors } from "./vectors.ts";

const SHORT = numeric("signed", 16);

/** Where a struct is taken to be: as far before a cache line as its alignment allows. */
const STRUCT_ADDRESS = 8;

export function isScalar(value: CValue): value is CValue<Numeric> {
  return isNumericType(value.type);
}

export function isVector(value: CValue): value is CValue<VectorType> {
  return value.type.kind === "vector";
}

export function isPointer(value: CValue): value is CValue<Pointer> {
  return value.type.kind === "pointer";
}

/** C's operators, on values of every type. */
export class Operations {
  readonly vectors = new Vectors();

  unary(sign: string, a: CValue): CValue {
    if (sign === "*" && isPointer(a)) return this.target(a);
    if (sign === "&" && a.address) return a.address;
    if (sign === "&" && a.type.kind === "struct")
      return { type: { kind: "pointer", to: a.type }, js: a.js, at: "0" };
    if (isScalar(a) && !"*&".includes(sign)) return unary(sign, a);
    if (isVector(a) && "-~".includes(sign)) return this.vectors.unary(sign, a);
    throw new Fault(`its C applies ${sign} to a ${a.type.kind}`);
  }

  binary(a: CValue, sign: string, b: CValue): CValue {
    if (isScalar(a) && isScalar(b)) return binary(a, sign, b);
    if ((isScalar(a) || isVector(a)) && (isScalar(b) || isVector(b)))
      return this.vectors.binary(a, sign, b);
    if (isPointer(a) && isNumericType(a.type.to) && isScalar(b) && "+-".includes(sign)) {
      const at = `${a.at} ${sign} ${castTo(b, COUNT).js}`;
      return { type: { kind: "pointer", to: a.type.to }, js: a.js, at };
    }
    if (isPointer(a) && isPointer(b) && sign === "!=")
      return { type: COUNT, js: `(${a.js} !== ${b.js} || ${a.at} !== ${b.at} ? 1 : 0)` };
    throw new Fault(`its C applies ${sign} to a ${a.type.kind} and a ${b.type.kind}`);
  }

  subscript(a: CValue, index: CValue): CValue {
    if (isVector(a) && isScalar(index)) return this.vectors.lane(a, castTo(index, COUNT).js);
    return this.unary("*", this.binary(a, "+", index));
  }

  /** What assigning, or passing, a value makes of it. */
  implicit(value: CValue, type: CType): CValue {
    if (isScalar(value) && isNumericType(type)) return castTo(value, type);
    if (isVector(value) && type.kind === "vector" && isSameVector(value.type, type)) return value;
    if (isPointer(value) && type.kind === "pointer" && value.type.to === type.to) return value;
    throw new Fault(`its C gives a ${value.type.kind} where another type is wanted`);
  }

  cast(value: CValue, type: CType): CValue {
    const { js, at } = value;
    if (type.kind === "void") return { type, js: "0" };
    if (isVector(value) && type.kind === "vector" && bytesIn(type) === bytesIn(value.type))
      return { type, js };
    if (isPointer(value) && value.type.to.kind === "struct" && type === COUNT)
      return { type, js: String(STRUCT_ADDRESS) };
    if (isPointer(value) && type.kind === "pointer" && type.to.kind === "vector") {
      if (type.to.of === value.type.to) return { type, js, at };
    }
    if (isPointer(value) && value.type.to === SHORT && type.kind === "pointer" && type.to === INT)
      return { type: { kind: "pointer", to: INT, isToPairs: true }, js, at };
    return this.implicit(value, type);
  }

  assign(target: CValue, value: CValue): CValue {
    if (!target.set) throw new Fault("its C assigns to what is not a variable");
    return { type: target.type, js: target.set(this.implicit(value, target.type).js) };
  }

  /** A value read outside an array is undefined, and spoils the result. A write has to be checked. */
  private target(address: CValue<Pointer>): CValue {
    const { type, js: array, at } = address;
    if (type.to.kind === "vector") return this.vectors.at(type.to, address);
    if (type.isToPairs) return this.pairAt({ ...address, type: { kind: "pointer", to: SHORT } });
    return {
      type: type.to,
      js: `${array}[${at}]`,
      set: (js) =>
        `(${array}[(slot = ${at}) >= 0 && slot < ${array}.length ? slot : outside("writes")] = ${js})`,
      address,
    };
  }

  /** Two 16-bit values as one of 32, as a little-endian processor sees them. What is stored must be a variable. */
  private pairAt(address: CValue<Pointer>): CValue {
    const [low, high] = [address, { ...address, at: `${address.at} + 1` }].map((each) =>
      this.target(each),
    );
    return {
      type: INT,
      js: `(${low!.js} & 65535 | ${high!.js} << 16)`,
      set: (js) => `(${low!.set!(js)}, ${high!.set!(`${js} >> 16`)})`,
    };
  }
}

/** A variable of C that JavaScript holds under this name. A pointer's position is beside it. */
export function variable(js: string, type: CType): CValue {
  if (type.kind === "pointer") return { type, js, at: type.length ? "0" : `${js}$` };
  return { type, js, set: (value) => `(${js} = ${value})` };
}
