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
import tempfile
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

ROOT = Path(__file__).resolve().parent.parent
TABLE = ROOT / "src/detect/affiliation/tuning_table.h"
DATA = Path(os.environ.get("KITH_SHARED", ROOT.parent / "shared")) / "data"

# What the search sees: a network, the numbers of answers at which it is scored, and how the session
# goes. Each case of GENERATED gets a new LFR network.
GENERATED = "generated"
SHORT, LONG = "0,10,30", "0,30,100,200"
GUIDED = [
    *[(GENERATED, "0,50,150", "")] * 5,
    (GENERATED, "0,300", "noise=0.15"),
    (GENERATED, "0", "same=300"),
    (GENERATED, "0", "known=3"),
    ("networks/dblp", "0,30", ""),
    ("networks/polblogs-labelled", "0,30", ""),
    ("networks/yeast-collins-labelled", LONG, ""),
    ("networks/yeast-collins-labelled", "0", "same=500"),
    ("networks/email-eu-core-labelled", "0,50", ""),
    ("networks/facebook-ego0-labelled", LONG, ""),
    ("networks/cora", "0,50,100", ""),
    ("networks/karate", SHORT, ""),
    ("networks/dolphins", SHORT, ""),
    ("networks/football", LONG, ""),
    ("networks/football", "0,200", "noise=0.15"),
    ("networks/football", "0", "known=3"),
    ("networks/polbooks", "0,10,30,100", ""),
    ("rich/uk-faculty", SHORT, ""),
    ("rich/primary-school", "0,30", ""),
    ("rich/twitter-football", "0,30,100", ""),
    ("rich/yeast-gavin", "0,30", ""),
    ("rich/openflights", "0,30,100", ""),
    ("rich/digits", "30,100,200", ""),
]
SOURCES = [
    (GENERATED, "50,150", "sort=1"),
    ("rich/cora", "30", "sort=1"),
    ("rich/webkb-cornell", "30,100", "sort=1"),
    ("rich/stackoverflow", "30,60", "sort=1"),
    ("rich/twitter-football", "30,60", "sort=1"),
    ("rich/facebook-0", "30,100", "sort=1"),
    ("rich/facebook-348", "30,100", "sort=1"),
    ("rich/yeast-gavin", "30,60", "sort=1"),
    ("rich/primary-school-nested", "30", "sort=1"),
    ("rich/lazega", "15,30", "sort=1"),
    ("rich/cora", "30,60", ""),
    ("rich/webkb-cornell", "30,100", ""),
    ("rich/facebook-0", "30,100", ""),
    ("rich/facebook-348", "30,100", ""),
    ("rich/lazega", "15,30", ""),
    ("rich/wine", "15,30", ""),
]
FIRST_OF_SOURCES = "neighbour_gain"  # in the table
FIRST_OF_REPORTS = "strength_bias"
CALIBRATED = "0,100,500"
UNSEEN = ["networks/" + name for name in """lfr-1k-small-mu10-on10-om4 lfr-1k-big-mu10-on50-om2
    lfr-1k-big-mu30-on50-om4 lfr-5k-small-mu10-on50-om2 lfr-5k-big-mu30-on10-om4 amazon youtube
    facebook-ego348-labelled""".split()]

# The search. Steps are in spreads for a prior's mean, and in logarithms for other constants.
MEAN_STEP, LEAST_SPREAD, FACTOR_STEP = 0.3, 0.5, 0.22
SEARCH_RATE, LARGEST_GAIN, REPEATS = 40, 0.04, 3

CONSTANT = r"\((\w+), (-?[\d.]+)(?:, ([\d.]+))?\)"

Array = NDArray[np.float64]
Rows = dict[str, Array]
Case = tuple[str, str, str]


def generate(build: Path, folder: Path, seed: int) -> Path:
    """An LFR network, from sparse to dense and from plain to heavily overlapping."""
    random = np.random.default_rng(seed)
    degree = int(random.integers(8, 21))
    smallest = int(random.integers(degree // 2 + 5, 25))
    overlap = random.choice([0, 0.1, 0.3, 0.5])
    recipe = {"nodes": random.integers(400, 800), "degree": degree, "min-size": smallest,
              "max-size": max(4 * smallest, 3 * degree), "overlap": overlap,
              "mixing": random.uniform(0.1, 0.6 - 0.6 * overlap), "seed": seed,
              "memberships": random.choice([2, 2, 4])}
    folder.mkdir()
    subprocess.run([build / "kith", "generate", "lfr", "-o", folder / "edges.txt", "--truth",
                    folder / "truth.txt", *(f"--{name}={value}" for name, value in recipe.items())],
                   check=True, capture_output=True)
    return folder


def trial(build: Path, folder: Path, budgets: str, settings: list[str]) -> Rows:
    """The numbers that kith_trial prints, by the first word of their lines."""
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
    """A prior's mean moves in units of its spread, a chance by a factor on its odds, and anything
    else by a factor."""
    result = dict(values)
    for name, step in zip(names, steps):
        factor = np.exp(step * FACTOR_STEP)
        if f"{name}.spread" in values:
            result[name] += step * MEAN_STEP * max(values[f"{name}.spread"], LEAST_SPREAD)
        elif name.endswith(("_chance", "_share", "_prior")):
            result[name] *= factor / (1 + values[name] * (factor - 1))
        else:
            result[name] *= factor
    return result


def scores(build: Path, case: Case, seed: int, tunings: list[dict[str, float]]) -> list[float]:
    """The mean LFK NMI over the case's budgets, for each set of constants."""
    network, budgets, manner = case
    with tempfile.TemporaryDirectory() as scratch:
        folder = (generate(build, Path(scratch, network), seed) if network == GENERATED
                  else DATA / network)
        runs = [trial(build, folder, budgets, [f"seed={seed}", *manner.split(),
                                               *(f"{n}={v}" for n, v in values.items())])
                for values in tunings]
    return [float(rows["score"][:, 1].mean()) for rows in runs]


def search(build: Path, patterns: list[str], rounds: int, of_sources: bool) -> None:
    """An evolution strategy: each case is run with a random step and with its opposite, and the
    constants move towards the better. The table gets their mean over the later half of the rounds
    so far, which is less noisy than the last."""
    values, random = read_table(), np.random.default_rng(rounds)
    order = list(values)
    first, last = order.index(FIRST_OF_SOURCES), order.index(FIRST_OF_REPORTS)
    names = [name for name in (order[first:last] if of_sources else order[:first])
             if any(re.fullmatch(pattern, name) for pattern in patterns)]
    cases, path = (SOURCES if of_sources else GUIDED) * REPEATS, []
    for number in range(rounds):
        steps = random.standard_normal((len(cases), len(names)))
        with ThreadPoolExecutor(2) as pool:
            jobs = [pool.submit(scores, build, case, int(random.integers(100, 10 ** 6)),
                                [moved(values, names, sign * step) for sign in (1, -1)])
                    for case, step in zip(cases, steps)]
        pairs = np.array([job.result() for job in jobs])
        gains = np.clip((pairs[:, 0] - pairs[:, 1]) / 2, -LARGEST_GAIN, LARGEST_GAIN)
        values = moved(values, names, SEARCH_RATE * gains @ steps / len(gains))
        print(f"round {number + 1}: mean LFK NMI {pairs.mean():.4f}", flush=True)
        path.append(values)
        write_table({name: float(np.mean([point[name] for point in path[number // 2:]]))
                     for name in values})


def calibrate(build: Path) -> None:
    with ThreadPoolExecutor(2) as pool:
        runs = list(pool.map(lambda network: trial(build, DATA / network, CALIBRATED, []), UNSEEN))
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
