"""Finds a tone of 10 cycles, at each size. Usage: python3 tones.py build/libspectra.so"""

import math
import os
import sys
from ctypes import CDLL, POINTER, c_float, c_size_t, c_void_p

library = CDLL(os.path.abspath(sys.argv[1]))
library.spectra_new.argtypes = [c_size_t]
library.spectra_new.restype = c_void_p
library.spectra_run.argtypes = [c_void_p, POINTER(c_float), POINTER(c_float)]
library.spectra_free.argtypes = [c_void_p]

for n in (256, 1000, 4096):
    plan = library.spectra_new(n)
    if not plan:
        sys.exit(f"the library has no size {n}")
    # A NumPy array of float32 is passed as array.ctypes.data_as(POINTER(c_float)).
    samples = (c_float * n)(*(math.cos(2 * math.pi * 10 * j / n) for j in range(n)))
    bins = (c_float * (n + 2))()
    library.spectra_run(plan, samples, bins)
    library.spectra_free(plan)

    sizes = [math.hypot(re, im) for re, im in zip(bins[::2], bins[1::2])]
    print(f"Python, {n} samples: bin {sizes.index(max(sizes))} has {round(max(sizes))}")
