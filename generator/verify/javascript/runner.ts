import { exportOf, factoryName, type Kernel, roleOf, type Routine } from "../../model/kernel.ts";
import { RING } from "../ring.ts";
import { Fault, type Passed, type Runner, type Slots } from "../runner.ts";
import { areEqual, sliced } from "../subject.ts";

export type Exports = Readonly<Record<string, unknown>>;

type Callable = (...args: unknown[]) => unknown;
type Filter = Record<"process" | "outputs" | "reset", Callable> & { setTaps?: Callable };
type Workspace = Record<"input" | "filter" | "output", Float64Array> & Record<string, unknown>;

/** Calls the exports of a module, or whatever stands in for them, as a user of JavaScript does. */
export function javaScriptRunner(module: () => Exports, kernel: Kernel, released = false): Runner {
  const ring = kernel.type === "ring" ? [RING] : [];
  const exported = <T>(name: string): T => {
    if (module()[name] === undefined) throw new Fault(`the file does not export ${name}`);
    return module()[name] as T;
  };
  const invoke = (name: string, ports: readonly Passed[], output?: Passed): Slots => {
    const all = [...ports, ...(output ? [output] : [])];
    const args = all.flatMap(({ arrays, spacing }) => [...arrays, ...spacing]);
    const returned = exported<Callable>(name)(...ring, ...args);
    if (output?.arrays.length === 1) checkReturned(name, returned, output.arrays[0]!);
    return returned as Slots;
  };
  const run = (routine: Routine, inputs: readonly Passed[], output?: Passed): Slots => {
    const { name, prepared } = routine;
    if (!prepared) return invoke(exportOf(routine), inputs, output);
    const [x, h] = inputs as [Passed, Passed];
    const made = invoke(`${name}Prepare`, [h]);
    // Where y is given, so is u, and with the wrong values in it.
    const u: Passed = {
      arrays: [output ? (sliced(made) as unknown[]).reverse() : sliced(made)],
      spacing: [],
    };
    if (output) invoke(`${name}Prepare`, [h], u);
    const before = sliced(u.arrays[0]!);
    const y = invoke(exportOf(routine), [x, u], output);
    if (!areEqual(u.arrays[0]!, before)) throw new Fault("it changes its input u");
    return y;
  };

  return {
    plainArrays: released ? "inputs" : "all",
    allocatesBlocks: true,
    call: (routine, calls) => calls.forEach(({ inputs, output }) => run(routine, inputs, output)),
    allocate: (routine, calls) => calls.map((inputs) => run(routine, inputs)),
    scales: ({ name }) => exported(`${name}Scales`),
    batch(routine, count, inputs, output) {
      const workspace = exported<Callable>(factoryName(kernel.name))({ batch: count }) as Workspace;
      const views = [
        ...[workspace.input, workspace.filter].slice(0, inputs.length),
        workspace.output,
      ];
      const arrays = [...inputs, output] as Float64Array[];
      arrays.forEach((array, i) => views[i]!.set(array));
      if (routine.prepared) (workspace.prepare as Callable)();
      (workspace[roleOf(kernel, routine)] as Callable)();
      arrays.forEach((array, i) => array.set(views[i]!.subarray(0, array.length)));
    },
    stream({ name, streaming }, h, actions) {
      const filter = exported<Callable>(name)(...(h ? [h] : [])) as Filter;
      for (const action of actions) {
        if (action.type === "process" && streaming!.rate)
          action.said.push(Number(filter.outputs(action.count)));
        if (action.type === "reset") filter.reset();
        else if (action.type === "setTaps") filter.setTaps?.(action.h);
        else if (!action.y) action.y = filter.process(action.x) as Slots;
        else checkReturned("process", filter.process(action.x, action.y), action.y);
      }
      return filter.setTaps !== undefined;
    },
  };
}

function checkReturned(name: string, returned: unknown, given: Slots): void {
  if (returned !== given) throw new Fault(`${name} does not return the output that it is given`);
}
