"""Usage: report.py RESULTS_FOLDER CHART.svg

Prints the tables of docs/performance.md from the benchmark's output, and draws its chart.
"""

import sys
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean

PEERS = {"slicot_N": "SLICOT N", "slicot_P": "SLICOT P", "dgelsy": "DGELSY", "eigen": "Eigen"}


@dataclass
class Row:
    """One line of the benchmark, by column name. Times are in microseconds."""

    value: dict[str, float]

    @property
    def problem(self) -> str:
        v = self.value
        text = f"{v['m']:.0f}×{v['n']:.0f}"
        if v["rank"] < min(v["m"], v["n"]):
            text += f", rank {v['rank']:.0f}"
        if v["nrhs"] > 1:
            text += f", {v['nrhs']:.0f} RHS"
        if v["lda"] > v["m"]:
            text += f", LDA {v['lda']:.0f}"
        if v["condition"] > 0:
            text += f", cond {v['condition']:.0e}".replace("e+0", "e")
        return text

    @property
    def peer(self) -> str:
        return min(PEERS, key=lambda name: self.value[name])

    def speedup(self, solver: str = "ours") -> float:
        return self.value[self.peer] / self.value[solver]

    def marked_speedup(self, solver: str = "ours") -> str:
        text = f"{self.speedup(solver):.2f}"
        return f"**{text}**" if self.speedup(solver) < self.value["floor"] else text


Run = dict[str, Row]


def read_run(path: Path) -> Run:
    names, *lines = [line.split() for line in path.read_text().splitlines() if line[0] != "#"]
    rows = [Row({name: float(item) for name, item in zip(names, line)}) for line in lines]
    return {row.problem: row for row in rows}


def duration(microseconds: float) -> str:
    if microseconds < 999.5:
        return f"{microseconds:.3g} µs"
    return f"{microseconds / 1e3:.3g} ms" if microseconds < 999500 else f"{microseconds / 1e6:.3g} s"


def print_table(heading: list[str], rows: list[list[str]]) -> None:
    for cells in [heading, ["---"] * len(heading), *rows]:
        print("| " + " | ".join(cells) + " |")
    print()


def print_main_table(runs: dict[str, Run]) -> None:
    others = [runs[name] for name in ("reference", "avx2", "threads")]
    print_table(
        ["Problem", "Time", "GFlop/s", "Fastest peer", "Target", "OpenBLAS", "Least LDWORK",
         "Reference BLAS", "AVX2", "Two threads", "Time / DGELS"],
        [
            [name, duration(row.value["ours"]), f"{row.value['GFlop/s']:g}",
             f"{PEERS[row.peer]} {duration(row.value[row.peer])}", f"{row.value['floor']:g}",
             row.marked_speedup(), row.marked_speedup("ours_min"),
             *(run[name].marked_speedup() if name in run else "" for run in others),
             f"{row.value['ours'] / row.value['dgels']:.2f}"]
            for name, row in runs["openblas"].items()
        ],
    )


def print_summary(runs: dict[str, Run]) -> None:
    rows = []
    for name, run in runs.items():
        speedups = [row.speedup() for row in run.values()]
        lapack_path = [row.value["slicot_P"] / row.value["ours_P"] for row in run.values()]
        rows.append([f"`{name}`", str(len(run)), f"{geometric_mean(speedups):.2f}",
                     f"{min(speedups):.2f} to {max(speedups):.2f}",
                     f"{geometric_mean(lapack_path):.2f} (least {min(lapack_path):.2f})"])
    print_table(["Run", "Problems", "Geometric mean", "Range", "`P` over SLICOT's `P`"], rows)


def print_shortfalls(first: Run, second: Run) -> None:
    print_table(
        ["Problem", "Time", "Fastest peer", "OpenBLAS", "Reference BLAS"],
        [
            [name, duration(row.value["ours"]), f"{PEERS[row.peer]} {duration(row.value[row.peer])}",
             row.marked_speedup(), second[name].marked_speedup()]
            for name, row in first.items()
            if min(row.speedup(), second[name].speedup()) < row.value["floor"]
        ],
    )


def chart(runs: dict[str, Run]) -> str:
    """Horizontal bars of the speed-up, one pair for each problem."""
    series = [("openblas", "OpenBLAS", "#1f6fb2"), ("reference", "reference BLAS", "#e08a1e")]
    left, top, pitch, width = 200, 60, 26, 520
    most = int(max(row.speedup() for name, _, _ in series for row in runs[name].values())) + 1
    unit = width / most
    bottom = top + pitch * len(runs["openblas"])
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{left + width + 30}" '
        f'height="{bottom + 30}" font-family="sans-serif" font-size="12">',
        '<rect width="100%" height="100%" fill="white"/>',
        f'<text x="{left}" y="22" font-size="15">Speed-up over the fastest peer, one thread</text>',
    ]
    for tick in range(most + 1):
        x = left + tick * unit
        parts.append(f'<text x="{x:.0f}" y="{bottom + 16}" text-anchor="middle">{tick}×</text>')
        parts.append(f'<path d="M{x:.0f} {top}V{bottom}" stroke="#ddd"/>')
    for k, (name, label, colour) in enumerate(series):
        parts.append(f'<rect x="{left + 110 * k}" y="35" width="10" height="10" fill="{colour}"/>')
        parts.append(f'<text x="{left + 110 * k + 15}" y="44">{label}</text>')
    for i, problem in enumerate(runs["openblas"]):
        y = top + i * pitch
        parts.append(f'<text x="{left - 8}" y="{y + 16}" text-anchor="end">{problem}</text>')
        for k, (name, _, colour) in enumerate(series):
            if problem in runs[name]:
                parts.append(f'<rect x="{left}" y="{y + 3 + 10 * k}" height="9" fill="{colour}" '
                             f'width="{runs[name][problem].speedup() * unit:.0f}"/>')
    parts.append(f'<path d="M{left + unit:.0f} {top}V{bottom}" stroke="black"/>')
    return "\n".join([*parts, "</svg>\n"])


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    runs = {path.stem: read_run(path) for path in sorted(Path(sys.argv[1]).glob("*.txt"))}
    print_main_table(runs)
    print_summary(runs)
    print_shortfalls(runs["sweep_openblas"], runs["sweep_reference"])
    Path(sys.argv[2]).write_text(chart(runs), encoding="utf-8")


if __name__ == "__main__":
    main()
