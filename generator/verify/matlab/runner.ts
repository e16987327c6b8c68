import { remember } from "../../arrays.ts";
import { shapesOf, type Shape } from "../../model/shapes.ts";
import type { Port } from "../../program/ports.ts";
import { Fault, type Runner, type Slots } from "../runner.ts";
import { functionsIn, type MatlabFunction } from "./interpret.ts";
import { isVector, sizeOf, transposed, type Matrix } from "./values.ts";

/** Calls the functions of MATLAB files. Each is in the main one, or else in the file of its name. */
export function matlabRunner(files: ReadonlyMap<string, string>): Runner {
  const read = new Map<string, Map<string, MatlabFunction>>();
  const named = (name: string): MatlabFunction => {
    const inside = (text = ""): MatlabFunction | undefined =>
      remember(read, text, () => functionsIn(text)).get(name);
    const [main] = files.values();
    const found = inside(main) ?? inside(files.get(`${name}.m`));
    if (!found) throw new Fault(`neither the file nor one beside it defines ${name}`);
    return found;
  };
  const runner = (asMatrices: boolean): Runner => ({
    scales: ({ name }) => named(`${name}Scales`)().re,
    call(routine, calls) {
      const { name, prepared, inputs: ports, output: port } = routine;
      const shapes = asMatrices ? shapesOf(routine) : new Map<string, Shape>();
      for (const { inputs, output } of calls) {
        const args = ports.map((each, i) =>
          arrayOf(each, inputs[i]!.arrays[0]!, shapes.get(each.name)),
        );
        const y = prepared
          ? named(`${name}Apply`)(args[0]!, named(`${name}Prepare`)(args[1]!))
          : named(name)(...args);
        if (y.re.length !== port.length || port.complex !== (y.im !== undefined))
          throw new Fault(`it returns ${y.re.length} ${y.im ? "complex" : "real"} values`);
        const isGrid = !(prepared ? args.slice(0, 1) : args).every(isVector);
        const wanted = ((isGrid && shapes.get(port.name)) || [port.length, 1]).join("-by-");
        if (sizeOf(y).join("-by-") !== wanted) throw new Fault(`its result is not ${wanted}`);
        const [{ re, im }, slots] = [transposed(y), output.arrays[0]!];
        re.forEach((value, k) => {
          if (im) [slots[2 * k], slots[2 * k + 1]] = [value, im[k]];
          else slots[k] = value;
        });
      }
    },
  });
  // Earlier releases took only vectors.
  const takesMatrices = [...files.values()].some((text) => text.includes("isvector("));
  return {
    ...runner(false),
    otherBuilds: () => (takesMatrices ? [["given matrices", runner(true)]] : []),
  };
}

function arrayOf({ complex }: Port, slots: Slots, shape?: Shape): Matrix {
  const values = Float64Array.from(slots as ArrayLike<number>);
  const part = (which: number): Float64Array => values.filter((_, slot) => slot % 2 === which);
  const column = complex ? { re: part(0), im: part(1) } : { re: values };
  return shape ? transposed({ ...column, size: [...shape].reverse() }) : column;
}
