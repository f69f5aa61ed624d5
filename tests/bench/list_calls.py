"""Usage: list_calls.py tiny|fixed|control|easy|shapes

Prints a list of calls, as calls.c reads them.
"""

import sys
from math import exp, log
from random import Random
from typing import Callable, Iterator

Call = tuple[str, str, int, int, int, int]
ROUTINES = ["MB03OY", "MB02QD_N", "MB02QD_P", "MB03OD_Q", "MB02QY", "MB03OD_N"]


def up_to(random: Random, most: int) -> int:
    """From 1 to most, log-uniform."""
    return min(most, int(exp(random.uniform(0, log(most + 1)))))


def tiny() -> Iterator[Call]:
    """Single rows and columns, and shapes up to 10 by 10."""
    lines = [shape for k in (2, 5, 20, 200) for shape in ((k, 1), (1, k))]
    others = [(2, 2), (3, 3), (4, 2), (2, 4), (5, 5), (8, 3), (3, 8), (8, 8), (10, 10)]
    for routine in ROUTINES:
        for m, n in [(1, 1), *lines, *others]:
            yield routine, "gaussian", m, n, min(m, n), 1


def fixed() -> Iterator[Call]:
    """The sizes of fixed_eigen.cpp."""
    for m, n in (2, 2), (3, 3), (4, 3), (3, 4), (4, 4), (6, 4), (6, 6), (8, 8), (9, 7):
        yield "solve", "gaussian", m, n, min(m, n), 1


def control() -> Iterator[Call]:
    """What a control loop solves at each tick."""
    for order in 4, 8, 12, 16, 32, 64:
        yield "MB02QD_N", "gaussian", order, order, order, 1


def easy() -> Iterator[Call]:
    """Problems on which SLICOT has little to do, or which are full of ties."""
    for routine in ROUTINES[:5]:
        for kind in "eye", "ones", "few_columns", "kahan":
            for m, n in (6, 40), (20, 400), (100, 2000), (300, 300), (2000, 60):
                yield routine, kind, m, n, 3, 1
    for routine in "MB03OD_Q", "MB03OD_N":
        for kind in "times1e200", "times1e-200":
            for m, n in (4, 4), (40, 40), (400, 200):
                yield routine, kind, m, n, n, 1
    for m, n in (2, 25000), (3, 16000), (3, 17000), (4, 250000), (8, 20000), (16, 4000), (16, 60000):
        yield "MB03OY", "positive", m, n, m, 1
    for kind in "ones", "checkerboard", "outer_product":
        for m, n in (200, 1500), (1000, 1000):
            yield "MB03OD_Q", kind, m, n, 1, 1
    yield "MB03OD_Q", "ones_plus_eye", 1000, 1000, 1000, 1
    yield "MB03OY", "eye_last", 150, 2500, 150, 1
    yield "MB03OY", "hessenberg", 4000, 4000, 4000, 1
    for routine in ROUTINES[:2]:
        for m in 1, 2, 4:
            yield routine, "gaussian", m, 3000000, m, 1
    for m, n, rank in (1, 1, 1), (2, 2, 2), (3, 3, 2), (2, 6, 2), (6, 6, 6):
        for nrhs in 30, 300, 10000:
            yield "MB02QY", "gaussian", m, n, rank, nrhs


def shapes() -> Iterator[Call]:
    """Sizes spread evenly on a logarithmic scale, as far as a call takes well under a second."""
    random = Random(1)
    count = 0
    while count < 300:
        m, n = up_to(random, 300000), up_to(random, 3000)
        rank = random.choice([min(m, n), up_to(random, min(m, n))])
        nrhs = random.choice([1, up_to(random, 300)])
        if max(m, n) * (n + nrhs) * min(m, n) < 4e8 and max(m, n) * (n + nrhs) < 1e7:
            count += 1
            yield random.choice(ROUTINES[:5]), "gaussian", m, n, rank, nrhs


def main() -> None:
    lists: list[Callable[[], Iterator[Call]]] = [tiny, fixed, control, easy, shapes]
    named = [calls for calls in lists if [calls.__name__] == sys.argv[1:]]
    if not named:
        sys.exit(__doc__)
    for call in named[0]():
        print(*call)


if __name__ == "__main__":
    main()
