"""Usage: model_loops.py NEON_OBJECT_FILE

Models the NEON loops of the pass and of back substitution on a Neoverse N1 with llvm-mca, and fails
unless each reaches its share of that core's peak, two vector operations a cycle.
"""

import re
import subprocess
import sys

PEAK_PER_CYCLE = 2
ITERATIONS = 200
# For each function, the arithmetic operations in its widest loop, and the share that this must reach.
LOOPS = {"update_and_dot": (24, 0.7), "subtract_panel": (24, 0.85)}

Instruction = tuple[int, str]


def run(command: list[str], text: str = "") -> str:
    return subprocess.run(command, input=text, capture_output=True, text=True, check=True).stdout


def disassemble(path: str) -> list[tuple[str, list[Instruction]]]:
    listing = run(["llvm-objdump-19", "--disassemble", "--no-show-raw-insn", path])
    pieces = re.split(r"^[0-9a-f]+ <(\w+)\S*>:$", listing, flags=re.MULTILINE)[1:]
    line = re.compile(r"^ *([0-9a-f]+):\s+(.*)$", re.MULTILINE)
    return [
        (name, [(int(address, 16), text) for address, text in line.findall(body)])
        for name, body in zip(pieces[::2], pieces[1::2])
    ]


def inner_loops(code: list[Instruction]) -> list[list[str]]:
    """The stretches that end in a branch to their start and hold no other branch."""
    loops = []
    last_branch = -1
    for address, text in code:
        branch = re.match(r"(b|b\.\w+|[ct]bn?z)\s.*0x([0-9a-f]+) <", text)
        if branch is None:
            continue
        start = int(branch[2], 16)
        if last_branch < start < address:
            body = [item for place, item in code if start <= place < address]
            loops.append(["again:", *body, re.sub(r"0x[0-9a-f]+ <.*", "again", text)])
        last_branch = address
    return loops


def modelled_cycles(loop: list[str]) -> float:
    report = run(["llvm-mca-19", "-mtriple=aarch64", "-mcpu=neoverse-n1",
                  f"-iterations={ITERATIONS}"], "\n".join(loop))
    return int(re.findall(r"Total Cycles: +(\d+)", report)[0]) / ITERATIONS


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    shares: dict[str, list[float]] = {name: [] for name in LOOPS}
    for name, code in disassemble(sys.argv[1]):
        for loop in inner_loops(code) if name in LOOPS else []:
            operations = sum(text.startswith(("fmla", "fmls", "fmul", "fsub")) for text in loop)
            if operations >= LOOPS[name][0]:
                shares[name].append(operations / PEAK_PER_CYCLE / modelled_cycles(loop))
                print(f"{name}: {operations} operations in {len(loop) - 1} instructions, "
                      f"modelled at {shares[name][-1]:.0%} of peak")
    if any(min(found, default=0.0) < LOOPS[name][1] for name, found in shares.items()):
        sys.exit("a loop is missing or too slow")


if __name__ == "__main__":
    main()
