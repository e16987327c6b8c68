/** A seeded generator (a Weyl sequence through a bit mixer): the same draws on every machine. */
export class Random {
  private state: number;

  constructor(seed: number) {
    this.state = Math.imul(seed, 0x2545f491) | 0;
  }

  /** Uniform in [0, 1). */
  next(): number {
    let z = (this.state = (this.state + 0x9e3779b9) | 0);
    z = Math.imul(z ^ (z >>> 16), 0x85ebca6b);
    z = Math.imul(z ^ (z >>> 13), 0xc2b2ae35);
    return ((z ^ (z >>> 16)) >>> 0) / 2 ** 32;
  }

  /** Uniform in 0 … n − 1. */
  below(n: number): number {
    return Math.floor(this.next() * n);
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)]!;
  }

  /** Removes one item and returns it. The others change places. */
  take<T>(items: T[]): T {
    const at = this.below(items.length);
    [items[at], items[items.length - 1]] = [items.at(-1)!, items[at]!];
    return items.pop()!;
  }

  /** Uniform in [0, 2^bits). */
  bits(bits: number): bigint {
    let value = 0n;
    for (let have = 0; have < bits; have += 32)
      value = (value << 32n) | BigInt(this.below(2 ** 32));
    return BigInt.asUintN(bits, value);
  }
}
