// Streaming filters as one would write them in C, with every size a constant.
import { plainLoops, type Contestant } from "./native.ts";

export interface Stream {
  readonly taps: number;
  readonly block: number;
  readonly up?: number;
  readonly down?: number;
}

/** A line of the last samples and then the block, and the taps last first, in both loop orders. */
export function plainFilters({ taps, block }: Stream): Contestant[] {
  const loops = [
    `for (int k = 0; k < B; k++) {
      T sum = 0;
      for (int j = 0; j < N; j++) sum += r[j] * line[k + j];
      y[k] = sum;
    }`,
    `for (int k = 0; k < B; k++) y[k] = 0;
    for (int j = 0; j < N; j++) for (int k = 0; k < B; k++) y[k] += r[j] * line[k + j];`,
  ];
  return plainLoops(
    loops.map((loop) => ({
      declarations: `enum { N = ${taps}, B = ${block} };
        static _Alignas(64) T r[N], line[N - 1 + B];`,
      setup: "for (int j = 0; j < N; j++) r[j] = h[N - 1 - j];",
      run: `memcpy(line + N - 1, x, sizeof(T) * B);
        ${loop}
        memmove(line, line + B, sizeof(T) * (N - 1));`,
    })),
  );
}

/** A row of taps for each phase. A decimator has one phase, so it too has both loop orders. */
export function plainResamplers({ taps, block, up = 1, down = 1 }: Stream): Contestant[] {
  const byOutput = `int t = phase;
    for (; t < B * L; t += M) {
      const T *row = r[t % L], *samples = line + t / L;
      T sum = 0;
      for (int j = 0; j < K; j++) sum += row[j] * samples[j];
      *y++ = sum;
    }
    phase = t - B * L;`;
  const byTap = `for (int k = 0; k < B / M; k++) y[k] = 0;
    for (int j = 0; j < K; j++) for (int k = 0; k < B / M; k++) y[k] += r[0][j] * line[k * M + j];`;
  return plainLoops(
    [byOutput, ...(up === 1 && block % down === 0 ? [byTap] : [])].map((loop) => ({
      declarations: `enum { N = ${taps}, B = ${block}, L = ${up}, M = ${down}, K = (N + L - 1) / L };
        static _Alignas(64) T r[L][K], line[K - 1 + B];
        static int phase;`,
      setup: "for (int j = 0; j < N; j++) r[j % L][K - 1 - j / L] = h[j];",
      run: `memcpy(line + K - 1, x, sizeof(T) * B);
        ${loop}
        memmove(line, line + B, sizeof(T) * (K - 1));`,
    })),
  );
}
