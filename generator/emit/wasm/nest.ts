import type { Scalar } from "../../algebra/scalar.ts";
import { times } from "../../arrays.ts";
import { Index, type Variable } from "../../plan/loops/affine.ts";
import { slotsOf, type Buffer, type Slot, type Sweep } from "../../plan/loops/program.ts";
import { groupSlots, isInvariant, movesWith } from "../loops/pointers.ts";
import { vectorBody } from "./body.ts";
import type { Address, Shape } from "./lanes.ts";
import { unrolled } from "./unroll.ts";

/** One function of a module, as it is being printed. */
export interface Frame {
  readonly shape: Shape;
  /** A new local. */
  local(type: "i32" | "v128", letter: string): string;
  variable(variable: Variable): string;
  /** Where a buffer starts: a fixed address, or a parameter. */
  start(buffer: Buffer): number | string;
  constant(value: Scalar): string;
}

export function integer(frame: Frame, { offset, strides }: Index, start?: string): string {
  const terms = [...strides].map(([variable, by]) => {
    const value = `(local.get ${frame.variable(variable)})`;
    return by === 1 ? value : `(i32.mul ${value} (i32.const ${by}))`;
  });
  if (start) terms.unshift(start);
  if (offset !== 0 || terms.length === 0) terms.push(`(i32.const ${offset})`);
  return terms.reduce((sum, term) => `(i32.add ${sum} ${term})`);
}

export function indent(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

export function increase(local: string, by: number): string {
  return `(local.set ${local} (i32.add (local.get ${local}) (i32.const ${by})))`;
}

/**
 * A sweep as SIMD loops. The innermost loop runs a vector at a time, then once more for what is
 * left over. A count that is only known at run time must leave nothing over.
 */
export function nest(planned: Sweep, frame: Frame): string[] {
  const { lanes, bytes } = frame.shape;
  const step = unrolled(planned, lanes);
  const { loops } = step;
  const across = loops.at(-1)?.counter;
  const width = loops.at(-1)?.count.constant ?? (across ? Infinity : 1);
  const groups = groupSlots(slotsOf(step));
  // Offsets in instructions cannot be negative, so each pointer is at the lowest slot it reaches.
  const lowest = groups.map(
    (group) =>
      Math.min(...group.map(({ at }) => at.offset)) +
      Math.min(0, group[0]!.at.stride(across) * (lanes - 1)),
  );

  const trip = (
    pointers: readonly string[],
    active: number,
    level: number,
  ): ReturnType<typeof vectorBody> => {
    const address = (slot: Slot): Address => {
      const i = groups.findIndex(([first]) => movesWith(first!, slot));
      return (offset) => `offset=${(offset - lowest[i]!) * bytes} (local.get ${pointers[i]})`;
    };
    return vectorBody(step, active, {
      ...frame,
      across,
      address,
      local: () => frame.local("v128", "v"),
      hoists: (slot) =>
        level >= 0 && isInvariant({ ...step, loops: loops.slice(0, level + 1) }, slot, level),
    });
  };

  const loop = (
    level: number,
    outer: readonly string[],
    count: Index,
    by: number,
    inside: (pointers: string[]) => { before: string[]; body: string[] },
  ): { lines: string[]; pointers: string[] } => {
    const steps = groups.map(([slot]) => slot!.at.stride(loops[level]!.counter) * by * bytes);
    const pointers = outer.map((pointer, i) =>
      steps[i] === 0 ? pointer : frame.local("i32", "p"),
    );
    const moving = times(groups.length, (i) => i).filter((i) => steps[i] !== 0);
    const left = frame.local("i32", "n");
    const { before, body } = inside(pointers);
    const lines = [
      ...moving.map((i) => `(local.set ${pointers[i]} (local.get ${outer[i]}))`),
      `(local.set ${left} ${integer(frame, count)})`,
      ...before,
      "(loop",
      ...indent([
        ...body,
        ...moving.map((i) => increase(pointers[i]!, steps[i]!)),
        `(br_if 0 (i32.gt_s (local.tee ${left} (i32.sub (local.get ${left}) (i32.const ${by}))) (i32.const 0))))`,
      ]),
    ];
    return { lines, pointers };
  };

  const from = (level: number, pointers: readonly string[]): string[] => {
    if (level < loops.length - 1) {
      const hoisting = level === loops.length - 2 && width <= lanes;
      return loop(level, pointers, loops[level]!.count, 1, (inner) =>
        hoisting ? trip(inner, width, level) : { before: [], body: from(level + 1, inner) },
      ).lines;
    }
    if (width <= lanes) return trip(pointers, width, -1).body;
    const rest = width % lanes || 0;
    const whole = loop(level, pointers, loops[level]!.count.plus(-rest), lanes, (inner) =>
      trip(inner, lanes, level),
    );
    return [...whole.lines, ...(rest > 0 ? trip(whole.pointers, rest, -1).body : [])];
  };

  const pointers = groups.map(() => frame.local("i32", "p"));
  const starts = groups.map(([slot], i) => {
    const { buffer, at } = slot!;
    const fixed = loops.reduce((index, { counter }) => index.with(counter, Index.of(0)), at);
    const [start, position] = [
      frame.start(buffer),
      fixed.plus(lowest[i]! - at.offset).times(bytes),
    ];
    const value =
      typeof start === "number"
        ? integer(frame, position.plus(start))
        : integer(frame, position, `(local.get ${start})`);
    return `(local.set ${pointers[i]} ${value}) ;; ${buffer.name}`;
  });
  return [...starts, ...from(0, pointers)];
}
