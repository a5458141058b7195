"""What the benchmark measures on one network."""

import re
import sys
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from probes import Network, Probes, Result, run
from standalone import timed
from tables import Tables, format_result

STRATEGIES = ["ac-slpa", "guided", "sort"]
FROM_IGRAPH = ["leiden", "louvain", "infomap", "cnm"]
ANSWERS = {"pc-slpa": 1000}  # without any it is slpa
SMALLEST_COMPARED = "100,000 edges"
LARGEST_FOR_SLOW = 1e5
LARGEST_FOR_ONE_THREAD = 1e6
TURNS = 5


def in_turns(one: Callable[[], Result], other: Callable[[], Result]) -> tuple[Result, Result]:
    """The pair of runs with the median ratio. A shared machine's speed drifts within a minute."""
    pairs = [(one(), other()) for _ in range(TURNS)]
    failed = [pair for pair in pairs if pair[0].failure or pair[1].failure]
    if failed:
        return failed[0]
    return sorted(pairs, key=lambda pair: pair[0].figures["seconds"] / pair[1].figures["seconds"])[TURNS // 2]


@dataclass
class Parts:
    probes: Probes
    tables: Tables
    network: Network
    folder: Path
    chosen_detectors: list[str] | None
    strategies: list[str]
    outside_commands: list[tuple[str, str]]
    outside_ms: re.Pattern[str] | None
    known: dict[tuple[object, ...], Result] = field(default_factory=dict)

    def measure(self, probe: str, *arguments: object, threads: int = 0) -> Result:
        key = (probe, threads, *arguments)
        if probe not in self.probes.names("probe"):
            return Result(failure="not built")
        if key not in self.known:
            self.known[key] = self.probes.median(probe, self.network, *arguments, threads=threads)
        return self.known[key]

    def detect(self, name: str, threads: int = 0) -> Result:
        return self.measure("detect", name, ANSWERS.get(name, 0), threads=threads)

    def show(self, table: str, row: str, result: Result, key: str = "seconds") -> None:
        self.tables.put_time(table, row, self.network.name, result, key)
        print(f"{self.network.name}, {row}: {format_result(result, key)}", file=sys.stderr)

    def ratio(self, row: str, above: Result, below: Result) -> None:
        self.tables.put_ratio(row, self.network.name, above, below)

    def detector_names(self) -> list[str]:
        kinds = ["detector", "slow"] if self.network.size <= LARGEST_FOR_SLOW else ["detector"]
        return self.chosen_detectors or [n for n in self.probes.names(*kinds) if n not in FROM_IGRAPH]

    def load(self) -> None:
        ours = self.measure("load")
        self.show("Network", "loading", ours)
        for key in ("nodes", "edges"):
            if key in ours.figures:
                self.tables.put("Network", key, self.network.name, f"{ours.figures[key]:,.0f}")
        with open(self.network.edges, "rb") as file:
            is_pairs_of_numbers = re.fullmatch(rb"\d+\s+\d+\s*", file.readline(100))
        if is_pairs_of_numbers:
            theirs = self.measure("igraph-load")
            self.show("Network", "igraph's reader, simplifying", theirs)
            self.ratio("igraph's reader ÷ loading", theirs, ours)

    def detectors(self) -> None:
        for name in self.detector_names():
            result = self.detect(name)
            self.show("Detector", name, result)
            if "onmi_lfk" in result.figures:
                self.tables.put("LFK NMI", name, self.network.name, f"{result.figures['onmi_lfk']:.3f}")

    def igraph(self) -> None:
        self.show("Detector", "igraph's Leiden", self.measure("igraph-leiden"))
        pair = self.detect("affiliation"), self.measure("igraph-leiden")
        is_quick = self.network.size <= LARGEST_FOR_ONE_THREAD  # beyond that igraph takes minutes
        if is_quick and not pair[1].failure:
            pair = in_turns(partial(self.probes.once, "detect", self.network, "affiliation", 0),
                            partial(self.probes.once, "igraph-leiden", self.network))
        self.ratio("affiliation ÷ igraph's Leiden", *pair)
        if is_quick:
            self.show("Detector", "igraph's LPA", self.measure("igraph-lpa"))
            self.ratio("igraph's LPA ÷ lpa", self.measure("igraph-lpa"), self.detect("lpa"))

    def threads(self) -> None:
        if self.chosen_detectors or LARGEST_FOR_SLOW < self.network.size <= LARGEST_FOR_ONE_THREAD:
            for name in self.detector_names():
                self.ratio(f"{name}, one thread ÷ two", self.detect(name, 1), self.detect(name, 2))

    def select(self) -> None:
        for strategy in self.strategies:
            self.show("Step", f"selection, {strategy}", self.measure("select", strategy))

    def score(self) -> None:
        self.show("Step", "all scores", self.measure("score"))

    def session(self) -> None:
        for strategy in self.strategies:
            path = self.folder / f"{strategy}.kith"
            loading = self.probes.median("load", self.network)
            sat = self.probes.once("session", self.network, strategy, path)
            self.show("Wait", f"first question, {strategy}", sat)
            self.show("Wait", f"key to next question, 99th percentile, {strategy}", sat, "key")
            self.show("Wait", f"answer to communities, median, {strategy}", sat, "update")
            self.show("Wait", f"answer to scores, median, {strategy}", sat, "scores")
            if not sat.failure:
                self.show("Wait", f"resuming, {strategy}", self.probes.median("resume", self.network, path))
            self.compare_with_smallest(strategy, sat)
            commands, loading_beside = in_turns(partial(timed, partial(self.new_and_next, strategy, path), 1),
                                                partial(self.probes.once, "load", self.network))
            self.show("Wait", f"`new` and `next`, {strategy}", commands)
            for name, result, load in (("first question", sat, loading),
                                       ("`new` and `next`", commands, loading_beside)):
                self.ratio(f"{name}, {strategy} ÷ igraph's Leiden", result, self.measure("igraph-leiden"))
                self.ratio(f"{name}, {strategy} ÷ loading", result, load)
            path.unlink(missing_ok=True)

    def new_and_next(self, strategy: str, path: Path) -> None:
        path.unlink(missing_ok=True)
        for words in (["new", self.network.edges, "--strategy", strategy, "--session", path], ["next", path]):
            self.probes.failed |= bool(run([str(word) for word in (self.probes.kith, *words)], self.probes.limit)[1])

    def compare_with_smallest(self, strategy: str, sat: Result) -> None:
        row = f"answer to communities, median, {strategy}"
        if small := self.tables.timed.get((row, SMALLEST_COMPARED)):
            self.tables.put_ratio(f"answer to communities, {strategy} ÷ at {SMALLEST_COMPARED}", self.network.name,
                                  sat, small, "update")

    def outside(self) -> None:
        for names, command in self.outside_commands:
            theirs = self.probes.outside(command, self.network, self.outside_ms)
            with_loading = "with_loading" in theirs.figures
            program = Path(command.split()[0]).name
            self.show("Detector", program + (", with its loading" if with_loading else ""), theirs)
            for name in names.split(","):
                self.show("Detector", name, self.detect(name))
                self.ratio(f"{program} ÷ {name}", theirs, self.like_for_like(name, 0, with_loading))
                self.ratio(f"{program} ÷ {name} on one thread", theirs, self.like_for_like(name, 1, with_loading))

    def like_for_like(self, name: str, threads: int, with_loading: bool) -> Result:
        steps = [self.detect(name, threads)] + ([self.measure("load", threads=threads)] if with_loading else [])
        if any(step.failure for step in steps):
            return Result()
        return Result({"seconds": sum(step.figures["seconds"] for step in steps)})


PARTS = {
    "load": Parts.load,
    "detectors": Parts.detectors,
    "igraph": Parts.igraph,
    "threads": Parts.threads,
    "select": Parts.select,
    "score": Parts.score,
    "session": Parts.session,
    "outside": Parts.outside,
}
