"""SciPy's differential evolution on Rastrigin's function; prints the seconds per evaluation as JSON."""
import json
import sys
import time

import numpy as np
from scipy.optimize import differential_evolution

dimension, population, generations = map(int, sys.argv[1:])


def rastrigin(x):
    return 10 * x.size + np.sum(x * x - 10 * np.cos(2 * np.pi * x))


start = time.perf_counter()
result = differential_evolution(
    rastrigin, [(-10, 10)] * dimension, strategy="rand1bin", popsize=population // dimension, mutation=0.7,
    recombination=0.9, maxiter=generations - 1, tol=0, polish=False, init="random", seed=1,
)
print(json.dumps({"seconds": (time.perf_counter() - start) / result.nfev}))
