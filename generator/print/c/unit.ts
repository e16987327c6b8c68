import { elementOf, type Code } from "../../lower/code.ts";
import type { Buffer } from "../../program/buffers.ts";
import { ELEMENT_BYTES, type StoredType } from "../../program/ports.ts";
import { isReservedInC } from "../../request/c-names.ts";
import { Library } from "./library.ts";

const SCALARS: Readonly<Partial<Record<StoredType | "position", string>>> = {
  f64: "double",
  f32: "float",
  u8: "uint8_t",
  u16: "uint16_t",
  u32: "uint32_t",
  u64: "uint64_t",
  q15: "int16_t",
  q31: "int32_t",
  q63: "int64_t",
  position: "int32_t",
};

/** What the exported functions call their own parameters and variables. */
const PARAMETERS = ["plan", "memory", "skip", "count", "room", "block", "at"];

export function scalarType(element: StoredType | "position"): string {
  const type = SCALARS[element];
  if (!type) throw new Error(`C has no type for ${element}`);
  return type;
}

/** The type of a register, or of as many values in an array. */
interface Stored {
  readonly element: StoredType;
  readonly lanes: number;
}

/** One of several implementations in a header, for the processors with these extensions of x86. */
export interface Path {
  readonly label: string;
  readonly extensions: readonly string[];
}

/** One implementation while it is printed: what things are called in it, and what it needs. */
export class Unit {
  /** The kernel's name, and its path's label if it has one. */
  readonly name: string;
  readonly library: Library;
  readonly hasVectors: boolean;

  constructor(
    readonly code: Code,
    private readonly path?: Path,
  ) {
    this.name = path ? `${code.program.name}_${path.label}` : code.program.name;
    this.library = new Library(this.name, scalarType(code.element));
    this.hasVectors = code.program.machine.lanes > 1;
  }

  /** C has one name space, so all that a header declares starts with its kernel's name. */
  global(name: string): string {
    return `${this.name}_${name}`;
  }

  /** A path keeps its own version of each function that users call under a private name. */
  nameOfExport(name: string): string {
    return !this.path || name.startsWith(this.global("")) ? name : this.global(`run_${name}`);
  }

  /** The attributes that let a function use its path's instructions, and its widest vectors whole. */
  onProcessor(): string {
    const { library, path, code } = this;
    const { lanes, element } = code.program.machine;
    const target = `#define KS_TARGET __attribute__((target("${path?.extensions.join()}")))`;
    return [
      ...(path?.extensions.length ? [library.share("KS_TARGET", target)] : []),
      ...(lanes * ELEMENT_BYTES[element]! === 64 ? [library.use("KS_512_BITS")] : []),
    ]
      .map((name) => `${name} `)
      .join("");
  }

  /** Whether any of the text so far names a vector. */
  usesVectors(): boolean {
    return [...this.library.shared.keys()].some((name) => name.startsWith("ks_v"));
  }

  /** The variable that points to a buffer. */
  array({ name }: Buffer): string {
    if (name === "state") return "memory";
    return PARAMETERS.includes(name) || isReservedInC(name) ? `${name}Array` : name;
  }

  /** The type of a buffer's values. */
  held(buffer: Buffer): string {
    return scalarType(elementOf(buffer, this.code));
  }

  bytesOf(buffer: Buffer): number {
    const element = elementOf(buffer, this.code);
    return element === "position" ? 4 : ELEMENT_BYTES[element]!;
  }

  /** A buffer's length, with room for a vector that starts at its last value. */
  roomFor({ length, positions }: Buffer): number {
    return Math.max(1, length + (positions ? 0 : this.code.program.machine.lanes - 1));
  }

  type({ element, lanes }: Stored): string {
    if (lanes === 1) return scalarType(element);
    return this.vector(`${element}x${lanes}`, scalarType(element), ELEMENT_BYTES[element]!, lanes);
  }

  /**
   * Declares ks_v8f32 for "f32x8". Earlier releases gave the name ks_f32x8 to an unaligned type, and
   * their headers may share a translation unit with this one.
   */
  vector(name: string, scalar: string, bytes: number, lanes: number, attributes = ""): string {
    const type = `ks_${name.replace(/(\w+)x(\d+)/, "v$2$1")}`;
    return this.library.share(
      type,
      `typedef ${scalar} ${type} __attribute__((vector_size(${bytes * lanes})${attributes}));`,
    );
  }

  /**
   * A vector as it lies in an array: aligned only like its elements. It is for loads and stores
   * alone, since MinGW's compiler crashes on variables of such a type.
   */
  inMemory({ element, lanes }: Stored): string {
    const [name, bytes] = [`${element}x${lanes}_u`, ELEMENT_BYTES[element]!];
    return this.vector(name, scalarType(element), bytes, lanes, `, aligned(${bytes}), may_alias`);
  }
}
