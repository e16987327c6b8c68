export type Table = Float32Array | Float64Array;

/** Stores e^(−2πik/n). The angle is first reduced, exactly, to an eighth of a turn at most. */
export function setRoot(table: Table, re: number, im: number, k: number, n: number): void {
  const quarters = Math.round((4 * k) / n);
  const angle = ((4 * k - quarters * n) / n) * (Math.PI / 2);
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);
  const sign = quarters & 2 ? -1 : 1;
  table[re] = sign * (quarters & 1 ? -sin : cos);
  table[im] = -sign * (quarters & 1 ? cos : sin);
}

/** e^(−2πi·t·k/(radix·done)), in the order that a pass reads them: rows of re, then im. */
export function fillTwiddles(table: Table, radix: number, done: number, columns: number): void {
  for (let first = 0, at = 0; first < done; first += columns) {
    for (let t = 1; t < radix; t++, at += columns) {
      for (let k = first; k < first + columns; k++, at++) {
        setRoot(table, at, at + columns, t * k, radix * done);
      }
    }
  }
}

/** size·e^(−2πi (a k² + b k + c)/period) for k < n: real parts, then imaginary parts. */
export function fillRoots(
  table: Table,
  n: number,
  period: number,
  a: number,
  b: number,
  c: number,
  size: number,
): void {
  for (let k = 0; k < n; k++) {
    setRoot(table, k, table.length / 2 + k, ((a * k + b) * k + c) % period, period);
  }
  for (let at = 0; at < table.length; at++) table[at] = table[at]! * size;
}

/** e^(−2πi (step·k + first) j/period) for k < rows and j < columns: real parts, then imaginary parts. */
export function fillTwists(
  table: Table,
  rows: number,
  columns: number,
  period: number,
  step: number,
  first: number,
): void {
  for (let k = 0, at = 0; k < rows; k++) {
    for (let j = 0; j < columns; j++, at++) {
      setRoot(table, at, table.length / 2 + at, (step * k + first) * j, period);
    }
  }
}

/** (1 − i e^(−2πik/n))/2 for 0 < k ≤ n/4, which parts the spectra of even and odd samples. */
export function fillUntangling(table: Table, n: number): void {
  for (let re = 0, im = table.length / 2; 4 * (re + 1) <= n; re++, im++) {
    setRoot(table, im, re, re + 1, n);
    table[re] = (1 + table[re]!) / 2;
    table[im] = -table[im]! / 2;
  }
}

/**
 * e^(a k² + b k) for k < n. Each exponent is a growth, then a phase in turns as four digits in base
 * 2^32: a double would lose the phase once k² is large.
 */
export function fillChirp(table: Table, n: number, a: number[], b: number[]): void {
  const phase = [0, 0, 0, 0, 0];
  const step = b.slice();
  for (let k = 0, im = table.length / 2; k < n; k++, im++) {
    setRoot(table, k, im, -((phase[1]! | 0) * 2 ** 32 + phase[2]!), 2 ** 64);
    const size = Math.exp((a[0]! * k + b[0]!) * k);
    table[k] = table[k]! * size;
    table[im] = table[im]! * size;
    addPhase(step, a);
    addPhase(phase, step);
    addPhase(step, a);
  }
}

export function addPhase(sum: number[], term: number[]): void {
  for (let digit = 4, carry = 0; digit > 0; digit--) {
    const total = sum[digit]! + term[digit]! + carry;
    sum[digit] = total >>> 0;
    carry = total < 2 ** 32 ? 0 : 1;
  }
}

/** generator^k modulo the prime n: the order in which Rader's algorithm visits the points. */
export function fillOrbit(table: Int32Array, n: number, generator: number): void {
  for (let k = 0, power = 1; k < n - 1; k++, power = (power * generator) % n) table[k] = power;
}

/** The sine window of n points, or Vorbis's. */
export function fillWindow(table: Table, n: number, vorbis: number): void {
  for (let j = 0; j < n; j++) {
    const sine = Math.sin((Math.PI * (Math.min(j, n - 1 - j) + 0.5)) / n);
    table[j] = vorbis ? Math.sin((Math.PI / 2) * sine * sine) : sine;
  }
}

/** a − b cos(2πj/n) + c cos(4πj/n) for j < n: the periodic Hann, Hamming and Blackman windows. */
export function fillCosines(table: Table, n: number, a: number, b: number, c: number): void {
  for (let j = 0; j < n; j++) {
    const cos = Math.cos((2 * Math.PI * Math.min(j, n - j)) / n);
    table[j] = a - b * cos + c * (2 * cos * cos - 1);
  }
}

/** I0(x) at x = β√(1 − (2j/n − 1)²), by its series. */
export function kaiserAt(j: number, n: number, beta: number): number {
  const quarter = (beta * beta * (j * (n - j))) / (n * n);
  let sum = 1;
  for (let k = 1, term = 1; term > 1e-17 * sum; k++) {
    term *= quarter / (k * k);
    sum += term;
  }
  return sum;
}

/** The periodic Kaiser window of n points. */
export function fillKaiser(table: Table, n: number, beta: number): void {
  const peak = kaiserAt(1, 2, beta);
  for (let j = 0; j < n; j++) table[j] = kaiserAt(j, n, beta) / peak;
}

/** The Kaiser-Bessel derived window of n points. The first pass finds the total of Kahan's sums. */
export function fillKaiserDerived(table: Table, n: number, beta: number): void {
  for (let pass = 0, total = 0; pass < 2; pass++) {
    let sum = 0;
    for (let j = 0, lost = 0; j <= n / 2; j++) {
      const term = kaiserAt(j, n / 2, beta) - lost;
      lost = sum + term - sum - term;
      sum += term;
      if (pass === 1 && j < n / 2) table[j] = table[n - 1 - j] = Math.sqrt(sum / total);
    }
    total = sum;
  }
}
