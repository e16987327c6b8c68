"""Writes spec/fixtures/scipy-ndimage.json: the answers of scipy.ndimage on bytes, in channels.

Run it with a Python that has SciPy, from the project's folder.
"""

import json

import numpy as np
import scipy
from scipy import ndimage

# x, h and the channels. Filters are even and odd, and larger than x along one axis or both.
SHAPES = [
    ((14, 9), (3, 3), 2),
    ((4, 5), (2, 4), 3),
    ((2, 3), (7, 9), 1),
    ((1, 2), (3, 5), 4),
    ((9,), (4,), 2),
    ((3,), (11,), 1),
]

# Our name for each boundary, and that of ndimage.
MODES = {"fill": "constant", "wrap": "wrap", "symm": "reflect", "mirror": "mirror", "nearest": "nearest"}

random = np.random.RandomState(1)


def answer(kind, x, h, mode):
    # We centre an even side as scipy.signal does, which but for `correlate` of a line is one off.
    is_off = kind == "conv" or h.ndim == 2
    origin = [-1 if is_off and side % 2 == 0 else 0 for side in h.shape]
    function = ndimage.convolve if kind == "conv" else ndimage.correlate
    channels = [function(each, h, mode=mode, origin=origin) for each in np.moveaxis(x, -1, 0)]
    return np.stack(channels, -1)


def case(x_shape, h_shape, channels):
    x = random.randint(0, 256, x_shape + (channels,)).astype(float)
    # Whole numbers over a power of two, so that every answer is exact, and some are ties.
    unit = 2 ** round(np.log2(np.prod(h_shape)))
    h = random.randint(-3, 6, h_shape).astype(float)
    answers = {
        f"{kind} {boundary}": answer(kind, x, h, mode).astype(int).ravel().tolist()
        for kind in ["conv", "correlate"]
        for boundary, mode in MODES.items()
    }
    size, filter_length = ("x".join(map(str, shape)) for shape in (x_shape, h_shape))
    request = {"size": size, "filterLength": filter_length, "channels": channels}
    x, h = (values.astype(int).ravel().tolist() for values in (x, h))
    return {"request": request, "x": x, "h": h, "unit": unit, "answers": answers}


with open("spec/fixtures/scipy-ndimage.json", "w") as file:
    cases = [case(*shapes) for shapes in SHAPES]
    json.dump({"scipy": scipy.__version__, "cases": cases}, file, separators=(",", ":"))
    file.write("\n")
