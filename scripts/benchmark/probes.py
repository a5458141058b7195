"""Runs measurements, each in a process of its own."""

import re
import shlex
import subprocess
import sys
import time
from dataclasses import dataclass, field
from pathlib import Path

REPEATS = 3
REPEAT_UNDER_SECONDS = 2.0


@dataclass(frozen=True)
class Network:
    name: str
    edges: Path
    truth: Path | None
    size: float  # about how many edges


@dataclass
class Result:
    figures: dict[str, float] = field(default_factory=dict)
    failure: str = ""  # what a table shows for a figure that is missing


def run(command: list[str], limit: float) -> tuple[str, str]:
    """The command's output, and why it failed if it did."""
    try:
        done = subprocess.run(command, capture_output=True, text=True, timeout=limit, check=False)
    except subprocess.TimeoutExpired as expired:
        return (expired.stdout or b"").decode(), f"over {limit:g} s"
    except OSError as error:
        print(f"cannot run {command[0]}: {error.strerror}", file=sys.stderr)
        return "", "failed"
    if done.returncode:
        print(f"{shlex.join(command)} failed: {done.stderr.strip()}", file=sys.stderr)
    return done.stdout, "failed" if done.returncode else ""


class Probes:
    def __init__(self, program: Path, limit: float) -> None:
        self.program = str(program)
        self.kith = program.resolve().parents[2] / "kith"
        self.limit = limit
        self.failed = False
        listing = subprocess.run([self.program, "list"], capture_output=True, text=True, check=True)
        self.listed = [line.split() for line in listing.stdout.splitlines()]

    def names(self, *kinds: str) -> list[str]:
        return [name for kind, name in self.listed if kind in kinds]

    def once(self, probe: str, network: Network, *arguments: object, threads: int = 0) -> Result:
        words = [probe, network.edges, network.truth or "-", threads, *arguments]
        output, failure = run([self.program, *map(str, words)], self.limit)
        self.failed |= failure == "failed"
        pairs = (line.split() for line in output.splitlines())
        return Result({key: float(value) for key, value in pairs}, failure)

    def median(self, probe: str, network: Network, *arguments: object, threads: int = 0) -> Result:
        """Of three runs, where they are quick."""
        started = time.monotonic()
        results = [self.once(probe, network, *arguments, threads=threads)]
        if results[0].failure or time.monotonic() - started > REPEAT_UNDER_SECONDS:
            return results[0]
        results += [self.once(probe, network, *arguments, threads=threads) for _ in range(REPEATS - 1)]
        return sorted(results, key=lambda result: result.figures.get("seconds", self.limit))[REPEATS // 2]

    def outside(self, template: str, network: Network, own_ms: re.Pattern[str] | None) -> Result:
        """Any command. Its time is the one that it prints, if `own_ms` finds one."""
        command = [
            word.replace("{edges}", str(network.edges)).replace("{truth}", str(network.truth))
            for word in shlex.split(template)
        ]
        started = time.monotonic()
        output, failure = run(command, self.limit)
        seconds = time.monotonic() - started
        self.failed |= failure == "failed"
        print(output, end="", file=sys.stderr)
        if failure:
            return Result(failure=failure)
        if found := own_ms and own_ms.search(output):
            return Result({"seconds": float(found[1]) / 1000})
        return Result({"seconds": seconds, "with_loading": 1})
