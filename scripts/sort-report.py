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
from functools import partial
from itertools import product
from pathlib import Path
from statistics import mean

ROOT = Path(__file__).resolve().parent.parent
DATA = Path(os.environ.get("KITH_SHARED", ROOT.parent / "shared")) / "data"
SEEDS = range(1, 4)
MORE_SEEDS = range(1, 21)  # for a difference that is smaller than that between seeds
CALIBRATED = ["cora", "digits", "twitter-football", "twitter-olympics", "openflights", "yeast-collins"]
WITH_NOISE = ["cora", "webkb-cornell", "twitter-football", "lazega", "wine"]
WITH_KNOWN = ["rich/yeast-collins", "rich/yeast-gavin", "networks/football", "networks/lfr-1k-small-mu30-on50-om2",
              "networks/lfr-1k-big-mu10-on50-om4", "networks/email-eu-core-labelled", "rich/twitter-olympics"]

Row = dict[str, float]


def source_of(folder: Path, nodes: Path | None = None) -> list[str]:
    nodes = nodes or folder / "nodes.tsv"
    edges = next(folder.glob("edges.*"), None)
    if not edges:
        return [str(nodes), "--input-format", "table"]
    return [str(edges), *(["--nodes", str(nodes)] if nodes.exists() else [])]


def simulate(build: Path, folder: Path, budgets: str, *flags: str, nodes: Path | None = None,
             strategy: str = "sort", seeds: range = SEEDS) -> list[Row]:
    """A row for each budget, with the mean of each number over the seeds."""
    def run(seed: int) -> list[Row]:
        command = [str(build / "kith"), "simulate", *source_of(folder, nodes), "--truth", str(folder / "truth.txt"),
                   "--strategy", strategy, "--budget", budgets, "--seed", str(seed), "--threads", "1", "--json",
                   *flags]
        lines = subprocess.run(command, check=True, text=True, capture_output=True).stdout.splitlines()
        return [json.loads(line) for line in lines]

    with ThreadPoolExecutor(2) as pool:
        runs = list(pool.map(run, seeds))
    return [{key: mean(row.get(key) or 0 for row in rows) for key in ("onmi_lfk", "first_right", "top3_right")}
            for rows in zip(*runs)]


def put(*cells: str, heading: bool = False) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)
    if heading:
        print("| --- " * len(cells) + "|")


def quality(build: Path, folder: str, table: str, budgets: list[str], strategy: str = "sort") -> None:
    listed = defaultdict(list)
    with open(DATA / table) as file:
        for row in csv.DictReader(file, delimiter="\t"):
            if row["answers"] in budgets:
                listed[row["network"]].append(row["answers"])
    shares = {"first right": "first_right", "top 3 right": "top3_right"} if strategy == "sort" else {}
    columns: dict[str, list[float]] = {heading: [] for heading in (*budgets, *shares)}
    put("network", *columns, heading=True)
    for network, own in listed.items():
        rows = simulate(build, DATA / folder / network, ",".join(own), strategy=strategy)
        figures = {budget: row["onmi_lfk"] for budget, row in zip(own, rows)}
        figures |= {heading: rows[-1][key] for heading, key in shares.items()}
        for heading, figure in figures.items():
            columns[heading].append(figure)
        put(network, *(f"{figures[heading]:.2f}" if heading in figures else "" for heading in columns))
    put("**mean**", *(f"{mean(column):.2f}" for column in columns.values()))


def add_noise(nodes: Path, noisy: Path, copies: bool) -> None:
    """Five columns of numbers and five of categories, or ten copies of the last."""
    draw = random.Random(1)
    header, *lines = nodes.read_text().splitlines()
    rows = [[header, *(f"noise_{letter}" for letter in "abcdefghij")]]
    for line in lines:
        cells = [*(f"{draw.gauss(0, 1):.3f}" for _ in range(5)), *draw.choices("uvwxyz", k=5)]
        rows.append([line, *(cells[-1:] * 10 if copies else cells)])
    noisy.write_text("".join("\t".join(row) + "\n" for row in rows))


def noise(build: Path) -> None:
    put("network", "strategy", "as it is", "ten columns of noise", "ten copies of one", "one answer in ten wrong",
        heading=True)
    for strategy, network in product(("sort", "guided"), WITH_NOISE):
        folder = DATA / "rich" / network
        budget = "30" if network in ("lazega", "wine") else "100"
        run = partial(simulate, build, folder, budget, strategy=strategy, seeds=MORE_SEEDS)
        runs = [run()]
        with tempfile.TemporaryDirectory() as scratch:
            noisy = Path(scratch) / "nodes.tsv"
            for copies in (False, True):
                add_noise(folder / "nodes.tsv", noisy, copies)
                runs.append(run(nodes=noisy))
        runs.append(run("--noise", "0.1"))
        put(f"{network}, {budget} answers", f"`{strategy}`", *(f"{rows[0]['onmi_lfk']:.3f}" for rows in runs))


def f1_of_others(build: Path, folder: Path, third: int, flags: list[str] | None) -> float:
    """The mean best F1 of the true communities outside one third, which is imported with these flags."""
    truth = [set(line.split()) for line in (folder / "truth.txt").read_text().splitlines()]
    with tempfile.TemporaryDirectory() as scratch:
        def run(*words: str) -> str:
            return subprocess.run([str(build.resolve() / "kith"), *words], cwd=scratch, check=True, text=True,
                                  capture_output=True).stdout

        run("new", *source_of(folder.resolve()), "--strategy", "guided", "--seed", str(third + 1),
            "--session", "s.kith")
        Path(scratch, "known.txt").write_text("".join(" ".join(sorted(each)) + "\n" for each in truth[third % 3::3]))
        if flags is not None:
            run("import", "s.kith", "known.txt", "--communities", *flags)
        run("export", "s.kith", "communities", "--threads", "1", "-o", "found.txt")
        found = [set(line.split()) for line in Path(scratch, "found.txt").read_text().splitlines()]
    return mean(max(2 * len(true & each) / (len(true) + len(each)) for each in found)
                for place, true in enumerate(truth) if place % 3 != third % 3)


def known(build: Path) -> None:
    put("network", "nothing imported", "a third imported", "and locked", heading=True)
    imports: list[list[str] | None] = [None, [], ["--lock"]]
    with ThreadPoolExecutor(2) as pool:
        for network in WITH_KNOWN:
            runs = [[pool.submit(f1_of_others, build, DATA / network, third, flags) for third in range(6)]
                    for flags in imports]
            put(Path(network).name, *(f"{mean(job.result() for job in jobs):.3f}" for jobs in runs))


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
            *(f"{part / count:.2f}" if count else "" for part in (said, right)))


def accuracy(build: Path) -> None:
    put("140 placements on cora", "other papers right", heading=True)
    for name, mode in (("chosen by `sort`", 1), ("drawn at random", 2)):
        shares = [trial(build, "cora", "140", "sorted", f"sort={mode}", f"seed={seed}")[0][1] for seed in SEEDS]
        put(name, f"{mean(shares):.1%}")


TABLES: dict[str, Callable[[Path], None]] = {
    "rich": lambda build: quality(build, "rich", "rich.tsv", ["30", "100", "300"]),
    "links": lambda build: quality(build, "networks", "quality.tsv", ["500"]),
    "pairs": lambda build: quality(build, "rich", "rich.tsv", ["30", "100", "300"], "guided"),
    "known": known,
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
