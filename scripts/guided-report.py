#!/usr/bin/python3
"""Measure the question strategies, and rewrite the tables and the chart of docs/methods/guided.md.

Needs matplotlib, and the public networks under $KITH_SHARED/data or ../shared/data.
"""

import argparse
import csv
import json
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from statistics import mean

ROOT = Path(__file__).resolve().parent.parent
DATA = Path(os.environ.get("KITH_SHARED", ROOT.parent / "shared")) / "data"
SEEDS = range(1, 4)
MORE_SEEDS = range(1, 13)  # for a difference that is smaller than that between seeds

LFR_1K = [f"lfr-1k-{name}" for name in (
    "small-mu10-on10-om4", "small-mu30-on10-om4", "big-mu10-on50-om2",
    "small-mu30-on50-om2", "big-mu10-on50-om4", "big-mu30-on50-om4")]
LFR_5K = ["lfr-5k-small-mu10-on50-om2", "lfr-5k-big-mu30-on10-om4"]
REAL = ["amazon", "dblp", "youtube", "yeast-collins-labelled", "email-eu-core-labelled",
        "polblogs-labelled", "facebook-ego0-labelled", "facebook-ego348-labelled", "cora"]
PARTLY_KNOWN = ["yeast-collins", "facebook-ego0"]
SMALL = ["karate", "dolphins", "football", "polbooks", "aucs-labelled", "lazega"]
UNTUNED = {"lfr-1k-small-mu10-on10-om4", "lfr-1k-big-mu10-on50-om2", LFR_5K[0]}
TUNED_BEFORE = {*LFR_1K, *LFR_5K, "amazon"} - UNTUNED
CHARTED = ["lfr-1k-small-mu30-on50-om2", "lfr-1k-big-mu10-on50-om4", "dblp",
           "yeast-collins-labelled", "polblogs-labelled", "cora"]
BUDGETS = (0, 100, 500, 2000)
SMALL_BUDGETS = (0, 10, 30, 100)
CHART_BUDGETS = (0, 50, 100, 200, 500, 1000, 2000)

Scores = dict[str, float]
Table = list[list[str]]


@dataclass
class Kith:
    program: str
    pool: ThreadPoolExecutor
    curves: dict[tuple[object, ...], list[Scores]] = field(default_factory=dict)

    def run(self, *arguments: object) -> str:
        command = [self.program, *map(str, arguments)]
        return subprocess.run(command, check=True, capture_output=True, text=True).stdout

    def curve(self, network: str, strategy: str, budgets: tuple[int, ...], *flags: str,
              seeds: range = SEEDS) -> list[Scores]:
        """The scores at each budget, as means over the seeds."""
        folder = DATA / "networks" / network

        def simulate(seed: int) -> list[Scores]:
            output = self.run("simulate", folder / "edges.txt", "--truth", folder / "truth.txt",
                              "--strategy", strategy, "--budget", ",".join(map(str, budgets)),
                              "--seed", seed, "--threads", 1, "--json", *flags)
            return [json.loads(line) for line in output.splitlines()]

        key = (network, strategy, budgets, flags, seeds)
        if key not in self.curves:
            self.curves[key] = [
                {score: mean(row.get(score, 1) for row in rows) for score in ("onmi_lfk", "onmi_max", "honoured")}
                for rows in zip(*self.pool.map(simulate, seeds))]
        return self.curves[key]


def label(network: str) -> str:
    return network + (" †" if network in UNTUNED else " ‡" if network in TUNED_BEFORE else "")


def both_forms(scores: Scores) -> str:
    return f"{scores['onmi_lfk']:.3f} / {scores['onmi_max']:.3f}"


def quality_table(kith: Kith, networks: list[str], budgets: tuple[int, ...]) -> Table:
    curves = [kith.curve(name, "guided", budgets) + kith.curve(name, "ac-slpa", budgets[2:])
              for name in networks]
    header = ["network", *(f"guided, {count}" for count in budgets), *(f"ac-slpa, {count}" for count in budgets[2:])]

    def mean_row(name: str, chosen: list[list[Scores]]) -> list[str]:
        means = [{score: mean(scores[score] for scores in column) for score in column[0]} for column in zip(*chosen)]
        return [name, *map(both_forms, means)]

    unseen = [curve for name, curve in zip(networks, curves) if name in UNTUNED]
    return [header, *([label(name), *map(both_forms, curve)] for name, curve in zip(networks, curves)),
            mean_row("**mean**", curves), *([mean_row("**mean of †**", unseen)] if unseen else [])]


def paper_table(kith: Kith) -> Table:
    with open(DATA / "paper-results.tsv", encoding="utf-8") as file:
        published = {row["network"]: row["ac_slpa_1%"] for row in csv.DictReader(file, delimiter="\t")}
    budgets = {**dict.fromkeys(LFR_1K, 499), **dict.fromkeys(LFR_5K, 12497),
               "amazon": 100, "dblp": 2000, "youtube": 20000}
    rows = [["network", "published AC-SLPA, 1% of pairs", "guided", "its answers", "honoured"]]
    for name, budget in budgets.items():
        scores = kith.curve(name, "guided", (budget,))[0]
        rows.append([label(name), published[name], f"{scores['onmi_lfk']:.3f}", f"{budget:,}",
                     f"{scores['honoured']:.1%}"])
    return rows


def noise_table(kith: Kith) -> Table:
    rows = [["network", "no answers", "2,000 right answers", "one in ten flipped", "gain kept"]]
    shares = []
    for name in [*LFR_1K, "dblp", "yeast-collins-labelled"]:
        start, *_, clean = (scores["onmi_lfk"] for scores in kith.curve(name, "guided", BUDGETS))
        noisy = kith.curve(name, "guided", BUDGETS[-1:], "--noise", "0.1")[0]["onmi_lfk"]
        shares.append((noisy - start) / (clean - start))
        rows.append([label(name), *(f"{value:.3f}" for value in (start, clean, noisy)), f"{shares[-1]:.0%}"])
    return [*rows, ["**mean**", "", "", "", f"{mean(shares):.0%}"]]


def answer_in_batches(kith: Kith, network: str, seed: int) -> float:
    """The score after 500 answers through `next` and `import`, 25 at a time."""
    edges, truth = (DATA / "networks" / network / name for name in ("edges.txt", "truth.txt"))
    communities = [set(line.split()) for line in truth.read_text().splitlines()]
    with tempfile.TemporaryDirectory() as folder:
        session, answers, cover = (Path(folder, name) for name in ("s.kith", "answers.csv", "cover.txt"))
        kith.run("new", edges, "--session", session, "--strategy", "guided", "--seed", seed)
        for _ in range(20):
            pairs = map(json.loads, kith.run("next", session, "--count", 25, "--json").splitlines())
            answers.write_text("node_a,node_b,constraint\n" + "".join(
                f"{pair['a']},{pair['b']},"
                f"{'same' if any(pair['a'] in c and pair['b'] in c for c in communities) else 'different'}\n"
                for pair in pairs))
            kith.run("import", session, answers)
        kith.run("export", session, "communities", "-o", cover)
        return float(json.loads(kith.run("score", edges, cover, "--truth", truth, "--json"))["onmi_lfk"])


def batch_table(kith: Kith) -> Table:
    rows = [["network", "`simulate`", "`next` and `import`"]]
    for name in CHARTED:
        batched = mean(kith.pool.map(partial(answer_in_batches, kith, name), MORE_SEEDS))
        simulated = kith.curve(name, "guided", (500,), seeds=MORE_SEEDS)[0]["onmi_lfk"]
        rows.append([label(name), f"{simulated:.3f}", f"{batched:.3f}"])
    return rows


def draw_chart(kith: Kith, path: Path) -> None:
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    lines = [("guided", "guided", (), "#0072b2", "o-"), ("ac-slpa", "ac-slpa", (), "#d55e00", "s-"),
             ("random", "random", (), "#777777", "^-"),
             ("random, with affiliation", "random", ("--detector", "affiliation"), "#56b4e9", "x--")]
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "kith", "font.size": 9}):
        figure = Figure(figsize=(9, 5.4), layout="constrained")
        for network, axes in zip(CHARTED, figure.subplots(2, 3, sharex=True).flat):
            for name, strategy, flags, colour, style in lines:
                curve = kith.curve(network, strategy, CHART_BUDGETS, *flags)
                axes.plot(CHART_BUDGETS, [scores["onmi_lfk"] for scores in curve], style,
                          color=colour, markersize=3, label=name)
            axes.set_title(label(network))
            axes.spines[["top", "right"]].set_visible(False)
        figure.axes[0].legend(frameon=False, fontsize=8, loc="center right")
        figure.supxlabel("answers")
        figure.supylabel("overlapping NMI (LFK)")
        figure.savefig(path, metadata={"Date": None, "Creator": None})


def replace_table(page: Path, name: str, table: Table) -> None:
    lines = [f"| {' | '.join(row)} |\n" for row in [table[0], ["---"] * len(table[0]), *table[1:]]]
    text, count = re.subn(rf"(?<=<!-- {name} -->\n)(\|.*\n)*", "".join(lines), page.read_text(encoding="utf-8"))
    if count != 1:
        sys.exit(f"{page} needs one line '<!-- {name} -->'")
    page.write_text(text, encoding="utf-8")


TABLES: dict[str, Callable[[Kith], Table]] = {
    "quality": lambda kith: quality_table(kith, LFR_1K + LFR_5K + REAL, BUDGETS),
    "whole": lambda kith: quality_table(kith, PARTLY_KNOWN, BUDGETS),
    "small": lambda kith: quality_table(kith, SMALL, SMALL_BUDGETS),
    "paper": paper_table,
    "noise": noise_table,
    "batches": batch_table,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kith", help="the program to measure")
    parser.add_argument("--jobs", type=int, default=os.cpu_count(), help="runs at a time")
    parser.add_argument("--only", default=",".join([*TABLES, "chart"]), help="which to make (default: %(default)s)")
    arguments = parser.parse_args()
    if not set(arguments.only.split(",")) <= {*TABLES, "chart"}:
        parser.error(f"--only takes some of {parser.get_default('only')}")
    if not DATA.is_dir():
        print(f"skipped: the public networks are not in {DATA}")
        return
    page = ROOT / "docs" / "methods" / "guided.md"
    with ThreadPoolExecutor(arguments.jobs) as pool:
        kith = Kith(arguments.kith, pool)
        for name in arguments.only.split(","):
            if name == "chart":
                draw_chart(kith, page.with_suffix(".svg"))
            else:
                replace_table(page, name, TABLES[name](kith))


if __name__ == "__main__":
    main()
