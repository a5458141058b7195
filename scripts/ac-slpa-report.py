#!/usr/bin/python3
"""Measure SLPA, PC-SLPA and AC-SLPA, and rewrite the tables of docs/methods/ac-slpa.md.

Needs the public networks and the paper's figures under $KITH_SHARED/data or ../shared/data.
Exits 1 if the first answers do not help on the 1,000-node LFR networks,
or an AC-SLPA column is over 0.02 under the paper's mean.
"""

import argparse
import csv
import itertools
import json
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import mean
from typing import Callable, Iterator

from figure_tables import Table, add_table_argument, rewrite

ROOT = Path(__file__).resolve().parent.parent
DATA = Path(os.environ.get("KITH_SHARED", ROOT.parent / "shared")) / "data"
PAGE = ROOT / "docs" / "methods" / "ac-slpa.md"
PUBLISHED = ("--set", "pc-slpa.rules=published", "--set", "pc-slpa.attempts=1")
PUBLISHED_LOOP = (*PUBLISHED, "--set", "ac-slpa.rules=published")
TOLERANCE = 0.02
MEAN = "**mean of the LFR networks**"

Row = dict[str, float]


class Lab:
    """Runs kith over several seeds, and notes the claims that fail."""

    def __init__(self, kith: Path, jobs: int, scratch: Path) -> None:
        self.kith, self.jobs, self.scratch = kith, jobs, scratch
        self.failures: list[str] = []
        with open(DATA / "paper-results.tsv") as file:
            self.paper = {row.pop("network"): {key: float(value) for key, value in row.items()}
                          for row in csv.DictReader(file, delimiter="\t")}

    def run(self, *words: object) -> list[Row]:
        done = subprocess.run([self.kith, *map(str, words)], capture_output=True, text=True)
        if done.returncode:
            sys.exit(done.stderr)
        return [json.loads(line) for line in done.stdout.splitlines()]

    def simulate(self, folder: Path, budgets: str, seeds: int, *flags: object) -> list[float]:
        """The mean LFK NMI at each budget."""
        def once(seed: int) -> list[Row]:
            return self.run("simulate", next(folder.glob("edges.*")), "--truth", folder / "truth.txt",
                            "--budget", budgets, "--seed", seed, "--threads", 1, "--json", *flags)

        print(folder.name, budgets, *flags, file=sys.stderr)
        with ThreadPoolExecutor(self.jobs) as pool:
            runs = list(pool.map(once, range(1, seeds + 1)))
        return [mean(row["onmi_lfk"] for row in rows) for rows in zip(*runs)]

    def claim(self, holds: bool, what: str) -> None:
        if not holds:
            self.failures.append(what)


def network(name: str) -> Path:
    return DATA / "networks" / name


def with_lfr_mean(rows: dict[str, list[float]]) -> dict[str, list[float]]:
    lfr = [figures for name, figures in rows.items() if name.startswith("lfr")]
    return rows | {MEAN: [mean(column) for column in zip(*lfr)]}


def formatted(rows: dict[str, list[float]]) -> Table:
    for name, figures in rows.items():
        yield name, *(f"{figure:.3f}" for figure in figures)


def generated(lab: Lab) -> Iterator[Path]:
    """Networks that no rule was chosen on."""
    for mixing, overlap in itertools.product((20, 40), (0, 30)):
        folder = lab.scratch / f"generated, mixing {mixing}%, overlap {overlap}%"
        folder.mkdir(exist_ok=True)
        lab.run("generate", "lfr", "--nodes", 2000, "--degree", 10, "--mixing", mixing / 100,
                "--overlap", overlap / 100, "--seed", 7, "-o", folder / "edges.txt",
                "--truth", folder / "truth.txt")
        yield folder


def first_answers(lab: Lab) -> Table:
    def measure(folder: Path) -> list[float]:
        return lab.simulate(folder, "0,100,500", 5) + lab.simulate(folder, "100,500", 5, *PUBLISHED_LOOP)

    rows = with_lfr_mean({name: measure(network(name)) for name in lab.paper if name.startswith("lfr-1k")})
    none, at_100, at_500 = rows[MEAN][:3]
    lab.claim(at_100 > none and at_500 >= none + TOLERANCE, "the first answers raise the mean")
    for name, figures in rows.items():
        lab.claim(min(figures[1:3]) >= figures[0] - TOLERANCE, f"answers do not harm {name}")
    others = [*map(network, ("football", "yeast-collins-labelled", "cora", "email-eu-core-labelled")),
              *generated(lab)]
    rows |= {folder.name: measure(folder) for folder in others}
    yield "network", "no answers", "100", "500", "100, published", "500, published"
    yield from formatted(rows)


def wrong_answers(lab: Lab) -> Table:
    budgets = "0,100,300,1000,3000"
    yield "rules", *budgets.split(",")
    yield from formatted({name: lab.simulate(network("football"), budgets, 10, "--noise", 0.05, *flags)
                          for name, flags in (("revised", ()), ("published", PUBLISHED_LOOP))})


def active(lab: Lab) -> Table:
    rows = {}
    for name, paper in lab.paper.items():
        revised = lab.simulate(network(name), "0,0.5%,1%", 3)
        published = lab.simulate(network(name), "0.5%,1%", 3, *PUBLISHED_LOOP)
        rows[name] = [revised[0], paper["slpa"], revised[1], published[0], paper["ac_slpa_0.5%"],
                      revised[2], published[1], paper["ac_slpa_1%"]]
    rows = with_lfr_mean(rows)
    for ours, theirs in ((2, 4), (3, 4), (5, 7), (6, 7)):
        lab.claim(rows[MEAN][ours] >= rows[MEAN][theirs] - TOLERANCE, f"column {ours + 1} reaches the paper's")
    yield "network", "SLPA", "paper", "0.5%", "published", "paper", "1%", "published", "paper"
    yield from formatted(rows)


def passive(lab: Lab) -> Table:
    rows = {}
    for name, paper in lab.paper.items():
        seeds = 3 if name.startswith("lfr-1k") else 1  # 5% of the others is about a million answers
        revised, published = (lab.simulate(network(name), "1%,5%", seeds, "--strategy", "random", *flags)
                              for flags in ((), PUBLISHED))
        rows[name] = [revised[0], published[0], paper["pc_slpa_1%"], revised[1], published[1], paper["pc_slpa_5%"]]
    yield "network", "1%", "published", "paper", "5%", "published", "paper"
    yield from formatted(with_lfr_mean(rows))


def weights(lab: Lab) -> Table:
    variants = list(itertools.product(("slpa", "ssclpa"), ("off", "on")))
    names = ("primary-school", "uk-faculty", "yeast-collins", "yeast-gavin", "openflights")
    yield "network", *(f"`{detector}`, {state}" for detector, state in variants)
    yield from formatted({name: [
        lab.simulate(DATA / "rich" / name, "0", 3, "--detector", detector, "--set", f"weighted={state}")[0]
        for detector, state in variants] for name in names})


TABLES: tuple[Callable[[Lab], Table], ...] = (first_answers, wrong_answers, active, passive, weights)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kith", type=Path, default=ROOT / "build" / "kith", help="the program to run")
    parser.add_argument("--jobs", type=int, default=os.cpu_count(), help="runs at once")
    add_table_argument(parser, TABLES)
    options = parser.parse_args()
    if not (DATA / "paper-results.tsv").exists():
        parser.error(f"the public data is absent from {DATA}; set KITH_SHARED")
    with tempfile.TemporaryDirectory() as scratch:
        lab = Lab(options.kith.resolve(), options.jobs, Path(scratch))
        rewrite(PAGE, {table.__name__: table(lab) for table in options.tables or TABLES})
    for failure in lab.failures:
        print(f"does not hold: {failure}", file=sys.stderr)
    return int(bool(lab.failures))


if __name__ == "__main__":
    sys.exit(main())
