"""Solves LP1 by HiGHS's interior-point method, and prints the result as solvers.cc does."""

import csv
import json
import sys
import time
from pathlib import Path

import numpy
import scipy.optimize  # type: ignore[import]
import scipy.sparse  # type: ignore[import]


def read_rows(path: Path) -> list[list[float]]:
    with open(path, newline="") as file:
        return [[float(cell.removeprefix("p")) for cell in row] for row in [*csv.reader(file)][1:]]


def main(directory: Path) -> None:
    patience = numpy.array(read_rows(directory / "people.csv"))[:, 1]
    a, b, p, w = numpy.array(read_rows(directory / "pairs.csv")).T
    people = len(patience)
    rows = numpy.concatenate([a, b, a + people, b + people]).astype(int)
    matrix = scipy.sparse.csr_matrix((numpy.concatenate([p, p, numpy.ones(2 * len(p))]),
                                      (rows, numpy.tile(numpy.arange(len(p)), 4))),
                                     shape=(2 * people, len(p)))
    capacities = numpy.concatenate([numpy.ones(people), patience])
    start = time.monotonic()
    result = scipy.optimize.linprog(-p * w, matrix, capacities, bounds=(0, 1), method="highs-ipm")
    print(json.dumps({"seconds": time.monotonic() - start, "value": -result.fun}))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
