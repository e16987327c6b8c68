"""Writes spec/fixtures/scipy-filters.json: SciPy's answers on streams of small integers.

Run it with a Python that has SciPy, from the project's folder.
"""

import json

import numpy as np
import scipy
from scipy import signal

# Requests, each with the frames of its stream.
CASES = [
    ({"size": 5, "channels": 2}, 40),
    ({"size": 9, "channels": 3, "complex": True}, 24),
    ({"size": 70, "channels": 2, "complex": True, "method": "fft"}, 150),
    ({"size": 19, "down": 4, "channels": 2}, 70),
    ({"size": 11, "up": 3}, 30),
    ({"size": 23, "up": 3, "down": 2, "complex": True, "block": 4}, 30),
    # Rates that share a factor.
    ({"size": 25, "up": 4, "down": 6}, 40),
    # Filters shorter than either factor.
    ({"size": 3, "up": 5, "down": 2}, 20),
    ({"size": 2, "down": 7}, 40),
    ({"size": 330, "up": 160, "down": 147, "block": 16}, 170),
]

random = np.random.RandomState(1)


def noise(shape, is_complex):
    real, imaginary = random.randint(-9, 10, (2, *shape)).astype(float)
    return real + 1j * imaginary if is_complex else real


def answer(request, h, x):
    if "up" not in request and "down" not in request:
        return signal.lfilter(h, 1, x, axis=0)
    up, down = request.get("up", 1), request.get("down", 1)
    # A stream goes on, so it has outputs where a short filter's upfirdn has already ended.
    longer = np.concatenate([x, np.zeros_like(x)])
    return signal.upfirdn(h, longer, up, down, axis=0)[: -(-len(x) * up // down)]


def slots(values):
    flat = np.ravel(values)
    return [round(v) for v in (flat.view(float) if np.iscomplexobj(flat) else flat).tolist()]


def case(request, frames):
    is_complex = request.get("complex", False)
    x = noise((frames, request.get("channels", 1)), is_complex)
    h = noise((request["size"],), is_complex)
    fewer = noise(((request["size"] + 1) // 2,), is_complex)
    arrays = {"x": x, "h": h, "y": answer(request, h, x)}
    arrays |= {"fewer": fewer, "ofFewer": answer(request, fewer, x)}
    return {"request": request} | {name: slots(values) for name, values in arrays.items()}


with open("spec/fixtures/scipy-filters.json", "w") as file:
    cases = [case(*each) for each in CASES]
    json.dump({"scipy": scipy.__version__, "cases": cases}, file, separators=(",", ":"))
    file.write("\n")
