"""Prints the median milliseconds of the linear program that an owner would solve in each step. It needs SciPy."""
import statistics
import time

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import csr_matrix

STEPS = 72
table = np.loadtxt("examples/home-synthetic.csv", delimiter=",", skiprows=1, usecols=(1, 2, 3))
same, none = np.eye(STEPS), np.zeros((STEPS, STEPS))
# Each step's variables: put in, taken out, bought, sold, and the charge after it.
equations = csr_matrix(np.block([[same, -same, -same, same, none],
                                 [0.9 * same, -same, none, none, np.eye(STEPS, k=-1) - same]]))
bounds = [(0, most) for most in (1.5, 1.5, None, None, 10) for _ in range(STEPS)]
times = []
for now in range(1000):
    load, sun, price = table[now:now + STEPS].T
    began = time.perf_counter()
    plan = linprog(np.concatenate([np.zeros(2 * STEPS), price, np.full(STEPS, -0.05), np.zeros(STEPS)]), A_eq=equations,
                   b_eq=np.concatenate([(sun - load) / 2000, [-5], np.zeros(STEPS - 1)]), bounds=bounds)
    times.append(1000 * (time.perf_counter() - began))
    assert plan.success
print(f"{statistics.median(times):.1f}")
