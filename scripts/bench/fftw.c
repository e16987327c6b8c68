/* Prints the median nanoseconds of FFTW's single-precision transform: fftw fft|rfft N. */
#include <complex.h>
#include <fftw3.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { ROUNDS = 51 };

static double time_of(fftwf_plan plan, long calls) {
  struct timespec start, end;
  clock_gettime(CLOCK_MONOTONIC, &start);
  for (long i = 0; i < calls; i++) fftwf_execute(plan);
  clock_gettime(CLOCK_MONOTONIC, &end);
  return 1e9 * (end.tv_sec - start.tv_sec) + (end.tv_nsec - start.tv_nsec);
}

static int ascending(const void *a, const void *b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

int main(int argc, char **argv) {
  if (argc != 3) return 2;
  int real = argv[1][0] == 'r', n = atoi(argv[2]);
  float *x = fftwf_alloc_real(2 * n);
  fftwf_complex *y = fftwf_alloc_complex(n);
  fftwf_set_timelimit(0.5);
  fftwf_plan plan = real ? fftwf_plan_dft_r2c_1d(n, x, y, FFTW_MEASURE)
                         : fftwf_plan_dft_1d(n, (fftwf_complex *)x, y, FFTW_FORWARD, FFTW_MEASURE);
  for (int i = 0; i < 2 * n; i++) x[i] = 2.0 * rand() / RAND_MAX - 1;

  long calls = 1;
  while (time_of(plan, calls) < 3e5) calls *= 2;
  double samples[ROUNDS];
  for (int round = 0; round < ROUNDS; round++) samples[round] = time_of(plan, calls) / calls;
  qsort(samples, ROUNDS, sizeof(double), ascending);

  double complex bin = 0;
  for (int j = 0; j < n; j++) {
    bin += (real ? x[j] : x[2 * j] + I * x[2 * j + 1]) * cexp(-2 * M_PI * I * 3 * j / n);
  }
  if (cabs(bin - y[3]) > 1e-5 * sqrt(n)) return 1;
  printf("%f\n", samples[ROUNDS / 2]);
}
