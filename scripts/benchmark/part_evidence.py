"""Node columns and placements at scale, beside igraph's Leiden on a million edges.

Each case runs at 100,000 nodes and at a tenth of that, as whole commands from their files."""

import os
import subprocess
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from probes import Result
from standalone import Bench, ratio

TABLE = "Evidence from columns and placements"
NODES, COMMUNITY_SIZE, DEGREE = 100_000, 50, 10
WORDS, VOCABULARY, TOPICS, NUMBERS = 100, 20_000, 40, 50

Labels = NDArray[np.int64]


def write_links(path: Path, communities: Labels, draw: np.random.Generator) -> None:
    """A fifth of the links go anywhere."""
    order = np.argsort(communities)
    places = np.repeat(np.arange(len(order)), DEGREE // 2)
    near = places // COMMUNITY_SIZE * COMMUNITY_SIZE + draw.integers(COMMUNITY_SIZE, size=len(places))
    others = np.where(draw.random(len(places)) < 0.2, draw.integers(len(order), size=len(places)), near)
    np.savetxt(path, np.c_[order[places], order[others]], "%d", "\t", header="source\ttarget", comments="")


def write_texts(path: Path, topics: Labels, draw: np.random.Generator) -> None:
    """Words follow Zipf's law, and a third of them are shifted by the node's topic."""
    words = (VOCABULARY ** draw.random((len(topics), WORDS))).astype(np.int64)
    words += (draw.random(words.shape) < 1 / 3) * topics[:, None] * 97
    spellings = [f"w{word}" for word in range(words.max() + 1)]
    rows = (f"{node}\t{' '.join(spellings[word] for word in row)}\n" for node, row in enumerate(words.tolist()))
    path.write_text("id\ttext\n" + "".join(rows))


def write_table(path: Path, topics: Labels, draw: np.random.Generator) -> None:
    points = draw.normal(size=(TOPICS, NUMBERS))[topics] + draw.normal(size=(len(topics), NUMBERS))
    header = "\t".join(["id", *(f"x{column}" for column in range(NUMBERS))])
    np.savetxt(path, np.c_[np.arange(len(topics)), points], ["%d"] + ["%.3f"] * NUMBERS, "\t",
               header=header, comments="")


def write_memberships(path: Path, labels: Labels) -> None:
    path.write_text("node,community\n" + "".join(f"{node},c{label}\n" for node, label in enumerate(labels)))


def run(bench: Bench, *commands: list[str]) -> Result:
    """Their whole time, and the highest peak of memory."""
    started, peak = time.perf_counter(), 0
    for command in commands:
        child = subprocess.Popen([str(bench.kith), *command], cwd=bench.folder, stdout=subprocess.DEVNULL,
                                 stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        if child.returncode:
            raise subprocess.CalledProcessError(child.returncode, command)
        peak = max(peak, usage.ru_maxrss * 1024)
    return Result({"seconds": time.perf_counter() - started, "bytes": peak})


def write_files(folder: Path, count: int) -> None:
    draw = np.random.default_rng(1)
    communities = draw.permutation(count) // COMMUNITY_SIZE
    topics = communities % TOPICS
    write_links(folder / "links.tsv", communities, draw)
    write_texts(folder / "texts.tsv", topics, draw)
    write_table(folder / "table.tsv", topics, draw)
    write_memberships(folder / "all.csv", communities)
    write_memberships(folder / "some.csv", topics[:200])


def measure_size(bench: Bench, count: int) -> dict[str, Result]:
    # In a process of its own, because a command's peak of memory starts from its parent's.
    with ProcessPoolExecutor(1) as writer:
        writer.submit(write_files, bench.folder, count).result()

    def start(name: str, *source: str) -> Result:
        return run(bench, ["new", *source, "--session", f"{name}{count}.kith", "--strategy", "sort"],
                   ["next", f"{name}{count}.kith"])

    def go_on(name: str, memberships: str) -> Result:
        return run(bench, ["import", f"{name}{count}.kith", memberships, "--communities"],
                   ["next", f"{name}{count}.kith"])

    return {
        "texts: first question": start("texts", "links.tsv", "--nodes", "texts.tsv"),
        "texts: 200 placements, and the next question": go_on("texts", "some.csv"),
        "table: first question": start("table", "table.tsv", "--input-format", "table"),
        "table: 200 placements, and the next question": go_on("table", "some.csv"),
        "links: first question": start("links", "links.tsv"),
        "links: every node's community, and the next question": go_on("links", "all.csv"),
    }


def measure(bench: Bench) -> None:
    count = max(round(NODES * bench.scale / 10 / COMMUNITY_SIZE), 4) * COMMUNITY_SIZE
    small, large = measure_size(bench, count), measure_size(bench, 10 * count)
    leiden = bench.probes.median("igraph-leiden", bench.generate(1e6))
    for row, result in large.items():
        bench.show(TABLE, row, f"{10 * count:,} nodes", result)
        bench.show(TABLE, row, "÷ Leiden", ratio(result, leiden))
        bench.show(TABLE, row, "÷ a tenth of the nodes", ratio(result, small[row]))
