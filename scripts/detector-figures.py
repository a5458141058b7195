#!/usr/bin/env python3
"""Runs the detectors on their papers' networks, and rewrites the tables of docs/methods/detectors.md."""

import argparse
import itertools
import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Callable, Optional

from figure_tables import Table, add_table_argument, rewrite

ROOT = Path(__file__).resolve().parent.parent
Scores = dict[str, float]
Published = dict[str, tuple[Optional[float], ...]]

SSCLPA: Published = {  # modularity, modularity density, NMI: its Tables 4, 5 and 3
    "karate": (0.415, 0.235, 0.707),
    "dolphins": (0.525, 0.207, 0.616),
    "polbooks": (0.518, 0.216, 0.493),
    "football": (0.601, 0.491, 0.969),
    "jazz": (0.420, 0.232, None),
    "ecoli": (0.735, 0.132, None),
    "email-urv": (0.525, 0.076, None),
    "power": (0.884, 0.070, None),
    "pgp": (0.798, 0.160, None),
}
KSIM: Published = {  # at k = 1 communities, modularity and coverage; modularity at k = 3
    "karate": (2, 0.372, 0.872, 0.402),
    "polbooks": (4, 0.524, 0.909, 0.526),
    "football": (13, 0.580, 0.664, 0.602),
    "lesmis": (5, 0.501, 0.803, 0.538),
    "dolphins": (3, None, None, None),
    "ecoli": (55, None, None, None),
    "facebook": (8, None, None, None),
}
LMFLS: Published = {  # communities, modularity, NMI: its Tables 13 and 11
    "karate": (2, 0.371, 1),
    "dolphins": (2, 0.378, 1),
    "polbooks": (2, 0.456, 0.60),
    "football": (13, 0.56, 0.90),
    "netscience": (309, 0.935, None),
    "power": (438, 0.82, None),
    "ca-grqc": (593, 0.80, None),
    "pgp": (554, 0.81, None),
}
BASELINES: Published = {  # modularity of Leiden, Louvain, Infomap and CNM: LMFLS's Table 13
    "karate": (0.42, 0.415, 0.40, 0.38),
    "dolphins": (0.527, 0.516, 0.53, 0.49),
    "polbooks": (0.526, 0.526, 0.523, 0.50),
    "football": (0.602, 0.602, 0.60, 0.57),
}
LENT = ("ssclpa", "sh-lpa", "msh-lpa", "ksim", "lmfls", "lpa", "leiden", "louvain", "infomap", "cnm")
OVERLAPPING = ("lfr-1k-small-mu10-on10-om4", "lfr-1k-small-mu30-on10-om4", "lfr-1k-big-mu10-on50-om2",
               "lfr-1k-small-mu30-on50-om2", "lfr-1k-big-mu10-on50-om4", "yeast-collins-labelled")


class Lab:
    """Runs kith on the public networks and on generated ones."""

    def __init__(self, kith: Path, networks: Path, scratch: Path) -> None:
        self.kith, self.networks, self.scratch = kith, networks, scratch

    def run(self, *words: object) -> str:
        done = subprocess.run([self.kith, *map(str, words)], capture_output=True, text=True)
        if done.returncode:
            sys.exit(done.stderr)
        return done.stdout

    def scores(self, graph: Path, detector: str, *flags: object) -> Scores:
        line = self.run("compare", graph, "--detector", detector, "--json", "--threads", 1, *flags)
        scores: Scores = json.loads(line)
        return scores

    def public(self, name: str, detector: str, *flags: object) -> Scores:
        truth = self.networks / name / "truth.txt"
        if truth.exists() and "--truth" not in flags:
            flags += ("--truth", truth)
        return self.scores(self.networks / name / "edges.txt", detector, "--weight", "none", *flags)

    def generated(self, detector: str, *recipe: object) -> list[Scores]:
        graph, truth = self.scratch / "edges.txt", self.scratch / "truth.txt"
        results = []
        for seed in range(1, 6):
            self.run("generate", *recipe, "--seed", seed, "-o", graph, "--truth", truth)
            results.append(self.scores(graph, detector, "--truth", truth))
        return results


def beside(scores: Scores, key: str, published: Optional[float]) -> str:
    digits = 0 if key == "communities" else 3
    if published is None:
        return "" if key == "nmi" else f"{scores[key]:.{digits}f}"
    return f"{scores[key]:.{digits}f} ({published:g})"


def mean_nmi(results: list[Scores]) -> str:
    return f"{statistics.mean(scores['nmi'] for scores in results):.2f}"


def ssclpa(lab: Lab) -> Table:
    yield "Network", "Modularity", "Modularity density", "NMI"
    evans = ("--truth", lab.networks / "football" / "truth-evans.txt")
    for name, published in SSCLPA.items():
        scores = lab.public(name, "ssclpa", *(evans if name == "football" else ()))
        keys = ("modularity", "modularity_density", "nmi")
        yield name, *(beside(scores, key, value) for key, value in zip(keys, published))


def ssclpa_benchmarks(lab: Lab) -> Table:
    mixings = (0.3, 0.5, 0.6, 0.7, 0.8)
    recipes: dict[str, tuple[object, ...]] = {
        f"LFR, {nodes:,} nodes, sizes {least} to {5 * least}": (
            "lfr", "--nodes", nodes, "--min-size", least, "--max-size", 5 * least)
        for nodes, least in itertools.product((1000, 5000), (10, 20))
    }
    recipes.update({"Girvan-Newman": ("gn",), "Relaxed caveman": ("caveman",)})
    yield "Mixing", *map(str, mixings), "Fewest communities"
    for name, recipe in recipes.items():
        runs = [lab.generated("ssclpa", *recipe, "--mixing", mixing) for mixing in mixings]
        fewest = min(scores["communities"] for results in runs for scores in results)
        yield name, *map(mean_nmi, runs), f"{fewest:.0f}"


def ksim(lab: Lab) -> Table:
    yield "Network", "Communities", "Modularity", "Coverage", "Modularity at k = 3"
    for name, published in KSIM.items():
        one, three = lab.public(name, "ksim"), lab.public(name, "ksim", "--set", "ksim.k=3")
        keys = ("communities", "modularity", "coverage", "modularity")
        yield name, *map(beside, (one, one, one, three), keys, published)


def ksim_benchmarks(lab: Lab) -> Table:
    mixings = (0.1, 0.2, 0.3, 0.4, 0.5, 0.6)
    recipe = ("lfr", "--nodes", 5000, "--degree", 15, "--max-degree", 25)
    yield "Mixing", *map(str, mixings)
    yield "NMI", *(mean_nmi(lab.generated("ksim", *recipe, "--mixing", mu)) for mu in mixings)


def lmfls(lab: Lab) -> Table:
    yield "Network", "Communities", "Modularity", "NMI"
    for name, published in LMFLS.items():
        scores = lab.public(name, "lmfls")
        keys = ("communities", "modularity", "nmi")
        yield name, *(beside(scores, key, value) for key, value in zip(keys, published))


def sh_lpa(lab: Lab) -> Table:
    variants = (("lpa",), ("sh-lpa",), ("msh-lpa",), ("msh-lpa", "--set", "msh-lpa.weighted=on"),
                ("msh-lpa", "--set", "msh-lpa.strongest=5"))
    yield "Network", "`lpa`", "`sh-lpa`", "`msh-lpa`", "`weighted=on`", "`strongest=5`"
    for name in ("dolphins", "netscience-lcc", "facebook", "students-bgu", "aucs", "lazega"):
        layers = lab.networks / name / "layers.csv"
        graph = layers if layers.exists() else layers.with_name("edges.txt")
        cells = []
        for variant in variants:
            runs = [lab.scores(graph, *variant, "--weight", "none", "--seed", seed)["modularity"]
                    for seed in range(1, 21)]
            cells.append(f"{statistics.mean(runs):.3f} ± {statistics.pstdev(runs):.3f}")
        yield name + (" (layers)" if layers.exists() else ""), *cells


def baselines(lab: Lab) -> Table:
    detectors = ("leiden", "louvain", "infomap", "cnm")
    yield "Network", *(f"`{detector}`" for detector in detectors)
    for name, published in BASELINES.items():
        yield name, *(beside(lab.public(name, detector), "modularity", value)
                      for detector, value in zip(detectors, published))


def truthful_answers(lab: Lab, seed: int) -> Path:
    """100 must-links and 100 cannot-links on football, drawn at random."""
    lines = (lab.networks / "football" / "truth.txt").read_text().splitlines()
    home = {node: number for number, line in enumerate(lines) for node in line.split()}
    pairs = list(itertools.combinations(home, 2))
    random.Random(seed).shuffle(pairs)
    same = [f"{a},{b},must-link" for a, b in pairs if home[a] == home[b]]
    different = [f"{a},{b},cannot-link" for a, b in pairs if home[a] != home[b]]
    path = lab.scratch / f"answers-{seed}.csv"
    path.write_text("\n".join(["node_a,node_b,constraint", *same[:100], *different[:100], ""]))
    return path


def asked_answers(lab: Lab, name: str) -> Path:
    """The first 500 true answers to the default strategy."""
    session, path = lab.scratch / f"{name}.kith", lab.scratch / f"{name}.csv"
    lab.run("simulate", lab.networks / name / "edges.txt", "--truth", lab.networks / name / "truth.txt",
            "--budget", 500, "--session", session)
    lab.run("export", session, "constraints", "-o", path)
    return path


def answers(lab: Lab) -> Table:
    files = [truthful_answers(lab, seed) for seed in range(1, 21)]
    overlapping = {name: asked_answers(lab, name) for name in OVERLAPPING}
    yield ("Detector", "Football, without", "With", "Honoured, mean", "Honoured, least",
           "Overlapping, without", "With")
    for detector in LENT:
        runs = [lab.public("football", detector, "--constraints", path) for path in files]
        honoured = [scores["honoured"] for scores in runs]
        without = [lab.public(name, detector)["onmi_lfk"] for name in overlapping]
        lent = [lab.public(name, detector, "--constraints", path)["onmi_lfk"] for name, path in overlapping.items()]
        yield (f"`{detector}`", mean_nmi([lab.public("football", detector)]), mean_nmi(runs),
               f"{statistics.mean(honoured):.1%}", f"{min(honoured):.1%}",
               f"{statistics.mean(without):.3f}", f"{statistics.mean(lent):.3f}")


TABLES: tuple[Callable[[Lab], Table], ...] = (
    answers, ssclpa, ssclpa_benchmarks, sh_lpa, ksim, ksim_benchmarks, lmfls, baselines)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kith", type=Path, default=ROOT / "build" / "kith",
                        help="the program, built with igraph")
    parser.add_argument("--check", action="store_true", help="fail if a table is out of date")
    add_table_argument(parser, TABLES)
    options = parser.parse_args()
    networks = Path(os.environ.get("KITH_SHARED", ROOT.parent / "shared")) / "data" / "networks"
    if not networks.is_dir():
        print(f"skipped: no public data in {networks}; KITH_SHARED moves it", file=sys.stderr)
        return
    if not options.kith.is_file():
        sys.exit(f"there is no {options.kith}; build it, or name the program with --kith")
    with tempfile.TemporaryDirectory() as scratch:
        lab = Lab(options.kith.resolve(), networks, Path(scratch))
        rewrite(ROOT / "docs" / "methods" / "detectors.md",
                {table.__name__: table(lab) for table in options.tables or TABLES}, options.check)


if __name__ == "__main__":
    main()
