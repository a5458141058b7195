#!/usr/bin/env python3
"""Measure the figures of docs/methods/teams.md: audits, shares, and batches through the commands.

Prints a Markdown table for each part. The networks are generated, and public ones from
$KITH_SHARED/data (by default ../shared/data) are added when they are there.
"""

import argparse
import json
import os
import subprocess
import tempfile
from dataclasses import dataclass
from itertools import combinations
from pathlib import Path
from statistics import mean
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
SHARED = Path(os.environ.get("KITH_SHARED", ROOT.parent / "shared")) / "data"
BATCH = 5
TEAM = ("A", "B", "C")


@dataclass
class Network:
    name: str
    edges: Path
    truth: Path
    flags: list[str]
    answers: int


class Kith:
    def __init__(self, program: str) -> None:
        self.program = program

    def __call__(self, *arguments: object) -> list[dict[str, Any]]:
        done = subprocess.run([self.program, *map(str, arguments), "--json"], capture_output=True,
                              text=True)
        if done.returncode:
            raise SystemExit(done.stderr)
        return [json.loads(line) for line in done.stdout.splitlines()]


def generated(kith: Kith, folder: Path, name: str, flags: str, answers: int) -> Network:
    edges, truth = folder / f"{name}.txt", folder / f"{name}.truth"
    kith("generate", *flags.split(), "-o", edges, "--truth", truth)
    return Network(name, edges, truth, [], answers)


def networks(kith: Kith, folder: Path) -> list[Network]:
    found = [generated(kith, folder, "LFR, mixing 0.7", "lfr --mixing 0.7", 300),
             generated(kith, folder, "LFR, overlapping", "lfr --overlap 0.5 --memberships 4", 300)]
    football, cora = SHARED / "networks/football", SHARED / "rich/cora"
    if football.exists():
        found.append(Network("football", football / "edges.txt", football / "truth.txt", [], 60))
    if cora.exists():
        found.append(Network("cora", cora / "edges.tsv", cora / "truth.txt",
                             ["--nodes", str(cora / "nodes.tsv")], 150))
    return found


def annotate(kith: Kith, network: Network, session: Path, answers: int) -> set[frozenset[str]]:
    """Answers truthfully, a batch at a time, and returns the questions."""
    within: dict[str, set[str]] = {}
    for number, line in enumerate(network.truth.read_text().splitlines()):
        for node in line.split():
            within.setdefault(node, set()).add(f"True {number}")
    asked: set[frozenset[str]] = set()
    while answers > 0 and (questions := kith("next", session, "--count", BATCH, "--threads", 1)):
        for question in questions:
            if answers <= 0:
                break
            if question["kind"] == "node":
                names = sorted(within[question["node"]])
                whole = ["--only"] if len(names) <= answers else []
                kith("place", session, question["node"], *names[:answers], *whole)
                asked.add(frozenset([question["node"]]))
                answers -= len(names)
            else:
                a, b = question["a"], question["b"]
                kith("answer", session, a, b, "same" if within[a] & within[b] else "different")
                asked.add(frozenset([a, b]))
                answers -= 1
    return asked


def score(kith: Kith, network: Network, session: Path) -> float:
    cover = session.with_suffix(".txt")
    kith("export", session, "communities", "-o", cover, "--threads", 1)
    return float(kith("score", session, cover, "--truth", network.truth)[0]["onmi_lfk"])


def run_alone(kith: Kith, network: Network, strategy: str, seed: int) -> float:
    with tempfile.TemporaryDirectory() as folder:
        session = Path(folder, "s.kith")
        kith("new", network.edges, *network.flags, "--session", session, "--strategy", strategy,
             "--seed", seed)
        annotate(kith, network, session, network.answers)
        return score(kith, network, session)


def run_shared(kith: Kith, network: Network, strategy: str, seed: int) -> tuple[float, float]:
    """The part of the questions that two shares have in common, and the merged session's score."""
    with tempfile.TemporaryDirectory() as folder:
        session = Path(folder, "s.kith")
        kith("new", network.edges, *network.flags, "--session", session, "--strategy", strategy,
             "--seed", seed)
        asked = []
        for share in kith("share", session, "--among", ",".join(TEAM), "-o", folder, "--threads", 1):
            asked.append(annotate(kith, network, share["session"], network.answers // len(TEAM)))
            kith("import", session, share["session"])
        common = mean(2 * len(a & b) / (len(a) + len(b)) for a, b in combinations(asked, 2))
        return common, score(kith, network, session)


def simulate(kith: Kith, network: Network, strategy: str, seed: int, *flags: object) -> dict[str, Any]:
    return kith("simulate", network.edges, *network.flags, "--truth", network.truth, "--strategy",
                strategy, "--budget", network.answers, "--seed", seed, "--threads", 1, *flags)[0]


def measure_audits(kith: Kith, folder: Path, count: int) -> None:
    """The mixing runs from easy to hard, so that the true share takes many values."""
    rows = []
    for seed in range(1, count + 1):
        mixing = 0.3 + 0.35 * (seed % 20) / 19
        network = generated(kith, folder, "audited", f"lfr --nodes 500 --degree 12 --overlap "
                            f"{0.1 * (seed % 3):.1f} --mixing {mixing:.3f} --seed {seed}", 0)
        rows.append(simulate(kith, network, "guided", seed, "--audit", 50))
    held = mean(row["audit_low"] <= row["true_right"] <= row["audit_high"] for row in rows)
    shares = [row["true_right"] for row in rows]
    print("| audits | true share | interval holds it | mean width |\n| --- | --- | --- | --- |")
    print(f"| {count} | {min(shares):.2f} to {max(shares):.2f} | {held:.1%} | "
          f"{mean(row['audit_high'] - row['audit_low'] for row in rows):.2f} |\n")


def measure_shares(kith: Kith, chosen: list[Network], strategies: list[str], seeds: range) -> None:
    print("| network | strategy | answers | in common | three shares | one annotator | `simulate` |")
    print("| --- " * 7 + "|")
    for network in chosen:
        for strategy in strategies:
            shared = [run_shared(kith, network, strategy, seed) for seed in seeds]
            alone = mean(run_alone(kith, network, strategy, seed) for seed in seeds)
            simulated = mean(simulate(kith, network, strategy, seed)["onmi_lfk"] for seed in seeds)
            print(f"| {network.name} | `{strategy}` | {network.answers} | "
                  f"{mean(common for common, _ in shared):.2f} | {mean(lfk for _, lfk in shared):.3f} | "
                  f"{alone:.3f} | {simulated:.3f} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kith", help="the program to run")
    parser.add_argument("--part", choices=["audits", "shares"], help="only this one")
    parser.add_argument("--audits", type=int, default=200)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--strategies", default="guided,sort")
    parser.add_argument("--match", default="", help="only networks whose name holds this")
    args = parser.parse_args()
    kith = Kith(args.kith)
    with tempfile.TemporaryDirectory() as folder:
        if args.part != "shares":
            measure_audits(kith, Path(folder), args.audits)
        if args.part != "audits":
            chosen = [it for it in networks(kith, Path(folder)) if args.match in it.name]
            measure_shares(kith, chosen, args.strategies.split(","), range(1, args.seeds + 1))


if __name__ == "__main__":
    main()
