"""Usage: report.py RESULTS_FOLDER CHART.svg

Prints the tables of docs/performance.md and a summary of each run, and draws the chart.
"""

import sys
from dataclasses import dataclass
from math import isnan, log2
from pathlib import Path
from statistics import geometric_mean

CONDITIONS = {"openblas": "Speed-up", "threads": "Two threads", "avx2": "AVX2"}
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


def print_dense(runs: dict[str, Run]) -> None:
    """The main problems, their means, and then the large problems."""
    columns = {title: {problem: speedup(row) for problem, row in runs[name].items()}
               for name, title in CONDITIONS.items() if name in runs}
    columns["clang"] = {problem: 1.0 / row.value["gain"] for problem, row in runs["clang"].items()}
    main_problems = runs["reference"].keys()

    def line(problem: str) -> list[str]:
        return [problem, duration(runs["openblas"][problem].value["ours"]),
                *(format(column[problem], ".2f" if title == "clang" else ".1f") if problem in column
                  else "" for title, column in columns.items())]

    means = [format(geometric_mean(column[problem] for problem in main_problems),
                    ".2f" if title == "clang" else ".1f")
             if main_problems <= column.keys() else "" for title, column in columns.items()]
    print_rows(["Problem", "Time", *columns],
               [*map(line, main_problems), ["Mean of the above", "", *means],
                *(line(problem) for problem in runs["openblas"] if problem not in main_problems)])
    with_p = [runs["openblas"][problem].value["speedup_P"] for problem in main_problems]
    print(f"P, tuned: mean {geometric_mean(with_p):.2f}, least {min(with_p):.2f}\n")


def print_truncated_qr(run: Run) -> None:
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
    paths = [Path(sys.argv[1], f"{name}.txt") for name in [*SUMMARIZED, "clang"]]
    runs = {path.stem: read_run(path) for path in paths if path.exists()}
    print_dense(runs)
    print_truncated_qr(runs["small_rank"])
    print_calls(Path(sys.argv[1]))
    print_factored(Path(sys.argv[1], "factored.txt"))
    for name in filter(runs.__contains__, SUMMARIZED):
        print_summary(name, runs[name])
    print_search(Path(sys.argv[1], "search.txt"))
    Path(sys.argv[2]).write_text(chart(runs["users"]), encoding="utf-8")


if __name__ == "__main__":
    main()
