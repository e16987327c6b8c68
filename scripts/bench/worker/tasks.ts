import type { Inputs, Task } from "./heat.ts";

const SAMPLES = 64;

export function inputsOf({ kind, n, m = n }: Task): Inputs {
  let seed = 1;
  const draw = (): number => Math.fround((seed = (seed * 48271) % 2147483647) / 2 ** 30 - 1);
  const length = kind === "fft" ? 2 * n : kind === "dct" ? n * n : n;
  return { x: Array.from({ length }, draw), h: Array.from({ length: m }, draw) };
}

/** A value of 2048 bits for each number. */
export function widen(values: readonly number[]): bigint[] {
  return values.map(
    (value) => (BigInt(Math.floor((value + 3) * 2 ** 24)) ** 90n % 2n ** 2047n) + 2n ** 2047n,
  );
}

function sum(n: number, term: (j: number) => number): number {
  let total = 0;
  for (let j = 0; j < n; j++) total += term(j);
  return total;
}

/** How many slots the result has, and each of them from the definition. */
function definitionOf(
  { kind, n, m = n }: Task,
  { x, h }: Inputs,
): [number, (slot: number) => number | bigint] {
  const wave = (j: number, slot: number, turns: number): number =>
    Math.cos(2 * Math.PI * (((j * (slot >> 1)) % n) / n + ((slot % 2) - turns) / 4));
  const cosine = (j: number, k: number): number =>
    2 * Math.cos((Math.PI * (2 * j + 1) * k) / (2 * n));
  switch (kind) {
    case "fft":
      return [2 * n, (slot) => sum(2 * n, (i) => x[i]! * wave(i >> 1, slot, i % 2))];
    case "rfft":
      return [2 * ((n >> 1) + 1), (slot) => sum(n, (j) => x[j]! * wave(j, slot, 0))];
    case "dct":
      return [
        n * n,
        (k) =>
          sum(
            n * n,
            (j) => x[j]! * cosine(j % n, k % n) * cosine(Math.floor(j / n), Math.floor(k / n)),
          ),
      ];
    case "bigconv": {
      const [a, b] = [widen(x), widen(h)];
      return [
        2 * n - 1,
        (k) => a.reduce((total, value, j) => total + value * (b[k - j] ?? 0n), 0n),
      ];
    }
    default:
      // A peer drops the first half of a filter's delay, so the stream is compared after it.
      return [
        kind === "fir" ? n - m : n + m - 1,
        (k) => sum(m, (j) => h[j]! * (x[k - j + (kind === "fir" ? m : 0)] ?? 0)),
      ];
  }
}

/** Throws unless the result agrees with the definition at evenly spread slots. */
export function check(
  task: Task,
  inputs: Inputs,
  who: string,
  result: ArrayLike<number | bigint>,
): void {
  const [length, definition] = definitionOf(task, inputs);
  const tolerance = (task.single ? 1e-5 : 1e-11) * Math.sqrt(task.m ?? task.n);
  for (let i = 0; i < SAMPLES; i++) {
    const slot = Math.round((i * (length - 1)) / (SAMPLES - 1));
    const [got, wanted] = [result[slot], definition(slot)];
    const agrees =
      typeof wanted === "bigint" ? got === wanted : Math.abs(Number(got) - wanted) <= tolerance;
    if (!agrees)
      throw new Error(
        `${who} gave ${got} at slot ${slot} of ${task.kind} ${task.n}, not ${wanted}`,
      );
  }
}
