"""IAE, Ms and overshoot of a saturating hotend under a sampled PID, with NumPy and SciPy.

Reads a list of {K, Ti, Td} as JSON; prints the seconds per candidate and the figures as JSON.
"""
import json
import sys
import time

import numpy as np
from scipy import signal

H, DELAY, SAMPLES, STEP = 0.3, 5, 1334, 188.0
A, B, C, _, _ = signal.cont2discrete(signal.tf2ss([330.0], [280, 74, 1]), H)
B, C = B.ravel(), C.ravel()
NUM, DEN, _ = signal.cont2discrete(([330.0], [280, 74, 1]), H)
NUM = NUM.ravel()
Z = np.exp(1j * np.logspace(-3, np.log10(3.1), 1000))
PLANT = np.polyval(NUM, Z) / np.polyval(DEN, Z) * Z**-DELAY
S = 2 / H * (Z - 1) / (Z + 1)


def figures(K, Ti, Td):
    lag = Td / 10
    ms = np.abs(1 / (1 + K * (1 + 1 / (Ti * S) + Td * S / (1 + lag * S)) * PLANT)).max()
    tracking = min(1, H / min(Ti, np.sqrt(Ti * Td)))
    x, y, u = np.zeros(2), np.zeros(SAMPLES), np.zeros(SAMPLES + DELAY)
    integral = derivative = before = 0.0
    for k in range(SAMPLES):
        y[k] = measurement = float(C @ x)
        error = STEP - measurement
        integral += K * H / Ti * (error + before) / 2
        derivative += (K * Td * (error - before) - H * derivative) / (lag + H / 2)
        demand = K * error + integral + derivative
        u[k + DELAY] = output = min(1.0, max(0.0, demand))
        integral += tracking * (output - demand)
        before = error
        x = A @ x + B * u[k]
    errors = np.abs(STEP - y)
    return [H * (errors.sum() - errors[0] / 2), ms, 100 * (y.max() / STEP - 1)]


with open(sys.argv[1]) as file:
    candidates = json.load(file)
figures(**candidates[0])
start = time.perf_counter()
results = [figures(**candidate) for candidate in candidates]
print(json.dumps({"seconds": (time.perf_counter() - start) / len(candidates), "figures": results}))
