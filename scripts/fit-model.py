#!/usr/bin/python3
"""Fits the constants of `affiliation` and `guided`, and rewrites their table.

    fit-model.py BUILD search [PATTERN...]   improves the constants whose names match, or all
    fit-model.py BUILD sources [PATTERN...]  the same for the sources of evidence and for `sort`
    fit-model.py BUILD calibration           prints the calibration tables, from other networks

BUILD is a build folder with the tests; build again after a change of the table. The public networks
are under $KITH_SHARED/data, or ../shared/data.
"""

import argparse
import os
import re
import subprocess
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

ROOT = Path(__file__).resolve().parent.parent
TABLE = ROOT / "src/detect/affiliation/tuning_table.h"
DATA = Path(os.environ.get("KITH_SHARED", ROOT.parent / "shared")) / "data"

# The networks that the search sees, each with the numbers of answers at which it is scored. Those
# on which the constants matter least stop early.
LONG, SHORT = "0,100,400", "0,25"
FITTED = {
    "networks/lfr-1k-small-mu30-on50-om2": SHORT,
    "networks/lfr-1k-big-mu10-on50-om4": SHORT,
    "networks/dblp": SHORT,
    "networks/polblogs-labelled": SHORT,
    "networks/yeast-collins-labelled": LONG,
    "networks/email-eu-core-labelled": "0,100",
    "networks/facebook-ego0-labelled": LONG,
    "networks/cora": LONG,
    "networks/karate": SHORT,
    "networks/football": SHORT,
    "networks/polbooks": SHORT,
}
# The same for the sources, under `sort` and then under `guided`.
SORTED = {
    "rich/blogcatalog": "30",
    "rich/cora-abstracts": "30,100",
    "rich/webkb-cornell": "30,100",
    "rich/stackoverflow": "30,100",
    "rich/facebook-0": "30,100",
    "rich/facebook-348": "30,100",
    "rich/yeast-gavin": "30,100",
    "rich/primary-school-nested": "30",
    "networks/lfr-1k-small-mu30-on50-om2": "100",
    "networks/lfr-1k-big-mu10-on50-om4": "100",
}
PAIRED = {"rich/webkb-cornell": "30,100", "rich/facebook-0": "30,100", "rich/wine": "30"}
FIRST_OF_SOURCES = "neighbour_gain"  # in the table
CALIBRATED = "0,100,500"
UNSEEN = ["networks/" + name for name in """lfr-1k-small-mu10-on10-om4 lfr-1k-big-mu10-on50-om2
    lfr-1k-big-mu30-on50-om4 lfr-5k-small-mu10-on50-om2 lfr-5k-big-mu30-on10-om4 amazon youtube
    facebook-ego348-labelled""".split()]

# The search. Steps are in spreads for a prior's mean, and in logarithms for other constants.
MEAN_STEP, FACTOR_STEP = 0.4, 0.25
SEARCH_RATE, LARGEST_GAIN, SEARCH_NOISE = 45, 0.05, 0.1

CONSTANT = r"\((\w+), (-?[\d.]+)(?:, ([\d.]+))?\)"

Array = NDArray[np.float64]
Rows = dict[str, Array]
Case = tuple[str, str, bool]  # a network, its budgets, and whether `sort` asks


def trial(build: Path, network: str, budgets: str, settings: list[str]) -> Rows:
    """The numbers that kith_trial prints, by the first word of their lines."""
    folder = DATA / network
    source = next(folder.glob("edges.*"), folder / "nodes.tsv")
    command = [build / "tests/fit/kith_trial", source, folder / "truth.txt"]
    lines = subprocess.run([*map(str, command), budgets, *settings], check=True, text=True,
                           capture_output=True).stdout.splitlines()
    rows = defaultdict(list)
    for kind, *numbers in map(str.split, lines):
        rows[kind].append([float(number) for number in numbers])
    return {kind: np.array(numbers) for kind, numbers in rows.items()}


def read_table() -> dict[str, float]:
    """By the names that kith_trial takes."""
    values = {}
    for name, first, second in re.findall(CONSTANT, TABLE.read_text()):
        values[name] = float(first)
        if second:
            values[f"{name}.spread"] = float(second)
    return values


def write_table(values: dict[str, float]) -> None:
    def row(match: re.Match[str]) -> str:
        names = [match[1], f"{match[1]}.spread"] if match[3] else [match[1]]
        return f"({match[1]}, " + ", ".join(f"{float(f'{values[n]:.3g}'):g}" for n in names) + ")"

    TABLE.write_text(re.sub(CONSTANT, row, TABLE.read_text()))


def moved(values: dict[str, float], names: list[str], steps: Array) -> dict[str, float]:
    """A prior's mean moves in units of its spread, and anything else by a factor."""
    result = dict(values)
    for name, step in zip(names, steps):
        if f"{name}.spread" in values:
            result[name] += step * MEAN_STEP * values[f"{name}.spread"]
        else:
            result[name] *= np.exp(step * FACTOR_STEP)
    return result


def score(build: Path, case: Case, values: dict[str, float], settings: list[str]) -> float:
    constants = [f"{name}={value}" for name, value in values.items()]
    network, budgets, sorts = case
    rows = trial(build, network, budgets, [*constants, *settings, f"sort={sorts:d}"])
    return float(rows["score"][:, 1].mean())


def search(build: Path, patterns: list[str], rounds: int, of_sources: bool) -> None:
    """An evolution strategy: each network is run with a random step and with its opposite, and the
    constants move towards the better. Every other such pair has slips among its answers."""
    values, random = read_table(), np.random.default_rng(rounds)
    border = list(values).index(FIRST_OF_SOURCES)
    names = [name for place, name in enumerate(values)
             if (place >= border) == of_sources and any(re.fullmatch(p, name) for p in patterns)]
    cases = [(*row, False) for row in (PAIRED if of_sources else FITTED).items()]
    cases += [(*row, True) for row in SORTED.items() if of_sources]
    for number in range(rounds):
        steps = random.standard_normal((2 * len(cases), len(names)))
        jobs = []
        with ThreadPoolExecutor(2) as pool:
            for at, (case, step) in enumerate(zip([*cases, *cases], steps)):
                noise = SEARCH_NOISE * (at < len(cases) and number % 2)
                settings = [f"seed={random.integers(100, 10 ** 6)}", f"noise={noise}"]
                jobs.append([pool.submit(score, build, case, moved(values, names, sign * step),
                                         settings) for sign in (1, -1)])
        scores = np.array([[job.result() for job in pair] for pair in jobs])
        gains = np.clip((scores[:, 0] - scores[:, 1]) / 2, -LARGEST_GAIN, LARGEST_GAIN)
        values = moved(values, names, SEARCH_RATE * gains @ steps / len(gains))
        print(f"round {number + 1}: mean LFK NMI {scores.mean():.4f}", flush=True)
        write_table(values)


def calibrate(build: Path) -> None:
    with ThreadPoolExecutor(2) as pool:
        runs = list(pool.map(lambda network: trial(build, network, CALIBRATED, []), UNSEEN))
    print("| chance | memberships | said | right | questions | said | same |")
    print("| --- " * 7 + "|")
    for low in range(0, 10, 2):
        cells = []
        for kind in ("strength", "question"):
            rows = np.vstack([run[kind] for run in runs])
            count, said, right = rows[rows[:, 0] // 2 == low // 2, 1:].sum(0)
            cells += [f"{count:,.0f}", *(f"{part / max(count, 1):.2f}" for part in (said, right))]
        print(f"| {low / 10:.1f} to {(low + 2) / 10:.1f} | " + " | ".join(cells) + " |")
    print("\n| network | " + " | ".join(f"{n} answers" for n in CALIBRATED.split(",")) + " |")
    print("| --- " * 4 + "|")
    for network, run in zip(UNSEEN, runs):
        cells = [f"{row[4]:,.0f} / {row[5]:,.0f}" for row in run["score"]]
        print(f"| {Path(network).name} | " + " | ".join(cells) + " |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("build", type=Path)
    parser.add_argument("step", choices=["search", "sources", "calibration"])
    parser.add_argument("names", nargs="*")
    parser.add_argument("--rounds", type=int, default=20)
    arguments = parser.parse_args()
    if not DATA.is_dir():
        parser.error(f"there are no public networks in {DATA}; set KITH_SHARED")
    if arguments.step == "calibration":
        calibrate(arguments.build)
    else:
        search(arguments.build, arguments.names or [".*"], arguments.rounds,
               arguments.step == "sources")


if __name__ == "__main__":
    main()
