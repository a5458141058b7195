"""A call from Python beside the same call from C: reading a network and running a detector on it."""

import os
import subprocess
import sys
from pathlib import Path

from probes import Result
from standalone import Bench, ratio

PACKAGE = Path(__file__).resolve().parents[2] / "python"
TIMED_CALL = """
import sys, time, kith
started = time.perf_counter()
kith.detect(sys.argv[1], sys.argv[2])
print(time.perf_counter() - started)
"""


def measure(bench: Bench) -> None:
    network = bench.generate(1e6)
    environment = {**os.environ, "PYTHONPATH": str(PACKAGE), "KITH_LIBRARY": str(bench.kith.with_name("libkith.so"))}
    for detector in ("affiliation", "lmfls"):
        from_c = bench.probes.median("library", network, detector)
        command = [sys.executable, "-B", "-c", TIMED_CALL, str(network.edges), detector]
        times = sorted(float(subprocess.check_output(command, env=environment)) for _ in range(3))
        from_python = Result({"seconds": times[1]})
        table = f"kith.detect, {network.name}"
        bench.show(table, "from C", detector, from_c)
        bench.show(table, "from Python", detector, from_python)
        bench.show(table, "Python ÷ C", detector, ratio(from_python, from_c))
