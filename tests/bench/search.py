"""Usage: search.py [PROBLEMS]

Looks for the problems on which MB02QD does worst, beside SLICOT and beside BENCH_EARLIER if that is
set. The program `calls` must be on the PATH, and takes each printed row back as it stands.
"""

import subprocess
import sys
from dataclasses import dataclass
from math import isnan
from random import Random
from statistics import geometric_mean, median_high
from typing import Iterable, Iterator

from list_calls import up_to

PROBLEMS = 2000
ROUTINES = ["MB02QD_N", "MB02QD_P"]
PEERS = {"speedup": "SLICOT", "gain": "the earlier commit"}
CALL_WORDS = 8
WORST = 10
FURTHER_KINDS = 5
TIMINGS_TO_BELIEVE = 3

# Larger problems are thinned out, so that they do not take all the time.
MOST_ENTRIES = 4e6
MOST_COST = 2e9
COMMON_COST = 3e7

Timing = dict[str, str]


def draw_shape(random: Random) -> tuple[int, int, int]:
    """Rows, columns and right-hand sides. The cost is about that of SLICOT's multiplications."""
    while True:
        m, n = up_to(random, 1000000), up_to(random, 1000000)
        nrhs = random.choice([1, up_to(random, 1000)])
        entries = m * n + max(m, n) * nrhs
        cost = entries * (min(m, n) + 40)
        if entries < MOST_ENTRIES and cost < MOST_COST and random.random()**2 < COMMON_COST / cost:
            return m, n, nrhs


def draw_calls(kinds: list[str], problems: int) -> Iterator[str]:
    """The kinds take turns. A problem depends only on its seed and its kind."""
    for seed in range(1, problems + 1):
        random = Random(seed)
        m, n, nrhs = draw_shape(random)
        rank = random.choice([min(m, n), up_to(random, min(m, n))])
        initial = random.choice([0, 0, 0, up_to(random, n)])
        problem = f"{kinds[seed % len(kinds)]} {m} {n} {rank} {nrhs}"
        yield f"MB02QD_N {problem} 0 {seed}"
        yield f"MB02QD_P {problem} {initial} {seed}"


def run_calls(mode: str, calls: Iterable[str] = ()) -> list[str]:
    return subprocess.run(["calls", mode], input="".join(f"{call}\n" for call in calls), text=True,
                          stdout=subprocess.PIPE, check=True).stdout.splitlines()


def time_calls(mode: str, calls: Iterable[str]) -> dict[str, Timing]:
    names, *rows = [line.split() for line in run_calls(mode, calls) if line[0] != "#"]
    return {" ".join(row[:CALL_WORDS]): dict(zip(names, row)) for row in rows}


@dataclass
class Comparison:
    """One routine beside one peer. The comparisons share their timings."""

    routine: str
    column: str
    timings: dict[str, list[Timing]]

    def ratio(self, call: str) -> float:
        return median_high(float(timing[self.column]) for timing in self.timings[call])

    def worst_first(self) -> list[str]:
        return sorted((call for call in self.timings if call.startswith(self.routine)), key=self.ratio)

    def shown(self) -> list[str]:
        """The worst calls. One fault may fill that list, so the worst of further kinds follow."""
        calls = self.worst_first()
        worst_of_kind = {call.split()[1]: call for call in reversed(calls)}.values()
        further = [call for call in calls[WORST:] if call in worst_of_kind]
        return calls[:WORST] + further[:FURTHER_KINDS]

    def doubtful(self) -> list[str]:
        return [call for call in self.shown() if len(self.timings[call]) < TIMINGS_TO_BELIEVE]

    def show(self) -> None:
        ratios = sorted(map(self.ratio, self.worst_first()))
        print(f"# {self.routine} over {PEERS[self.column]}: mean {geometric_mean(ratios):.2f}, "
              f"least {ratios[0]:.2f}, {sum(ratio < 1 for ratio in ratios)} of {len(ratios)} under 1")
        for place, call in enumerate(self.shown()):
            if place == WORST:
                print("# The worst of further kinds")
            last = self.timings[call][-1]
            note = "" if last["ranks"] == "same" else ", SLICOT finds another rank"
            print(f"{call:58} # {self.ratio(call):.2f}, ours {float(last['ours']) / 1e3:.2f} us{note}")


def main() -> None:
    count = sys.argv[1:] or [str(PROBLEMS)]
    if len(count) > 1 or not count[0].isdecimal() or int(count[0]) == 0:
        sys.exit(__doc__)
    first = time_calls("glance", draw_calls(run_calls("kinds"), int(count[0])))
    timings = {call: [timing] for call, timing in first.items()}
    comparisons = [Comparison(routine, column, timings) for column in PEERS for routine in ROUTINES
                   if any(not isnan(float(timing[column])) for timing in first.values())]
    while doubtful := sorted({call for each in comparisons for call in each.doubtful()}):
        for call, timing in time_calls("recheck", doubtful).items():
            timings[call].append(timing)
    print("# ROUTINE KIND M N RANK NRHS INITIAL SEED")
    for comparison in comparisons:
        comparison.show()


if __name__ == "__main__":
    main()
