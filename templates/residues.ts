export type Residues = Float64Array | bigint[];

/** Stores the residue of least size, which leaves most room in a double for its products. */
export function setResidue(table: Residues, at: number, value: bigint, q: bigint): void {
  if (Array.isArray(table)) table[at] = value;
  else table[at] = Number(2n * value > q ? value - q : value);
}

/** root^(t·k) modulo q, for 0 < t < radix and k < done, in the order that a pass reads them. */
export function fillModularTwiddles(
  table: Residues,
  radix: number,
  done: number,
  columns: number,
  q: bigint,
  root: bigint,
): void {
  for (let k = 0, step = 1n; k < done; k++, step = (step * root) % q) {
    const column = k % columns;
    for (let t = 0, value = step; t < radix - 1; t++, value = (value * step) % q) {
      setResidue(table, (k - column) * (radix - 1) + t * columns + column, value, q);
    }
  }
}

/** first·ratio^k·growth^(k(k − 1)/2) modulo q, for k < n. */
export function fillPowers(
  table: Residues,
  n: number,
  q: bigint,
  first: bigint,
  ratio: bigint,
  growth: bigint,
): void {
  for (let k = 0, value = first, step = ratio; k < n; k++) {
    setResidue(table, k, value, q);
    value = (value * step) % q;
    step = (step * growth) % q;
  }
}

export function fillResidues(table: Residues, values: readonly bigint[]): void {
  values.forEach((value, at) => setResidue(table, at, value, 2n * value));
}
