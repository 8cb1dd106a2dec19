"""Stability, settling time, u_max and phase margin of levitation candidates, with NumPy and SciPy.

Reads rows of K, Ti, Td, Tf as JSON; prints the seconds per candidate and the figures as JSON.
"""
import json
import sys
import time

import numpy as np
from scipy import signal

PLANT_NUM = [6400.0]
PLANT_DEN = np.polymul([0.0005, 1], [1, 0, -1600])
FREQUENCIES = np.logspace(0, 4, 1000)


def figures(K, Ti, Td, Tf):
    lag = Td / 10
    controller_num = K * np.array([Ti * (lag + Td), Ti + lag, 1])
    controller_den = np.polymul([Ti * lag, Ti, 0], [Tf, 1])
    num = np.polymul(controller_num, PLANT_NUM)
    den = np.polymul(controller_den, PLANT_DEN)
    closed = np.polyadd(den, num)
    slowest = np.roots(closed).real.max()
    if slowest >= 0:
        return None

    t = np.linspace(0, -7 / slowest, 1000)
    _, y = signal.step((num, closed), T=t)
    _, u = signal.step((np.polymul(controller_num, PLANT_DEN), closed), T=t)
    _, loop = signal.freqs(num, den, FREQUENCIES)
    crossings = np.flatnonzero(np.diff(np.abs(loop) > 1))
    margin = np.abs(np.angle(-loop[crossings], deg=True)).min(initial=180)
    return [t[np.flatnonzero(np.abs(y - 1) > 0.05)[-1]], np.abs(u).max(), margin]


with open(sys.argv[1]) as file:
    candidates = json.load(file)
figures(1, 0.1, 0.02, 0.001)
start = time.perf_counter()
results = [figures(*candidate) for candidate in candidates]
print(json.dumps({"seconds": (time.perf_counter() - start) / len(candidates), "figures": results}))
