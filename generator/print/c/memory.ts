import { range, times } from "../../arrays.ts";
import { elementOf, type Access, type Type } from "../../lower/code.ts";
import type { Formula, Index, Variable } from "../../program/affine.ts";
import type { Slot } from "../../program/buffers.ts";
import type { ElementType, StoredType } from "../../program/ports.ts";
import { atom, bracketed, infix, type Expression } from "../expression.ts";
import { printIndex } from "../positions.ts";
import type { Store } from "../statements.ts";
import { isInFlash } from "./flash.ts";
import { convertResidue } from "./integers.ts";
import { fromPixels, toPixels } from "./pixels.ts";
import { shuffled } from "./shuffles.ts";
import type { Unit } from "./unit.ts";

export function position(index: Index, unit: Unit): Expression {
  return printIndex(index, (of: Formula) => {
    if (of.op === "lookup") return atom(read({ buffer: of.buffer, at: of.a }, unit));
    const [a, b] = [position(of.a, unit), position(of.b, unit)];
    if (of.op === "min" || of.op === "max")
      return atom(
        `${unit.library.use(of.op === "min" ? "lesser" : "greater")}(${a.text}, ${b.text})`,
      );
    return infix(a, ({ times: "*", quotient: "/", remainder: "%" } as const)[of.op], b);
  });
}

export function valueAt({ buffer, at }: Slot, unit: Unit, past = 0): string {
  const pointer = [...at.strides.keys()].find(({ into }) => into);
  if (pointer) return `${pointer.name}[${at.offset + past}]`;
  return `${unit.array(buffer)}[${position(at.plus(past), unit).text}]`;
}

/** Declares a position in a buffer as its address. `written` names the buffers that are stored to. */
export function printPointer(
  { variable, value }: { readonly variable: Variable; readonly value: Index },
  written: ReadonlySet<string>,
  unit: Unit,
): string {
  const buffer = variable.into!;
  const type = `${written.has(buffer.name) ? "" : "const "}${unit.held(buffer)}`;
  return `${type} *const ${variable.name} = &${valueAt({ buffer, at: value }, unit)};`;
}

/** The value in a slot, which may be in program memory. */
function read(slot: Slot, unit: Unit, past = 0): string {
  const value = valueAt(slot, unit, past);
  if (!isInFlash(slot.buffer, unit)) return value;
  return `${unit.library.use("KS_READ")}(${unit.held(slot.buffer)}, ${value})`;
}

export function splat(value: string, type: Type, unit: Unit): Expression {
  return atom(`${unit.library.use("KS_SPLAT")}(${unit.type(type)}, ${value})`);
}

/** What a load or a splat reads. Part of a vector is read as two narrower ones that overlap. */
export function printLoad(load: Exclude<Access, Store> & { type: Type }, unit: Unit): Expression {
  const { slot, type } = load;
  const held = { ...type, element: elementOf(slot.buffer, unit.code) as ElementType };
  if (load.op === "splat" || load.count === 1) {
    const lone = { element: type.element, lanes: 1 };
    const value = converted(atom(read(slot, unit)), held.element, lone, unit);
    return type.lanes === 1 ? value : splat(value.text, type, unit);
  }
  const { count } = load;
  if (count > type.lanes) {
    const helper = unit.library.use(isInFlash(slot.buffer, unit) ? "read_pair" : "load_pair");
    return atom(`${helper}(&${valueAt(slot, unit)})`);
  }
  const lanes = widestWithin(count);
  const vectorAt = (past: number): string =>
    `*(const ${"isShared" in load ? "volatile " : ""}${unit.inMemory({ ...held, lanes })} *)&${valueAt(slot, unit, past)}`;
  const picks = times(type.lanes, (l) => (l < lanes ? l : l < count ? l + 2 * lanes - count : -1));
  const value: Expression =
    lanes === type.lanes
      ? { text: vectorAt(0), binding: 1 }
      : shuffled(vectorAt(0), vectorAt(count - lanes), picks);
  if (slot.buffer.element === "u8") return fromPixels(value, type, unit);
  return converted(value, held.element, type, unit);
}

/** Part of a vector is written as two narrower ones that overlap. */
export function printStore(store: Store, given: Expression, unit: Unit): string {
  const { slot, type, first, count } = store;
  if (count > type.lanes)
    return `${unit.library.use("store_pair")}(&${valueAt(slot, unit)}, ${given.text});`;
  const isPixel = slot.buffer.element === "u8";
  const value = isPixel ? toPixels(given, type, unit) : given;
  const element = elementOf(slot.buffer, unit.code) as ElementType;
  const lanes = widestWithin(count);
  const write = (past: number): string => {
    const from = first + past;
    const part =
      lanes === type.lanes
        ? value
        : lanes === 1
          ? atom(`${bracketed(value, 2)}[${from}]`)
          : shuffled(value.text, value.text, range(from, from + lanes));
    const pointer = lanes === 1 ? "" : `*(${unit.inMemory({ element, lanes })} *)&`;
    const { text } = converted(part, isPixel ? "u8" : type.element, { element, lanes }, unit);
    return `${pointer}${valueAt(slot, unit, past)} = ${text};`;
  };
  return [...new Set([0, count - lanes])].map(write).join("\n");
}

function widestWithin(count: number): number {
  return 2 ** Math.floor(Math.log2(count));
}

function converted(value: Expression, from: StoredType, to: Type, unit: Unit): Expression {
  if (from === to.element) return value;
  if (unit.code.program.domain.modulus && (from === "f64" || to.element === "f64"))
    return convertResidue(value, { ...to, element: from as ElementType }, to, unit);
  return to.lanes === 1
    ? { text: `(${unit.type(to)})${bracketed(value, 2)}`, binding: 1 }
    : atom(`__builtin_convertvector(${value.text}, ${unit.type(to)})`);
}
