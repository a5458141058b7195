#!/usr/bin/python3
"""Fits the constants of `affiliation` and `guided`, and rewrites their table.

    fit-model.py BUILD search [PATTERN...]   improves the constants whose names match, or all
    fit-model.py BUILD sources [PATTERN...]  the same for the sources of evidence and for `sort`
    fit-model.py BUILD decisions             refines those that turn samples into communities
    fit-model.py BUILD reports               fits strengths and the estimate of wrong memberships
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
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import product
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
    (GENERATED, "0", "corrections=100"),
    (GENERATED, "0", "known=3"),
    ("networks/dblp", "0,30", ""),
    ("networks/polblogs-labelled", "0,30", ""),
    ("networks/polblogs-labelled", "0", "corrections=30"),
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
    ("rich/yeast-gavin", "0", "complexes=1"),
    ("rich/yeast-gavin", "30", ""),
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
LONGER = [
    *[(GENERATED, "0,400", "")] * 3,
    *[(GENERATED, "0", "")] * 8,
    ("networks/dblp", "0", ""),
    ("networks/cora", "200,400", ""),
    ("networks/youtube", "0,100", ""),
    ("networks/facebook-ego348-labelled", "0,100,400", ""),
    ("networks/aucs-labelled", SHORT, ""),
    ("rich/yeast-collins", "0", "complexes=1"),
]
DECIDING = (r"(?!MERGE_OF_HALVES)M[A-Z_]+(.spread)?|moderation|caution|rival_share"
            r"|(member|likeliest)_chance|leftover_\w+")
CALIBRATED = "0,100,500"
UNSEEN = ["networks/" + name for name in """lfr-1k-small-mu10-on10-om4 lfr-1k-big-mu10-on50-om2
    lfr-1k-big-mu30-on50-om4 lfr-5k-small-mu10-on50-om2 lfr-5k-big-mu30-on10-om4 amazon
    lfr-1k-small-mu30-on10-om4 lfr-1k-small-mu30-on50-om2 lfr-1k-big-mu10-on50-om4""".split()]

# The search. Steps are in spreads for a prior's mean, and in logarithms for other constants.
MEAN_STEP, LEAST_SPREAD, FACTOR_STEP = 0.3, 0.5, 0.22
LARGEST_GAIN = 0.04

BINS = 10  # of chances, as kith_trial has them
CONSTANT = r"\((\w+), (-?[\d.]+)(?:, ([\d.]+))?\)"

Array = NDArray[np.float64]
Rows = dict[str, Array]
Case = tuple[str, str, str]


@dataclass
class Step:
    first: str  # its constants stand in the table from this one,
    end: str  # up to but without this one,
    pattern: str  # and match this
    cases: list[Case]
    score: Callable[[Path, Case, int, dict[str, float], list[dict[str, float]]], Array]
    pairs: int = 1  # of opposite moves, for each case in each round
    stride: float = 1
    rate: float = 40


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


def trial(build: Path, folder: Path, budgets: str, settings: list[str], lines_in: str = "") -> Rows:
    """The numbers that kith_trial prints, by the first word of their lines."""
    source = next(folder.glob("edges.*"), folder / "nodes.tsv")
    command = [build / "tests/fit/kith_trial", source, folder / "truth.txt"]
    lines = subprocess.run([*map(str, command), budgets, *settings], check=True, text=True,
                           input=lines_in, capture_output=True).stdout.splitlines()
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
        return f"({match[1]}, " + ", ".join(f"{float(f'{round(values[n], 4):.3g}'):g}" for n in names) + ")"

    text = re.sub(CONSTANT, row, TABLE.read_text())
    TABLE.write_text(re.sub(r"^(TUNED\(.*?\)) *(?=/\*)", lambda match: match[1].ljust(34), text, flags=re.M))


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


def settings_of(values: dict[str, float]) -> list[str]:
    return [f"{name}={value}" for name, value in values.items()]


def trials(build: Path, case: Case, seed: int, tunings: list[dict[str, float]],
           retries: Sequence[dict[str, float]] = ()) -> list[Rows]:
    """The same session with each set of constants."""
    network, budgets, manner = case
    settings = [f"seed={seed}", f"retries={len(retries)}", *manner.split()]
    lines = "".join(" ".join(settings_of(values)) + "\n" for values in retries)
    with tempfile.TemporaryDirectory() as scratch:
        folder = (generate(build, Path(scratch, network), seed) if network == GENERATED
                  else DATA / network)
        return [trial(build, folder, budgets, settings + settings_of(values), lines) for values in tunings]


def sessions(build: Path, case: Case, seed: int, values: dict[str, float], tunings: list[dict[str, float]]) -> Array:
    """The mean score over the case's budgets, in a session for each set of constants."""
    return np.array([rows["score"][:, 1].mean() for rows in trials(build, case, seed, tunings)])


def decisions(build: Path, case: Case, seed: int, values: dict[str, float], tunings: list[dict[str, float]]) -> Array:
    """The same in one session, whose samples and answers all share. That is far quicker and less noisy, but
    blind to what the constants do to the sampling and the questions."""
    means: Array = trials(build, case, seed, [values], tunings)[0]["retries"][:, :-1].mean(0)
    return means


def search(build: Path, step: Step, patterns: list[str], rounds: int) -> None:
    """An evolution strategy: each case is scored with random steps and with their opposites, and the
    constants move towards the better. The table gets their mean over the later half of the rounds
    so far, which is less noisy than the last."""
    values, random, path = read_table(), np.random.default_rng(rounds), []
    order = list(values)
    names = [name for name in order[order.index(step.first):order.index(step.end)]
             if all(re.fullmatch(pattern, name) for pattern in (step.pattern, "|".join(patterns)))]
    for number in range(rounds):
        moves = random.standard_normal((len(step.cases), step.pairs, len(names))) * step.stride
        with ThreadPoolExecutor(2) as pool:
            jobs = [pool.submit(step.score, build, case, int(random.integers(100, 10 ** 6)), values,
                                [moved(values, names, sign * move) for move in own for sign in (1, -1)])
                    for case, own in zip(step.cases, moves)]
        pairs = np.array([job.result() for job in jobs]).reshape(-1, 2)
        gains = np.clip((pairs[:, 0] - pairs[:, 1]) / 2, -LARGEST_GAIN, LARGEST_GAIN)
        gradient = gains @ moves.reshape(len(gains), -1) / len(gains) / step.stride ** 2
        values = moved(values, names, step.rate * gradient)
        print(f"round {number + 1}: mean score {pairs.mean():.4f}", flush=True)
        path.append(values)
        write_table({name: float(np.mean([point[name] for point in path[number // 2:]])) for name in values})


STEPS = {
    "search": Step("MERGE_BIAS", "neighbour_gain", ".*", GUIDED * 3, sessions),
    "sources": Step("neighbour_gain", "strength_bias", ".*", SOURCES * 3, sessions),
    "decisions": Step("MERGE_BIAS", "merit_elsewhere", DECIDING, GUIDED + LONGER, decisions, 12, 0.6, 120),
}


def fit_strengths(runs: list[Rows]) -> dict[str, float]:
    """A logistic regression of being right on the log-odds of the strength, by Newton's method.
    Each session counts alike, and confirmed members, in the bin after the last, not at all."""
    bins = np.vstack([run["strength"][:, 1:] / run["strength"][:, 1].sum() for run in runs
                      ])[np.hstack([run["strength"][:, 0] < BINS for run in runs])]
    count, said, right = bins[bins[:, 0] > 0].T
    features = np.column_stack([np.ones(len(count)), np.log(said / (count - said))])
    weights = np.zeros(2)
    for _ in range(20):
        chance = 1 / (1 + np.exp(-features @ weights))
        curvature = features.T @ (features * (count * chance * (1 - chance))[:, None])
        weights += np.linalg.solve(curvature, features.T @ (right - count * chance))
    return {"strength_bias": weights[0], "strength_slope": weights[1]}


def fit_errors(runs: list[Rows]) -> dict[str, float]:
    """The factors on a grid that bring most estimates near the truth. One that is out by a factor
    of three or more has missed something that no factor supplies, and counts no worse for it."""
    wrong, members, merges = np.vstack([run["doubts"] for run in runs]).T

    def loss(factors: tuple[float, float]) -> float:
        estimate = factors[0] * members + factors[1] * merges
        return float(np.minimum(np.log((estimate + 3) / (wrong + 3)) ** 2, np.log(3) ** 2).sum())

    grid = np.geomspace(0.1, 10, 41).tolist()
    best = min(product(grid, grid), key=loss)
    return {"member_errors": best[0], "merge_errors": best[1]}


def fit_reports(build: Path) -> None:
    values = read_table()
    plain = {**values, "strength_bias": 0.0, "strength_slope": 1.0}
    with ThreadPoolExecutor(2) as pool:
        jobs = [pool.submit(trials, build, case, 100 + number, [plain])
                for number, case in enumerate((GUIDED + SOURCES) * 2)]
    runs = [job.result()[0] for job in jobs]
    write_table({**values, **fit_strengths(runs), **fit_errors(runs)})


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
            cells += [f"{count:,.0f}", *(f"{part / count:.2f}" if count else "" for part in (said, right))]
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
    parser.add_argument("step", choices=[*STEPS, "reports", "calibration"])
    parser.add_argument("names", nargs="*")
    parser.add_argument("--rounds", type=int, default=20)
    arguments = parser.parse_args()
    if not DATA.is_dir():
        parser.error(f"there are no public networks in {DATA}; set KITH_SHARED")
    if arguments.step == "calibration":
        calibrate(arguments.build)
    elif arguments.step == "reports":
        fit_reports(arguments.build)
    else:
        search(arguments.build, STEPS[arguments.step], arguments.names or [".*"], arguments.rounds)


if __name__ == "__main__":
    main()
