import { exportOf, type Kernel, type Routine } from "../../model/kernel.ts";
import type { Job } from "../../model/request.ts";
import { Fault, type Passed, type Runner, type Slots } from "../runner.ts";
import { areEqual, sliced } from "../subject.ts";
import { C_ARRAYS } from "./arrays.ts";

/** Stands for the plan, or for the filter's state. */
export const SELF: unique symbol = Symbol("self");

/** One call of a function in the header. */
export interface Invocation {
  readonly name: string;
  readonly args: readonly (typeof SELF | Slots | number)[];
}

/** What runs a header: a compiler, or its translation into JavaScript. */
export interface Host {
  /** The calls in order, with a new struct of this type, holding rubbish, for SELF. Gives what they return. */
  run(struct: string | undefined, calls: readonly Invocation[]): number[];
  /** The values of an array that the header declares. */
  read(name: string): Slots;
}

/** Builds a header with a real compiler. */
export type Compiler = (text: string, kernel: Kernel, job: Job) => Host;

/** The struct that a kernel's functions take, if they take one. */
export function structOf(text: string, { name, routines }: Kernel): string | undefined {
  if (routines[0]!.streaming) return `${name}_state`;
  return new RegExp(`\\b${name}_plan\\s*;`).test(text) ? `${name}_plan` : undefined;
}

/** Calls the functions of a header as a user of C does. */
export function cRunner(host: () => Host, text: string, kernel: Kernel): Runner {
  const struct = structOf(text, kernel);
  const self: Invocation["args"] = struct ? [SELF] : [];
  const method = (name: string, ...args: (Slots | number)[]): Invocation => ({
    name: `${kernel.name}_${name}`,
    args: [SELF, ...args],
  });
  const invocation = (name: string, ...ports: Passed[]): Invocation => ({
    name,
    args: [...self, ...ports.flatMap(({ arrays, spacing }) => [...arrays, ...spacing])],
  });
  const run = (calls: Invocation[]): void =>
    void host().run(struct, [...(struct ? [method("init")] : []), ...calls]);

  return {
    scales: ({ name }) => host().read(`${name}Scales`),
    commentOn(routine) {
      const before = text.slice(0, text.search(new RegExp(`\\w\\s+${exportOf(routine)}\\s*\\(`)));
      return before.slice(before.lastIndexOf("/**"));
    },
    call(routine, calls) {
      const { name } = routine;
      const main = (...ports: Passed[]): Invocation => {
        const { name, args } = invocation(exportOf(routine), ...ports);
        return { name, args: routine.items ? [...args, routine.items.count] : args };
      };
      if (!routine.prepared) return run(calls.map(({ inputs, output }) => main(...inputs, output)));
      const length = preparedLength(text, routine);
      const us = calls.map((): Passed => {
        const u = new C_ARRAYS[kernel.type]!(length) as unknown as unknown[];
        return { arrays: [u.fill(kernel.type === "u64" ? 7n : 7)], spacing: [] };
      });
      run(calls.map(({ inputs }, i) => invocation(`${name}Prepare`, inputs[1]!, us[i]!)));
      const before = us.map(({ arrays }) => sliced(arrays[0]!));
      run(calls.map(({ inputs, output }, i) => main(inputs[0]!, us[i]!, output)));
      if (!us.every(({ arrays }, i) => areEqual(arrays[0]!, before[i]!)))
        throw new Fault("it changes its input u");
    },
    stream(routine, h, actions) {
      // `init` takes all the taps, so fewer go through `set_taps`.
      const { tap, rate } = routine.streaming!;
      const isShort = h && h.length < tap * routine.inputs[1]!.length;
      const all = isShort
        ? new C_ARRAYS[kernel.type]!(tap * routine.inputs[1]!.length).fill(1 as never)
        : h;
      const calls = actions.flatMap((action) => {
        if (action.type === "reset") return method("reset");
        if (action.type === "process")
          return [
            ...(rate ? [method("outputs", action.count)] : []),
            method("process", action.x, action.y!, action.count),
          ];
        return h ? method("set_taps", action.h, action.h.length / tap) : [];
      });
      const said = host().run(struct, [
        method("init", ...(all ? [all] : [])),
        ...(isShort ? [method("set_taps", h, h.length / tap)] : []),
        ...calls,
      ]);
      for (const action of rate ? actions : [])
        if (action.type === "process") action.said.push(said.shift() ?? NaN, said.shift() ?? NaN);
      return h !== undefined;
    },
  };
}

/** A user learns the length of u from the doc comment, so that is where it is taken from. */
function preparedLength(text: string, { name }: Routine): number {
  const declared = text.search(new RegExp(`void\\s+${name}Prepare\\b`));
  const stated = [...text.slice(0, declared).matchAll(/\bu:[\s*]+(\d+)[\s*]+value/g)].at(-1);
  if (!stated) throw new Fault(`the comment on ${name}Prepare does not give the length of u`);
  return Number(stated[1]);
}
