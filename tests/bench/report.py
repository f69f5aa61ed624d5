"""Usage: report.py RESULTS_FOLDER CHART.svg

Prints the tables of docs/performance.md and a summary of each run, and draws the chart.
"""

import sys
from dataclasses import dataclass
from math import isnan, log2
from pathlib import Path
from statistics import geometric_mean
from typing import Callable, Iterable

PEERS = {"slicot_N": "SLICOT", "slicot_P": "SLICOT", "dgelsy": "DGELSY", "eigen": "Eigen"}
KINDS = {"gaussian": "", "cond1e6": ", cond 1e6", "half_initial": ", half initial"}
SUMMARIZED = ["openblas", "reference", "small_rank", "few_columns", "users", "threads", "sweep",
              "portable", "avx2"]
CALLS = {"tiny_default": "Tiny, default engine", "tiny": "Tiny, tuned engine",
         "easy": "Little work, tuned", "shapes": "Random shapes, tuned",
         "tiny_lapack": "Tiny, lapack", "easy_lapack": "Little work, lapack",
         "shapes_lapack": "Random shapes, lapack"}


@dataclass
class Row:
    """One line of the benchmark, by column name. Times are in microseconds."""

    kind: str
    value: dict[str, float]

    @property
    def shape(self) -> str:
        return f"{self.value['m']:.0f}×{self.value['n']:.0f}"

    @property
    def problem(self) -> str:
        v = self.value
        text = self.shape + KINDS.get(self.kind, f", {self.kind}")
        if v["rank"] < min(v["m"], v["n"]):
            text += f", rank {v['rank']:.0f}"
        if v["nrhs"] > 1:
            text += f", {v['nrhs']:.0f} RHS"
        if v["lda"] > v["m"]:
            text += f", LDA {v['lda']:.0f}"
        return text

    @property
    def peer(self) -> str:
        return PEERS[min(PEERS, key=lambda name: self.value[name])]


Run = dict[str, Row]


def read_run(path: Path) -> Run:
    names, *lines = [line.split() for line in path.read_text().splitlines() if line[0] != "#"]
    rows = [Row(line[0], dict(zip(names[1:], map(float, line[1:])))) for line in lines]
    return {row.problem: row for row in rows}


def duration(microseconds: float) -> str:
    if microseconds < 999.5:
        return f"{microseconds:.3g} µs"
    return f"{microseconds / 1e3:.3g} ms" if microseconds < 999500 else f"{microseconds / 1e6:.3g} s"


def speedup(row: Row) -> float:
    return row.value["speedup"]


def print_rows(heading: list[str], rows: list[list[str]]) -> None:
    for cells in heading, ["---"] * len(heading), *rows:
        print("| " + " | ".join(cells) + " |")
    print()


def mean_speedup(rows: Iterable[Row]) -> str:
    return f"{geometric_mean(map(speedup, rows)):.1f}"


def print_dense(runs: dict[str, Run], heading: list[str], cells: Callable[[str], list[str]],
                means: list[str]) -> None:
    """The main problems, their means, and then the large problems."""
    main_problems = runs["reference"]
    large = [problem for problem in runs["openblas"] if problem not in main_problems]
    print_rows(["Problem", *heading],
               [*([problem, *cells(problem)] for problem in main_problems),
                ["Geometric mean of the above", *means],
                *([problem, *cells(problem)] for problem in large)])


def print_times(runs: dict[str, Run]) -> None:
    def cells(problem: str) -> list[str]:
        row = runs["openblas"][problem]
        is_large = row.value["m"] * row.value["n"] > 1e4
        return [duration(row.value["ours"]), row.peer, f"{speedup(row):.1f}",
                f"{row.value['share']:.0%}" if is_large else ""]

    mean = mean_speedup(runs["openblas"][problem] for problem in runs["reference"])
    print_dense(runs, ["Time", "Fastest peer", "Speed-up", "Of DGEMM"], cells, ["", "", mean, ""])


def print_conditions(runs: dict[str, Run]) -> None:
    """Speed-ups under other conditions. Only a column with all the main problems has a mean."""
    titles = {"reference": "Reference BLAS", "threads": "Two threads", "avx2": "AVX2",
              "portable": "Portable"}
    columns = {title: {problem: speedup(row) for problem, row in runs[name].items()}
               for name, title in titles.items() if name in runs}
    columns["`P`, tuned"] = {problem: row.value["speedup_P"] for problem, row in runs["openblas"].items()}

    def cells(problem: str) -> list[str]:
        return [f"{column[problem]:.1f}" if problem in column else "" for column in columns.values()]

    main_problems = runs["reference"].keys()
    means = [f"{geometric_mean(column[problem] for problem in main_problems):.1f}"
             if main_problems <= column.keys() else "" for column in columns.values()]
    print_dense(runs, list(columns), cells, means)


def print_few_columns(run: Run) -> None:
    """Rows by columns. A cell has the speed-ups on Gaussian and on lagged signals."""
    heights, widths = (sorted({row.value[side] for row in run.values()}) for side in "mn")

    def cell(m: float, n: float) -> str:
        return " / ".join(f"{speedup(row):.1f}" for row in run.values()
                          if (row.value["m"], row.value["n"]) == (m, n))

    print_rows(["Rows", *(f"{n:.0f} columns" for n in widths)],
               [[f"{m:.0f}", *(cell(m, n) for n in widths)] for m in heights])
    print(f"Few columns, Gaussian / lagged: mean {mean_speedup(run.values())}\n")


def print_small_rank(run: Run) -> None:
    """A line for each shape. A cell has the speed-up over the fastest peer, and the passes."""
    shapes = list(dict.fromkeys(row.shape for row in run.values()))
    lines = [[row for row in run.values() if row.shape == shape] for shape in shapes]
    titles = [f"Rank {row.value['rank']:.0f}" if row.kind == "gaussian" else row.kind.capitalize()
              for row in lines[0]]
    print_rows(["Shape", *titles],
               [[shape, *(f"{speedup(row):.1f} ({row.value['passes']:.0f})" for row in line)]
                for shape, line in zip(shapes, lines)])
    leads = [row.value["dgeqp3rk"] / row.value["mb03oy"] for row in run.values()]
    if not isnan(leads[0]):
        print(f"MB03OY over DGEQP3RK: mean {geometric_mean(leads):.2f}, least {min(leads):.2f}\n")


def print_calls(folder: Path) -> None:
    """For each run of single calls and each routine: the mean speed-up, and the least."""
    runs = {name: [line.split() for line in (folder / f"{name}.txt").read_text().splitlines()[2:]]
            for name in CALLS}
    routines = list(dict.fromkeys(words[0] for run in runs.values() for words in run))

    def cell(run: list[list[str]], routine: str) -> str:
        found = [float(words[-1]) for words in run if words[0] == routine]
        return f"{geometric_mean(found):.1f} ({min(found):.1f})" if found else ""

    print_rows(["Calls", *routines], [[CALLS[name], *(cell(run, routine) for routine in routines)]
                                      for name, run in runs.items()])


def print_factored(path: Path) -> None:
    """A column for each shape. A cell has the figures at full and at deficient rank."""
    names, *lines = [line.split() for line in path.read_text().splitlines()[1:]]
    shapes: dict[str, list[dict[str, float]]] = {}
    for words in lines:
        shapes.setdefault(f"{words[0]}×{words[1]}", []).append(dict(zip(names, map(float, words))))
    figures = [("Time, ns", "ours", ".0f"), ("Over LAPACK", "over_lapack", ".1f"),
               ("Over Eigen", "over_eigen", ".1f")]
    print_rows(["Full / deficient rank", *shapes],
               [[title, *(" / ".join(format(row[name], form) for row in rows) for rows in shapes.values())]
                for title, name, form in figures])


def print_search(path: Path) -> None:
    """Each comparison's heading, which has its mean, and the row under it, which is its worst."""
    lines = path.read_text().splitlines()
    for heading, worst in zip(lines, lines[1:]):
        if heading.startswith("# MB02QD"):
            print(f"search: {heading[2:]}; worst: {' '.join(worst.split())}")


def print_summary(name: str, run: Run) -> None:
    ranked = sorted(run.values(), key=speedup)
    print(f"{name}: mean {geometric_mean(map(speedup, ranked)):.2f}, least "
          + "; ".join(f"{speedup(row):.2f} ({row.problem})" for row in ranked[:3]))


def chart(users: Run) -> str:
    """A dot for each shape on a line for each kind of matrix, on a logarithmic scale."""
    kinds = list(dict.fromkeys(row.kind for row in users.values()))
    shapes = list(dict.fromkeys(row.shape for row in users.values()))
    colours = dict(zip(shapes, ["#1f6fb2", "#e08a1e", "#3a9a5c"]))
    left, top, pitch, width = 120, 60, 22, 500
    first = min(0, int(log2(min(map(speedup, users.values()))) // 1))
    last = int(log2(max(map(speedup, users.values())))) + 1
    bottom = top + pitch * len(kinds)

    def x_of(value: float) -> str:
        return f"{left + width * (log2(value) - first) / (last - first):.0f}"

    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{left + width + 30}" '
        f'height="{bottom + 30}" font-family="sans-serif" font-size="12">',
        '<rect width="100%" height="100%" fill="white"/>',
        f'<text x="{left}" y="22" font-size="15">Speed-up over the fastest peer, one thread</text>',
    ]
    for tick in (2.0**power for power in range(first, last + 1)):
        parts.append(f'<text x="{x_of(tick)}" y="{bottom + 16}" text-anchor="middle">{tick:g}×</text>')
        parts.append(f'<path d="M{x_of(tick)} {top}V{bottom}" stroke="#{"000" if tick == 1 else "ccc"}"/>')
    for k, shape in enumerate(shapes):
        parts.append(f'<circle cx="{left + 100 * k + 5}" cy="40" r="5" fill="{colours[shape]}"/>')
        parts.append(f'<text x="{left + 100 * k + 15}" y="44">{shape}</text>')
    for i, kind in enumerate(kinds):
        y = top + pitch * i + pitch // 2
        parts.append(f'<text x="{left - 8}" y="{y + 4}" text-anchor="end">{kind.replace("_", " ")}</text>')
        parts.append(f'<path d="M{left} {y}h{width}" stroke="#eee"/>')
        parts += [f'<circle cx="{x_of(speedup(row))}" cy="{y}" r="5" fill="{colours[row.shape]}" '
                  'fill-opacity="0.85"/>' for row in users.values() if row.kind == kind]
    return "\n".join([*parts, "</svg>\n"])


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    paths = [Path(sys.argv[1], f"{name}.txt") for name in SUMMARIZED]
    runs = {path.stem: read_run(path) for path in paths if path.exists()}
    print_times(runs)
    print_conditions(runs)
    print_few_columns(runs["few_columns"])
    print_small_rank(runs["small_rank"])
    print_calls(Path(sys.argv[1]))
    print_factored(Path(sys.argv[1], "factored.txt"))
    for name, run in runs.items():
        print_summary(name, run)
    print_search(Path(sys.argv[1], "search.txt"))
    Path(sys.argv[2]).write_text(chart(runs["users"]), encoding="utf-8")


if __name__ == "__main__":
    main()
