"""How fast `kith info` starts on a small file, beside the program that $KITH_BASELINE names."""

import os
import subprocess
from functools import partial
from pathlib import Path
from statistics import median

from probes import Result
from standalone import Bench, ratio, timed

KARATE = Path(__file__).resolve().parents[2] / "data" / "karate" / "edges.csv"
RUNS = 200


def measure(bench: Bench) -> None:
    programs = {"kith info": str(bench.kith)}
    if baseline := os.environ.get("KITH_BASELINE"):
        programs["the baseline"] = baseline
    times: dict[str, list[float]] = {name: [] for name in programs}
    # They take turns, so that a change in the machine's load touches both alike.
    for _ in range(max(round(RUNS * bench.scale), 3)):
        for name, program in programs.items():
            run = partial(subprocess.run, [program, "info", KARATE], check=True, stdout=subprocess.DEVNULL)
            times[name].append(timed(run, repeats=1).figures["seconds"])
    results = [Result({"seconds": median(times[name])}) for name in programs]
    for name, result in zip(programs, results):
        bench.show("Start", name, "karate", result)
    if baseline:
        bench.show("Start", "kith info ÷ the baseline", "karate", ratio(*results))
