// The twins of tables.ts. `element` stands for float or double. Values are rounded to it once.

/** e^(−2πik/n) for k ≥ 0. The angle is first reduced, exactly, to an eighth of a turn at most. */
static inline void root_of_unity(double *z, long long k, long long n) {
  const long long quarters = (8 * k + n) / (2 * n);
  const double angle = (double)(4 * k - quarters * n) / (double)n * 1.5707963267948966;
  const double sign = quarters & 2 ? -1.0 : 1.0;
  z[0] = sign * (quarters & 1 ? -sin(angle) : cos(angle));
  z[1] = -sign * (quarters & 1 ? cos(angle) : sin(angle));
}

/** e^(−2πi·t·k/(radix·done)), in the order that a pass reads them: rows of re, then im. */
static inline void fill_twiddles(
    element *table, long long radix, long long done, long long columns) {
  double z[2];
  for (long long first = 0, at = 0; first < done; first += columns) {
    for (long long t = 1; t < radix; t++, at += columns) {
      for (long long k = first; k < first + columns; k++, at++) {
        root_of_unity(z, t * k, radix * done);
        table[at] = (element)z[0];
        table[at + columns] = (element)z[1];
      }
    }
  }
}

/** size·e^(−2πi (a k² + b k + c)/period) for k < n: real parts, then imaginary parts. */
static inline void fill_roots(
    element *table, long long length, long long n, long long period, long long a, long long b,
    long long c, double size) {
  double z[2];
  for (long long k = 0; k < n; k++) {
    root_of_unity(z, ((a * k + b) * k + c) % period + period, period);
    table[k] = (element)(size * z[0]);
    table[length / 2 + k] = (element)(size * z[1]);
  }
}

/** e^(−2πi (step·k + first) j/period) for k < rows and j < columns: real parts, then imaginary parts. */
static inline void fill_twists(
    element *table, long long length, long long rows, long long columns, long long period,
    long long step, long long first) {
  double z[2];
  for (long long k = 0, at = 0; k < rows; k++) {
    for (long long j = 0; j < columns; j++, at++) {
      root_of_unity(z, (step * k + first) * j, period);
      table[at] = (element)z[0];
      table[length / 2 + at] = (element)z[1];
    }
  }
}

/** (1 − i e^(−2πik/n))/2 for 0 < k ≤ n/4, which parts the spectra of even and odd samples. */
static inline void fill_untangling(element *table, long long length, long long n) {
  double z[2];
  for (long long k = 1; 4 * k <= n; k++) {
    root_of_unity(z, k, n);
    table[k - 1] = (element)((1.0 + z[1]) / 2.0);
    table[length / 2 + k - 1] = (element)(-z[0] / 2.0);
  }
}

/** Adds to a number of 128 bits, whose high word comes first. */
static inline void add_wide(uint64_t *sum, uint64_t high, uint64_t low) {
  sum[1] += low;
  sum[0] += high + (sum[1] < low ? 1u : 0u);
}

/**
 * e^(a k² + b k) for k < n. Each exponent is a growth, then a phase in units of 2^−128 turns:
 * a double would lose the phase once k² is large.
 */
static inline void fill_chirp(
    element *table, long long length, long long n, double a_growth, uint64_t a_high, uint64_t a_low,
    double b_growth, uint64_t b_high, uint64_t b_low) {
  uint64_t phase[2] = {0, 0};
  uint64_t step[2] = {a_high, a_low};
  add_wide(step, b_high, b_low);
  for (long long k = 0; k < n; k++) {
    // The nearest quarter of a turn, and what is left of the phase after it, times 2π/2^64.
    const uint64_t quarters = (phase[0] + ((uint64_t)1 << 61)) >> 62;
    const double angle = (double)(int64_t)(phase[0] - (quarters << 62)) * 3.4061215800865545e-19;
    const double growth = (a_growth * (double)k + b_growth) * (double)k;
    const double size = quarters & 2u ? -exp(growth) : exp(growth);
    table[k] = (element)(size * (quarters & 1u ? -sin(angle) : cos(angle)));
    table[length / 2 + k] = (element)(size * (quarters & 1u ? cos(angle) : sin(angle)));
    add_wide(phase, step[0], step[1]);
    add_wide(step, a_high, a_low);
    add_wide(step, a_high, a_low);
  }
}

/** generator^k modulo the prime n: the order in which Rader's algorithm visits the points. */
static inline void fill_orbit(int32_t *table, long long n, long long generator) {
  for (long long k = 0, power = 1; k < n - 1; k++, power = power * generator % n) {
    table[k] = (int32_t)power;
  }
}

/** The sine window of n points, or Vorbis's. */
static inline void fill_window(element *table, long long n, long long vorbis) {
  for (long long j = 0; j < n; j++) {
    const double from_edge = (double)(2 * j < n ? j : n - 1 - j) + 0.5;
    const double sine = sin(3.141592653589793 * from_edge / (double)n);
    table[j] = (element)(vorbis ? sin(1.5707963267948966 * sine * sine) : sine);
  }
}

/** a − b cos(2πj/n) + c cos(4πj/n) for j < n: the periodic Hann, Hamming and Blackman windows. */
static inline void fill_cosines(element *table, long long n, double a, double b, double c) {
  for (long long j = 0; j < n; j++) {
    const double wave = cos(6.283185307179586 * (double)(2 * j < n ? j : n - j) / (double)n);
    table[j] = (element)(a - b * wave + c * (2.0 * wave * wave - 1.0));
  }
}

/** I0(x) at x = β√(1 − (2j/n − 1)²), by its series. */
static inline double kaiser_at(long long j, long long n, double beta) {
  const double quarter = beta * beta * (double)(j * (n - j)) / (double)(n * n);
  double sum = 1.0;
  double term = 1.0;
  for (long long k = 1; term > 1e-17 * sum; k++) {
    term *= quarter / (double)(k * k);
    sum += term;
  }
  return sum;
}

/** The periodic Kaiser window of n points. */
static inline void fill_kaiser(element *table, long long n, double beta) {
  const double peak = kaiser_at(1, 2, beta);
  for (long long j = 0; j < n; j++) table[j] = (element)(kaiser_at(j, n, beta) / peak);
}

/** The Kaiser-Bessel derived window of n points. The first pass finds the total of Kahan's sums. */
static inline void fill_kaiser_derived(element *table, long long n, double beta) {
  double total = 0.0;
  for (int pass = 0; pass < 2; pass++) {
    double sum = 0.0;
    double lost = 0.0;
    for (long long j = 0; j <= n / 2; j++) {
      const double term = kaiser_at(j, n / 2, beta) - lost;
      lost = sum + term - sum - term;
      sum += term;
      if (pass == 1 && j < n / 2) {
        table[j] = (element)sqrt(sum / total);
        table[n - 1 - j] = table[j];
      }
    }
    total = sum;
  }
}
