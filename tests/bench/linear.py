#!/usr/bin/python3
"""usage: linear.py FILE

The script that one would write instead: load a CSV file, and run a batch
linear Granger test of order 2 on one thread. Prints the seconds that took,
without the time to start Python.
"""
import os
import sys
import time

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"
import numpy as np  # noqa: E402


def granger(values: np.ndarray) -> np.ndarray:
    """The Wald statistic of each [source, target]."""
    values = values - values.mean(axis=0)
    nodes = values.shape[1]
    past, now = np.hstack([values[1:-1], values[:-2]]), values[2:]
    inverse = np.linalg.inv(past.T @ past)
    weights = inverse @ (past.T @ now)
    variance = (now - past @ weights).var(axis=0)
    one, two = weights[:nodes], weights[nodes:]
    a, c = np.diag(inverse).reshape(2, nodes, 1)
    b = np.diag(inverse, nodes)[:, None]
    energy = (c * one**2 - 2 * b * one * two + a * two**2) / (a * c - b * b)
    return energy / variance


if __name__ == "__main__":
    start = time.perf_counter()
    granger(np.loadtxt(sys.argv[1], delimiter=","))
    print(time.perf_counter() - start)
