// A kernel's functions are static, so a library exports wrappers of its own.

#include "spectra.h"

#include <stdlib.h>

#include "kernels.h"

// The sizes that CMakeLists.txt generates.
#define FOR_EACH_SIZE(DO) DO(256) DO(1000) DO(4096)

struct spectra_plan {
  size_t n;
  void *kernel;
};

spectra_plan *spectra_new(size_t n) {
  spectra_plan *plan = calloc(1, sizeof *plan);
  if (!plan) return NULL;
  plan->n = n;
#define MAKE(N) \
  if (n == N && (plan->kernel = malloc(sizeof(rfft##N##_plan)))) rfft##N##_init(plan->kernel);
  FOR_EACH_SIZE(MAKE)
  if (plan->kernel) return plan;
  free(plan);
  return NULL;
}

void spectra_run(spectra_plan *plan, const float *samples, float *bins) {
#define RUN(N) \
  if (plan->n == N) rfft##N(plan->kernel, samples, bins);
  FOR_EACH_SIZE(RUN)
}

void spectra_free(spectra_plan *plan) {
  if (plan) free(plan->kernel);
  free(plan);
}
