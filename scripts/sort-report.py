#!/usr/bin/python3
"""Prints the tables of docs/methods/evidence.md and docs/methods/sort.md.

    sort-report.py BUILD [TABLE...]

BUILD is a build folder with the tests. The public data is under $KITH_SHARED/data, or ../shared/data.
"""

import argparse
import csv
import json
import os
import random
import subprocess
import tempfile
from collections import defaultdict
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import mean

ROOT = Path(__file__).resolve().parent.parent
DATA = Path(os.environ.get("KITH_SHARED", ROOT.parent / "shared")) / "data"
SEEDS = [1, 2, 3]
CALIBRATED = ["cora", "digits", "twitter-football", "twitter-olympics", "openflights", "yeast-collins"]
WITH_NOISE = ["cora", "webkb-cornell", "twitter-football", "lazega", "wine"]

Row = dict[str, float]


def source_of(folder: Path, nodes: Path | None = None) -> list[str]:
    nodes = nodes or folder / "nodes.tsv"
    edges = next(folder.glob("edges.*"), None)
    if not edges:
        return [str(nodes), "--input-format", "table"]
    return [str(edges), *(["--nodes", str(nodes)] if nodes.exists() else [])]


def simulate(build: Path, folder: Path, budgets: str, *flags: str, nodes: Path | None = None) -> list[Row]:
    """A row for each budget, with the mean of each number over the seeds."""
    def run(seed: int) -> list[Row]:
        command = [str(build / "kith"), "simulate", *source_of(folder, nodes), "--truth", str(folder / "truth.txt"),
                   "--strategy", "sort", "--budget", budgets, "--seed", str(seed), "--threads", "1", "--json", *flags]
        lines = subprocess.run(command, check=True, text=True, capture_output=True).stdout.splitlines()
        return [json.loads(line) for line in lines]

    with ThreadPoolExecutor(2) as pool:
        runs = list(pool.map(run, SEEDS))
    return [{key: mean(row[key] for row in rows) for key in ("onmi_lfk", "first_right", "top3_right")}
            for rows in zip(*runs)]


def put(*cells: str, heading: bool = False) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)
    if heading:
        print("| --- " * len(cells) + "|")


def quality(build: Path, folder: str, table: str, budgets: list[str]) -> None:
    listed = defaultdict(list)
    with open(DATA / table) as file:
        for row in csv.DictReader(file, delimiter="\t"):
            if row["answers"] in budgets:
                listed[row["network"]].append(row["answers"])
    put("network", *budgets, "first right", "top 3 right", heading=True)
    for network, own in listed.items():
        rows = simulate(build, DATA / folder / network, ",".join(own))
        scores = [f"{row['onmi_lfk']:.2f}" for row in rows] + [""] * (len(budgets) - len(own))
        put(network, *scores, f"{rows[-1]['first_right']:.2f}", f"{rows[-1]['top3_right']:.2f}")


def add_noise(nodes: Path, noisy: Path) -> None:
    """Five columns of numbers, and five of categories."""
    draw = random.Random(1)
    header, *lines = nodes.read_text().splitlines()
    rows = [[header, *(f"noise_{letter}" for letter in "abcdefghij")]]
    for line in lines:
        rows.append([line, *(f"{draw.gauss(0, 1):.3f}" for _ in range(5)), *draw.choices("uvwxyz", k=5)])
    noisy.write_text("".join("\t".join(row) + "\n" for row in rows))


def noise(build: Path) -> None:
    put("network", "as it is", "with ten columns of noise", "one placement in ten wrong", heading=True)
    for network in WITH_NOISE:
        folder = DATA / "rich" / network
        budget = "30" if network in ("lazega", "wine") else "100"
        with tempfile.TemporaryDirectory() as scratch:
            noisy = Path(scratch) / "nodes.tsv"
            add_noise(folder / "nodes.tsv", noisy)
            runs = [simulate(build, folder, budget), simulate(build, folder, budget, nodes=noisy),
                    simulate(build, folder, budget, "--noise", "0.1")]
        put(f"{network}, {budget} answers", *(f"{rows[0]['onmi_lfk']:.3f}" for rows in runs))


def trial(build: Path, network: str, budgets: str, kind: str, *settings: str) -> list[list[float]]:
    folder = DATA / "rich" / network
    command = [str(build / "tests/fit/kith_trial"), source_of(folder)[0], str(folder / "truth.txt"), budgets]
    lines = subprocess.run([*command, *settings], check=True, text=True, capture_output=True).stdout.splitlines()
    return [[float(word) for word in words] for first, *words in map(str.split, lines) if first == kind]


def calibration(build: Path) -> None:
    rows = [row for network in CALIBRATED for row in trial(build, network, "30,100", "strength", "sort=1")]
    put("strength", "memberships", "said", "right", heading=True)
    for low in range(0, 10, 2):
        count, said, right = (sum(row[at] for row in rows if row[0] // 2 == low // 2) for at in (1, 2, 3))
        put(f"{low / 10:.1f} to {(low + 2) / 10:.1f}", f"{count:,.0f}",
            *(f"{part / max(count, 1):.2f}" for part in (said, right)))


def accuracy(build: Path) -> None:
    put("140 placements on cora", "other papers right", heading=True)
    for name, mode in (("chosen by `sort`", 1), ("drawn at random", 2)):
        shares = [trial(build, "cora", "140", "sorted", f"sort={mode}", f"seed={seed}")[0][1] for seed in SEEDS]
        put(name, f"{mean(shares):.1%}")


TABLES: dict[str, Callable[[Path], None]] = {
    "rich": lambda build: quality(build, "rich", "rich.tsv", ["30", "100", "300"]),
    "links": lambda build: quality(build, "networks", "quality.tsv", ["500"]),
    "accuracy": accuracy,
    "noise": noise,
    "calibration": calibration,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("build", type=Path)
    parser.add_argument("tables", nargs="*", help=", ".join(TABLES))
    arguments = parser.parse_args()
    if not DATA.is_dir():
        parser.error(f"there is no public data in {DATA}; set KITH_SHARED")
    for name in arguments.tables or TABLES:
        if name not in TABLES:
            parser.error(f"there is no table '{name}'")
        TABLES[name](arguments.build)
        print()


if __name__ == "__main__":
    main()
