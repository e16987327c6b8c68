// Real FFTs whose size is chosen at run time, from those that the library was built with.

#ifndef SPECTRA_H
#define SPECTRA_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

// Tables and scratch space for one size. Each thread needs its own.
typedef struct spectra_plan spectra_plan;

// NULL if the library lacks that size, or memory has run out.
spectra_plan *spectra_new(size_t n);

// From n samples to the n / 2 + 1 bins of their spectrum: re, im, re, im.
void spectra_run(spectra_plan *plan, const float *samples, float *bins);

void spectra_free(spectra_plan *plan);

#ifdef __cplusplus
}
#endif

#endif
