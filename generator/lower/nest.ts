import { derive, follows, Index, ORIGIN, type Variable } from "../program/affine.ts";
import { groupSlots, isPort, type Slot } from "../program/buffers.ts";
import { isFixed } from "../program/ports.ts";
import { fillsLanes } from "../program/price.ts";
import type { Loop, Sweep } from "../program/stages.ts";
import { slotsOf } from "../program/walk.ts";
import type { Statement } from "./code.ts";
import { fixedBody } from "./fixed/body.ts";
import type { Frame } from "./frame.ts";
import type { Operation } from "./operations.ts";
import { packedStatements } from "./packed.ts";
import { throughPointers } from "./pointers.ts";
import { vectorise, type Body } from "./vectorise.ts";

/**
 * A sweep, whose counters have names, as loops. Each group of slots keeps one position, and each
 * part of that is added in the loop where it changes. The innermost loop runs a vector at a time,
 * then once more for what is left over.
 */
export function nest(sweep: Sweep, operations: readonly Operation[], frame: Frame): Statement[] {
  const { loops, stores } = sweep;
  const lanes = fillsLanes(sweep) ? frame.machine.lanes : 1;
  const across = lanes > 1 ? loops.at(-1)!.counter : undefined;
  const groups = groupSlots(slotsOf(sweep));
  const groupOf = new Map(groups.flatMap((group, g) => group.map((slot) => [slot, g] as const)));

  const levelOf = (variable: Variable): number =>
    loops.findLastIndex(({ counter }) => follows(variable, counter));
  /** The part of a group's position that changes in this loop, or in none for −1. */
  const part = (g: number, level: number): Index =>
    groups[g]![0]!.at.terms((variable) => levelOf(variable) === level);
  // Pointers can be stepped only if each trip moves them as far as the last.
  const walks =
    frame.machine.literal &&
    groups.every(([slot]) =>
      [...slot!.at.strides.keys()].every((v) => !v.formula || levelOf(v) < 0),
    );

  // The pieces of a trip that is cut could not reach what was loaded before the loop.
  const { lengths, longestFunction } = frame.machine;
  const isShort = 4 * operations.length * lengths.access <= longestFunction;

  const trips = (bases: readonly Index[], active: number, level = -1): Body => {
    const hoists = (slot: Slot): boolean =>
      level >= 0 &&
      isShort &&
      part(groupOf.get(slot)!, level).constant === 0 &&
      stores.every(({ buffer }) => buffer.name !== slot.buffer.name);
    const base = (slot: Slot): Index => bases[groupOf.get(slot)!]!;
    if (sweep.packing)
      return { hoisted: [], statements: packedStatements(sweep, sweep.packing, base, frame) };
    const body = (isFixed(frame.element) ? fixedBody : vectorise)(
      sweep,
      operations,
      {
        active,
        across,
        base,
        reach: (slot) => reachOf(slot, loops, active),
        hoists,
      },
      frame,
    );
    if (!frame.machine.small) return body;
    return { ...body, statements: throughPointers(body.statements, frame) };
  };

  /** Adds each group's part to its base, under a name unless the sum is as short as one. */
  const moveOn = (bases: readonly Index[], level: number, lets: Statement[]): Index[] => {
    const named: [sum: Index, name: Index][] = [];
    return bases.map((base, g) => {
      const sum = base.plus(part(g, level));
      const [only, ...others] = sum.strides;
      const isPlain = others.length === 0 && (!only || (only[1] === 1 && !only[0].formula));
      if (isPlain || loops.length === 0 || part(g, level).constant === 0) return sum;
      const known = named.find(([other]) => other.movesWith(sum));
      if (known) return known[1].plus(sum.offset - known[0].offset);
      const variable = frame.variable("p");
      lets.push({ op: "let", variable, value: sum });
      named.push([sum, Index.variable(variable)]);
      return Index.variable(variable);
    });
  };

  /** A pointer for a group, at the lowest slot that it reaches: offsets cannot be negative. */
  const point = (g: number, base: Index, lets: Statement[]): Index => {
    const [first] = groups[g] as [Slot];
    const back = Math.min(0, first.at.stride(across) * (lanes - 1));
    const lowest =
      groups[g]!.reduce((least, { at }) => Math.min(least, at.offset), Infinity) + back;
    const variable = frame.variable("p", first.buffer);
    lets.push({ op: "let", variable, value: base.plus(lowest) });
    return Index.variable(variable).plus(-lowest);
  };

  const loop = (
    level: number,
    bases: readonly Index[],
    count: Index,
    step: number,
    inside: (bases: Index[]) => Body,
  ): Statement[] => {
    const [{ counter }, lets] = [loops[level]!, [] as Statement[]];
    if (!walks) {
      const { hoisted, statements } = inside(moveOn(bases, level, lets));
      return [...hoisted, { op: "for", counter, count, step, body: [...lets, ...statements] }];
    }
    const moves: [Variable, number][] = [];
    const pointers = bases.map((base, g) => {
      const by = step * part(g, level).stride(counter);
      if (by === 0) return base;
      const pointer = point(g, base, lets);
      moves.push([[...pointer.strides.keys()][0]!, by]);
      return pointer;
    });
    const { hoisted, statements } = inside(pointers);
    return [...lets, ...hoisted, { op: "walk", count, step, moves, body: statements }];
  };

  const width = (across && loops.at(-1)!.count.constant) ?? Infinity;
  // A last loop that one vector covers is no loop at all.
  const depth = width <= lanes ? loops.length - 1 : loops.length;

  const from = (level: number, bases: readonly Index[]): Statement[] => {
    if (depth === 0) return trips(bases, across ? width : 1).statements;
    const { count } = loops[level]!;
    if (level < depth - 1)
      return loop(level, bases, count, 1, (inner) => ({
        hoisted: [],
        statements: from(level + 1, inner),
      }));
    if (depth < loops.length)
      return loop(level, bases, count, 1, (inner) => trips(inner, width, level));

    const rest = count.isMultipleOf(lanes) ? ORIGIN : derive("remainder", count, lanes);
    if (rest.constant && !walks && isRepeatable(sweep)) {
      // The last vector overlaps the one before it, which spares a second copy of the code.
      const [counter, start] = [
        frame.variable("j"),
        derive("min", Index.variable(across!), width - lanes),
      ];
      const lets: Statement[] = [{ op: "let", variable: counter, value: start }];
      const moved = bases.map((base, g) =>
        base.plus(Index.variable(counter).times(part(g, level).stride(across))),
      );
      const { hoisted, statements } = trips(moved, lanes, level);
      return [
        ...hoisted,
        { op: "for", counter: across!, count, step: lanes, body: [...lets, ...statements] },
      ];
    }
    const whole = loop(level, bases, count.minus(rest), lanes, (inner) =>
      trips(inner, lanes, level),
    );
    if (rest.constant === 0) return whole;
    const lets: Statement[] = [];
    const past = bases.map((base, g) => {
      const moved = base.plus(count.minus(rest).times(part(g, level).stride(across)));
      return walks ? point(g, moved, lets) : moved;
    });
    if (rest.constant !== undefined)
      return [...whole, ...lets, ...trips(past, rest.constant).statements];
    return [...whole, ...lets, ...loop(level, past, rest, 1, (inner) => trips(inner, 1))];
  };

  const lets: Statement[] = [];
  const bases = walks
    ? groups.map((_, g) => point(g, part(g, -1), lets))
    : moveOn(
        groups.map(() => ORIGIN),
        -1,
        lets,
      );
  return [...lets, ...from(0, bases)];
}

/** Whether a trip may run twice, because it overwrites nothing that the sweep reads. */
function isRepeatable({ loads, stores }: Sweep): boolean {
  const homeOf = ({ buffer }: Slot): string => (isPort(buffer) ? "the caller's" : buffer.name);
  const written = new Set(stores.map(homeOf));
  return loads.every((slot) => !written.has(homeOf(slot)));
}

/** Bounds on a slot's position less its offset, in the first of `active` trips. No variable is negative. */
function reachOf({ at }: Slot, loops: readonly Loop[], active: number): [number, number] {
  const reach: [number, number] = [0, 0];
  for (const [variable, stride] of at.strides) {
    const level = loops.findIndex(({ counter }) => counter === variable);
    const last =
      (loops[level]?.count.constant ?? Infinity) - (level === loops.length - 1 ? active : 1);
    reach[stride < 0 ? 0 : 1] += stride * last;
  }
  return reach;
}
