"""The search beside release 69b82e2: CPU time, memory, threads and vectors.

Every search has a process of its own, and those with a target have default options. Ratios are
geometric means. The run fails if a count is wrong, a class is left unproved, or a target is missed.
It needs Linux.
"""

import argparse
import json
import os
import random
import resource
import subprocess
import sys
import tempfile
import venv
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from statistics import geometric_mean

from class_lists import Row, rows

from prooftree._kernel import native
from prooftree._language import read_problem
from prooftree._model.permutations import SYMMETRIES, in_order, perm_text, transform_basis

RELEASE = "69b82e2"
HERE = Path(__file__).resolve().parent
MOST_MEGABYTES = 500
LONG_SEARCHES, LONGEST_SECONDS = 10, 4
# An installed package has its bytecode, so a checkout must be allowed to keep its own.
ENVIRONMENT = os.environ | {"PYTHONDONTWRITEBYTECODE": ""}


@dataclass(frozen=True)
class Figures:
    """What `one_search.py` prints. Times are in seconds, and memory in megabytes."""

    cpu: float
    wall: float
    peak: float
    memory: float
    """Above the peak after the imports."""
    tilings: int
    searching: float
    shared: float
    """The part of the search that any thread can run, summed over the threads."""
    used: int
    terms: list[int]
    in_all: float
    """CPU time from the start of the interpreter to the last term."""

    @property
    def rate(self) -> float:
        return self.tilings / self.searching


def measure(python: str, row: Row, **options: object) -> Figures:
    basis, counts = row
    command = [python, str(HERE / "one_search.py"), basis, json.dumps(options)]
    figures = Figures(**json.loads(subprocess.check_output(command, cwd=HERE, env=ENVIRONMENT)))
    is_lost = not figures.terms and "timeout" not in options
    if is_lost or any(a != b for a, b in zip(figures.terms, counts)):
        sys.exit(f"{python} did not prove Av({basis}), or counted it wrongly")
    return figures


def tilings_alone(row: Row, **options: object) -> Figures:
    return measure(sys.executable, row, pack="tilings", cover=False, **options)


def command_seconds(python: str, basis: str) -> float:
    """The CPU time of `prove BASIS`, with all that it prints."""
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    command = [python, "-m", "prooftree", basis]
    subprocess.run(command, cwd=HERE, env=ENVIRONMENT, stdout=subprocess.DEVNULL, check=True)
    return float(sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before)


def images(row: Row) -> list[Row]:
    basis = read_problem(row[0]).basis
    bases = (in_order(transform_basis(basis, symmetry)) for symmetry in SYMMETRIES)
    return [(text, row[1]) for text in sorted({",".join(map(perm_text, b)) for b in bases})]


def mean(runs: Sequence[Figures], figure: Callable[[Figures], float]) -> float:
    return geometric_mean(map(figure, runs))


def report(work: str, unit: str, before: float, after: float, target: float = 0) -> bool:
    ratio = after / before if unit == "tilings a second" else before / after
    shown = [f"{each:,.0f}" if each >= 100 else f"{each:.3g}" for each in (before, after)]
    goal = f"{target:g}×" + (", missed" if ratio < target else "") if target else ""
    print(f"| {work} | {unit} | {shown[0]} | {shown[1]} | {ratio:.2f}× | {goal} |", flush=True)
    return ratio >= target


@dataclass(frozen=True)
class Bench:
    release: str
    seed: int
    at_once: int

    def both(self, classes: Sequence[Row]) -> tuple[list[Figures], list[Figures]]:
        """The two take turns, so that a drift in the machine's speed touches both alike."""
        jobs = [(python, row) for row in classes for python in (self.release, sys.executable)]
        with ThreadPoolExecutor(self.at_once) as pool:
            runs = list(pool.map(lambda job: measure(*job), jobs))
        for (basis, _), old, new in zip(classes, runs[::2], runs[1::2]):
            print(f"  {basis[:40]}: {old.cpu:.2f} s, then {new.cpu:.2f} s", file=sys.stderr)
        return runs[::2], runs[1::2]

    def held_out(self) -> list[Row]:
        """Every second class. The search was tuned on the others."""
        return self.turned(rows("slow")[1::2])

    def turned(self, classes: Sequence[Row]) -> list[Row]:
        return [random.Random(f"{row[0]} {self.seed}").choice(images(row)) for row in classes]

    def compare(self, work: str, classes: Sequence[Row]) -> bool:
        runs = self.both(classes)
        figures: list[tuple[str, Callable[[Figures], float], float]] = [
            ("CPU seconds", lambda run: run.cpu, 10),
            ("MB above the interpreter's", lambda run: run.memory, 4),
            ("tilings built for each used", lambda run: run.tilings / run.used, 0),
        ]
        met = [
            report(work, unit, mean(runs[0], figure), mean(runs[1], figure), target)
            for unit, figure, target in figures
        ]
        return all(met)

    def slow(self) -> bool:
        return self.compare("`slow.tsv`, the half held out", self.held_out())

    def tuned(self) -> bool:
        return self.compare("`slow.tsv`, the half tuned on", self.turned(rows("slow")[::2]))

    def hardest(self, work: str, classes: Sequence[Row]) -> bool:
        old, new = self.both(classes)
        seconds = [mean(runs, lambda run: run.cpu) for runs in (old, new)]
        peaks = [max(run.peak for run in runs) for runs in (old, new)]
        is_fast = report(work, "CPU seconds", seconds[0], seconds[1], 10)
        report(work, f"peak MB (at most {MOST_MEGABYTES})", *peaks)
        return is_fast and peaks[1] < MOST_MEGABYTES

    def single(self) -> bool:
        return self.hardest("Av(1342)", [listed("s4-singles", "1342")])

    def pair(self) -> bool:
        classes = images(listed("s4-pairs", "1432,2143"))
        return self.hardest(f"Av(1432, 2143) in its {len(classes)} symmetries", classes)

    def jobs(self) -> bool:
        # Each is timed anew: the run that chose it for being long may have been slow by chance.
        long = list(islice(self.long_searches(), LONG_SEARCHES))
        runs = [[measure(sys.executable, row, jobs=jobs).wall for jobs in (1, 2)] for row in long]
        for row, (one, two) in zip(long, runs):
            print(f"  {row[0][:40]}: {one:.2f} s, then {two:.2f} s", file=sys.stderr)
        work = f"`--jobs 1`, then 2, on {len(long)} searches of a second or more"
        walls = list(map(geometric_mean, zip(*runs)))
        return report(work, "wall seconds", walls[0], walls[1], 1.7)

    def long_searches(self) -> Iterator[Row]:
        """Few classes of `slow.tsv` take a second now, so these are drawn from harder lists."""
        classes = rows("pairs-4-5") + rows("pop5")
        random.Random(self.seed).shuffle(classes)
        for row in classes:
            [image] = self.turned([row])
            # Under so short a limit the cover pass would come first, and count as search.
            run = measure(sys.executable, image, timeout=LONGEST_SECONDS, cover=False)
            if run.terms and run.wall >= 1:
                yield image

    def table(self) -> bool:
        """The search through tilings with no route beside it, on a class that it cannot prove."""
        row, work = listed("s4-singles", "1324"), "tilings alone, for 5 s on Av(1324)"
        old = measure(self.release, row, timeout=5, cover=False)
        one, two = (tilings_alone(row, timeout=5, jobs=jobs) for jobs in (1, 2))
        report(work, "tilings a second", old.rate, one.rate)
        work += ", `--jobs 1`, then 2"
        report(work, "tilings a second", one.rate, two.rate)
        each = (1e6 * run.shared / run.tilings for run in (one, two))
        report(work, "µs a tiling in the shared stage", *each)
        serial = 1 - one.shared / one.searching
        gains = (f"{1 / max(serial, 1 / cores):.1f}× on {cores}" for cores in (2, 16, 64))
        print(f"  the serial share is {serial:.2f}: at most {', '.join(gains)}", file=sys.stderr)
        return True

    def paper(self) -> bool:
        old, new = (mean(runs, lambda run: run.in_all) for runs in self.both(rows("paper")))
        return report("`paper.tsv` to 20 terms, with start-up", "CPU seconds", old, new, 2)

    def command(self) -> bool:
        command_seconds(sys.executable, "123")  # This writes the rest of the bytecode.
        pythons, bases = (self.release, sys.executable), [basis for basis, _ in rows("paper")]
        runs = [[command_seconds(python, basis) for python in pythons] for basis in bases]
        for basis, (old, new) in zip(bases, runs):
            print(f"  {basis[:40]}: {old:.2f} s, then {new:.2f} s", file=sys.stderr)
        old, new = map(geometric_mean, zip(*runs))
        return report("`prove CLASS` on `paper.tsv`", "CPU seconds", old, new, 1)

    def level(self) -> bool:
        row = listed("s4-singles", "1324")
        runs = [tilings_alone(row, timeout=limit) for limit in (2, 20)]
        work = "Av(1324) to {:,} tilings, then {:,}".format(*(run.tilings for run in runs))
        report(work, "µs a tiling", *(1e6 * run.searching / run.tilings for run in runs))
        return report(work, "bytes a tiling", *(1e6 * run.memory / run.tilings for run in runs))

    def vectors(self) -> bool:
        paths = native.vector_paths()
        classes = self.held_out()[::3]
        runs = {path: [tilings_alone(row, path=path) for row in classes] for path in paths}
        seconds = [mean(runs[path], lambda run: run.searching) for path in paths]
        for path, taken in zip(paths[:-1], seconds):
            report(f"the portable path, then {path}", "seconds of search", seconds[-1], taken)
        return True


def listed(name: str, basis: str) -> Row:
    return basis, dict(rows(name))[basis]


def build_release(folder: str) -> str:
    venv.create(folder, with_pip=True)
    python = f"{folder}/bin/python"
    source = f"git+{HERE.parent.as_uri()}@{RELEASE}"
    subprocess.run([python, "-m", "pip", "install", "-q", source], check=True)
    return python


def main() -> int:
    parts = ["slow", "tuned", "single", "pair", "jobs", "paper", "command"]
    parts += ["table", "vectors", "level"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=parts, default=parts, help="parts to run")
    parser.add_argument("--release", metavar="PYTHON", help="one that has the release installed")
    parser.add_argument("--seed", type=int, default=0, help="for the symmetries")
    parser.add_argument("--at-once", type=int, default=1, help="searches; at most one a core")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(arguments.release or build_release(folder), arguments.seed, arguments.at_once)
        measure(sys.executable, listed("paper", "132"))  # This writes the bytecode.
        print("| work | measure | before | after | gain | target |")
        print("|---|---|---:|---:|---:|---|", flush=True)
        met = [getattr(bench, part)() for part in arguments.only]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
