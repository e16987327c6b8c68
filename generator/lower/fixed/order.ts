import type { Register } from "../code.ts";
import type { FixedOperation } from "./words.ts";

export function withoutUnused(operations: readonly FixedOperation[]): FixedOperation[] {
  const used = new Set<Register>();
  return operations
    .toReversed()
    .filter((operation) => {
      if (operation.op !== "store" && !used.has(operation.to)) return false;
      for (const register of operation.args) used.add(register);
      return true;
    })
    .reverse();
}

/**
 * For a trip that only adds to running sums: the first term of each, then the second, and so on, with
 * each load as late as it can be. Neighbouring sums share their loads, which then die young.
 */
export function termByTerm(operations: readonly FixedOperation[]): FixedOperation[] {
  const [makers, depths] = [new Map<Register, FixedOperation>(), new Map<FixedOperation, number>()];
  const adds = ({ op }: FixedOperation): boolean =>
    op === "add" || op === "subtract" || op === "dual";
  for (const operation of operations) {
    const before = operation.args.map((register) => depths.get(makers.get(register)!)!);
    depths.set(operation, Math.max(0, ...before) + Number(adds(operation)));
    if (operation.op !== "store") makers.set(operation.to, operation);
  }
  const ordered = new Set<FixedOperation>();
  const place = (operation: FixedOperation): void => {
    if (ordered.has(operation)) return;
    for (const register of operation.args) place(makers.get(register)!);
    ordered.add(operation);
  };
  const sums = operations.filter(adds).sort((a, b) => depths.get(a)! - depths.get(b)!);
  for (const operation of [...sums, ...operations]) place(operation);
  return [...ordered];
}
