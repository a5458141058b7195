#!/usr/bin/python3
"""Measure SLPA, AC-SLPA and random pairs, and rewrite the table of docs/methods/ac-slpa.md.

Needs the public networks and the paper's figures under $KITH_SHARED/data or ../shared/data.
Exits 1 if SLPA or AC-SLPA is more than 0.05 under the paper on a real network or the LFR mean.
"""

import argparse
import csv
import json
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import mean

ROOT = Path(__file__).resolve().parent.parent
DATA = Path(os.environ.get("KITH_SHARED", ROOT.parent / "shared")) / "data"
PAGE = ROOT / "docs" / "methods" / "ac-slpa.md"
SEEDS = (1, 2, 3)
TOLERANCE = 0.05
HEADER = """\
| network | SLPA | paper | AC-SLPA, 1% | paper | answers used | random, 5% | paper |
| --- | ---: | ---: | ---: | ---: | ---: | ---: | ---: |
"""

Figures = dict[str, float]


def simulate(kith: str, network: str, *flags: str) -> Figures:
    """The mean over the seeds."""
    folder = DATA / "networks" / network

    def once(seed: int) -> Figures:
        command = [kith, "simulate", str(folder / "edges.txt"), "--truth", str(folder / "truth.txt"),
                   "--seed", str(seed), "--threads", "1", "--json", *flags]
        row: Figures = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)
        return row

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        rows = list(pool.map(once, SEEDS))
    return {key: mean(row[key] for row in rows) for key in ("onmi_lfk", "answers")}


def measure(kith: str, paper: dict[str, str]) -> Figures:
    network = paper["network"]
    print(network, file=sys.stderr)
    active = simulate(kith, network, "--strategy", "ac-slpa", "--budget", "1%")
    return {
        "slpa": simulate(kith, network, "--detector", "slpa", "--budget", "0")["onmi_lfk"],
        "slpa_paper": float(paper["slpa"]),
        "active": active["onmi_lfk"],
        "active_paper": float(paper["ac_slpa_1%"]),
        "answers": active["answers"],
        "random": simulate(kith, network, "--strategy", "random", "--budget", "5%")["onmi_lfk"],
        "random_paper": float(paper["pc_slpa_5%"]),
    }


def format_row(name: str, figures: Figures) -> str:
    cells = [f"{value:,.0f}" if key == "answers" else f"{value:.3f}" for key, value in figures.items()]
    return f"| {name} | {' | '.join(cells)} |\n"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kith", nargs="?", default=str(ROOT / "build" / "kith"), help="the program to run")
    kith = parser.parse_args().kith
    if not (DATA / "paper-results.tsv").exists():
        parser.error(f"the public data is absent from {DATA}; set KITH_SHARED")
    with open(DATA / "paper-results.tsv") as file:
        rows = {paper["network"]: measure(kith, paper) for paper in csv.DictReader(file, delimiter="\t")}
    lfr = {name: rows.pop(name) for name in list(rows) if name.startswith("lfr")}
    rows["**mean of the LFR networks**"] = {
        key: mean(figures[key] for figures in lfr.values()) for key in next(iter(lfr.values()))}
    table = HEADER + "".join(format_row(*row) for row in (rows | lfr).items())
    PAGE.write_text(re.sub(r"(?m)^\| network \|.*\n(\|.*\n)*", table, PAGE.read_text()))
    print(table, end="")
    return int(any(figures[key] < figures[f"{key}_paper"] - TOLERANCE
                   for figures in rows.values() for key in ("slpa", "active")))


if __name__ == "__main__":
    sys.exit(main())
