/*
 * race INPUTS X_BYTES H_BYTES Y_BYTES LIBRARY...
 *
 * Times the `run` of each library, in turns and on the same arrays, and prints the median
 * nanoseconds of each as JSON. INPUTS holds x and then h. What a library's first call leaves in y
 * is saved as LIBRARY.y.
 */
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { ROUNDS = 101, FEWEST_ROUNDS = 9, PAGE = 4096 };
static const double ROUND_NS = 2e5, RACE_NS = 4e8;

typedef void work(void *x, void *h, void *y);

struct contestant {
  work *run;
  long calls;
  double samples[ROUNDS];
};

static char *x, *h, *y;

static void fail(const char *why) { fprintf(stderr, "%s\n", why), exit(1); }

/* Arrays a whole number of pages apart make the processor take loads for earlier stores. */
static char *array(size_t bytes, int skew) {
  char *pages = aligned_alloc(PAGE, (bytes / PAGE + 3) * PAGE);
  if (!pages) fail("out of memory");
  return memset(pages + skew, 0, bytes);
}

static double time_of(const struct contestant *contestant) {
  struct timespec start, end;
  work *run = contestant->run;
  clock_gettime(CLOCK_MONOTONIC, &start);
  for (long i = contestant->calls; i > 0; i--) run(x, h, y);
  clock_gettime(CLOCK_MONOTONIC, &end);
  return 1e9 * (end.tv_sec - start.tv_sec) + (end.tv_nsec - start.tv_nsec);
}

static void fill(const char *path, size_t x_bytes, size_t h_bytes) {
  FILE *file = fopen(path, "rb");
  if (!file || fread(x, 1, x_bytes, file) + fread(h, 1, h_bytes, file) != x_bytes + h_bytes)
    fail("cannot read the inputs");
  fclose(file);
}

static void save(const char *library, size_t y_bytes) {
  char path[4096];
  snprintf(path, sizeof path, "%s.y", library);
  FILE *file = fopen(path, "wb");
  if (!file || fwrite(y, 1, y_bytes, file) != y_bytes) fail("cannot save the result");
  fclose(file);
}

static int ascending(const void *a, const void *b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

int main(int argc, char **argv) {
  size_t x_bytes = atol(argv[2]), h_bytes = atol(argv[3]), y_bytes = atol(argv[4]);
  int count = argc - 5, rounds = 0;
  struct contestant *all = calloc(count, sizeof *all);
  x = array(x_bytes, 0), h = array(h_bytes, 1344), y = array(y_bytes, 2688);

  for (int i = 0; i < count; i++) {
    void *library = dlopen(argv[5 + i], RTLD_NOW | RTLD_LOCAL | RTLD_DEEPBIND);
    if (!library) fail(dlerror());
    work *setup = (work *)dlsym(library, "setup");
    fill(argv[1], x_bytes, h_bytes);
    if (setup) setup(x, h, y);
    /* FFTW's planner writes over the arrays. */
    fill(argv[1], x_bytes, h_bytes);
    memset(y, 0xff, y_bytes);
    all[i].run = (work *)dlsym(library, "run");
    all[i].run(x, h, y);
    save(argv[5 + i], y_bytes);
    for (all[i].calls = 1; time_of(&all[i]) < ROUND_NS;) all[i].calls *= 2;
  }
  for (double spent = 0; rounds < ROUNDS && (rounds < FEWEST_ROUNDS || spent < RACE_NS); rounds++) {
    for (int i = 0; i < count; i++) {
      double time = time_of(&all[i]);
      all[i].samples[rounds] = time / all[i].calls;
      spent += time;
    }
  }
  for (int i = 0; i < count; i++) {
    qsort(all[i].samples, rounds, sizeof(double), ascending);
    printf("%c%f", i ? ',' : '[', all[i].samples[rounds / 2]);
  }
  puts("]");
}
