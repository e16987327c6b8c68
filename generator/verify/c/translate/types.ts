import { remember } from "../../../arrays.ts";

/** A float, or an integer: a JavaScript number up to 32 bits, and a bigint above. */
export interface Numeric {
  readonly kind: "float" | "signed" | "unsigned";
  readonly bits: number;
  /** It has 64 bits, but only ever counts, so a number holds it. */
  readonly isCount?: boolean;
}

export interface VectorType {
  readonly kind: "vector";
  readonly of: Numeric;
  readonly lanes: number;
}

/** An array is a pointer that has a length. */
export interface Pointer {
  readonly kind: "pointer";
  readonly to: CType;
  readonly length?: number;
  /** It was cast from a pointer to values half as wide. */
  readonly isToPairs?: boolean;
}

export interface StructType {
  readonly kind: "struct";
  readonly fields: ReadonlyMap<string, CType>;
}

export type CType =
  | Numeric
  | VectorType
  | Pointer
  | StructType
  | { readonly kind: "void" }
  | { readonly kind: "function"; readonly returns: CType; readonly takes: readonly CType[] };

/** An expression of C, in JavaScript. A pointer is an array and a position; a vector is a register. */
export interface CValue<T extends CType = CType> {
  readonly type: T;
  readonly js: string;
  readonly at?: string;
  /** For what can be assigned to: the assignment, and its address if it is in an array. */
  readonly set?: (js: string) => string;
  readonly address?: CValue<Pointer>;
}

const numerics = new Map<string, Numeric>();

/** There is one object for each type, so `===` compares them. */
export function numeric(kind: Numeric["kind"], bits: number): Numeric {
  return remember(numerics, kind + bits, () => ({ kind, bits }));
}

export const INT: Numeric = numeric("signed", 32);
export const FLOAT: Numeric = numeric("float", 32);
export const DOUBLE: Numeric = numeric("float", 64);
export const COUNT: Numeric = { kind: "signed", bits: 64, isCount: true };
export const VOID: CType = { kind: "void" };

export const BASIC_TYPES: ReadonlyMap<string, CType> = new Map<string, CType>([
  ["void", VOID],
  ["float", FLOAT],
  ["double", DOUBLE],
  ["char", numeric("signed", 8)],
  ["unsigned char", numeric("unsigned", 8)],
  ["short", numeric("signed", 16)],
  ["unsigned short", numeric("unsigned", 16)],
  ["int", INT],
  ["unsigned", numeric("unsigned", 32)],
  ["unsigned int", numeric("unsigned", 32)],
  ["unsigned long long", numeric("unsigned", 64)],
  ["__int128", numeric("signed", 128)],
  ["unsigned __int128", numeric("unsigned", 128)],
  ...["long long", "ptrdiff_t", "size_t", "uintptr_t"].map((name) => [name, COUNT] as const),
  ...[8, 16, 32, 64].flatMap((bits) => [
    [`int${bits}_t`, numeric("signed", bits)] as const,
    [`uint${bits}_t`, numeric("unsigned", bits)] as const,
  ]),
]);

export function isNumericType(type: CType): type is Numeric {
  return "bits" in type;
}

export function isBig({ kind, bits, isCount }: Numeric): boolean {
  return kind !== "float" && bits > 32 && !isCount;
}

/** The typed array that holds values of a type. */
export function arrayName(type: Numeric): string {
  if (type.kind === "float" || type.isCount) return `Float${type.bits}Array`;
  return `${isBig(type) ? "Big" : ""}${type.kind === "signed" ? "Int" : "Uint"}${type.bits}Array`;
}

/** Without padding. */
export function bytesIn(type: CType): number {
  if (isNumericType(type)) return type.bits / 8;
  if (type.kind === "vector") return type.lanes * bytesIn(type.of);
  if (type.kind === "struct")
    return [...type.fields.values()].reduce((sum, field) => sum + bytesIn(field), 0);
  return type.kind === "pointer" && type.length ? type.length * bytesIn(type.to) : 8;
}
