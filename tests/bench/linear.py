#!/usr/bin/python3
"""usage: linear.py FILE

The script that one would write instead: load a CSV file, and run a batch
linear Granger test of order 2 on one thread. Prints the seconds that took,
without the time to start Python or to find the columns of numbers. Prints
nothing for a file that is not a full table, plain or in gzip.
"""
import gzip
import os
import sys
import time
from typing import Optional

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"
import numpy as np  # noqa: E402


def granger(values: np.ndarray) -> np.ndarray:
    """The Wald statistic of each [source, target]."""
    varies = np.ptp(values, axis=0) > 0
    values = values if varies.all() else values[:, varies]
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


def is_number(cell: str) -> bool:
    try:
        float(cell)
    except ValueError:
        return False
    return True


def layout(path: str) -> tuple[Optional[str], list[int]]:
    """The separator and the columns of numbers, from the second line."""
    with (gzip.open if path.endswith(".gz") else open)(path, "rt") as file:
        file.readline()
        line = file.readline()
    separator = next((mark for mark in ";\t," if mark in line), None)
    cells = line.split(separator)
    return separator, [i for i, cell in enumerate(cells) if is_number(cell)]


def seconds(path: str) -> float:
    separator, columns = layout(path)
    if not columns:
        raise ValueError("no column of numbers")
    start = time.perf_counter()
    granger(np.loadtxt(path, delimiter=separator, skiprows=1, usecols=columns,
                       ndmin=2))
    return time.perf_counter() - start


if __name__ == "__main__":
    try:
        print("seconds", seconds(sys.argv[1]))
    except (ValueError, np.linalg.LinAlgError):
        pass
