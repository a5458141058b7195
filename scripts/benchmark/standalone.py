"""Parts that make their own data. Each is a file part_NAME.py with a function measure(bench)."""

import importlib
import subprocess
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from probes import Network, Probes, Result
from tables import Tables, format_result


@dataclass
class Bench:
    probes: Probes
    folder: Path  # removed afterwards
    scale: float  # multiplies each part's usual size
    tables: Tables

    @property
    def kith(self) -> Path:
        return self.probes.kith

    def generate(self, edges: float) -> Network:
        """An LFR network like those of the other parts, with this many edges times the scale."""
        size = round(edges * self.scale)
        network = Network(f"{size:,} edges", self.folder / f"edges-{size}.txt", self.folder / f"truth-{size}.txt", size)
        if not network.edges.exists():
            self.probes.once("generate", network, size // 5, 10, 0.2)
        return network

    def run(self, *arguments: object) -> None:
        subprocess.run([self.kith, *map(str, arguments)], cwd=self.folder, check=True, stdout=subprocess.DEVNULL)

    def show(self, table: str, row: str, column: str, value: Result | str) -> None:
        if column not in self.tables.columns:
            self.tables.columns.append(column)
        self.tables.put(table, row, column, value if isinstance(value, str) else format_result(value, "seconds"))


def timed(work: Callable[[], object], repeats: int = 3) -> Result:
    """The median time."""
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return Result({"seconds": median(times)})


def ratio(above: Result, below: Result) -> str:
    known = "seconds" in above.figures and "seconds" in below.figures
    return f"{above.figures['seconds'] / below.figures['seconds']:.2f}" if known else ""


def names() -> list[str]:
    return sorted(path.stem.removeprefix("part_") for path in Path(__file__).parent.glob("part_*.py"))


def measure(name: str, bench: Bench) -> None:
    importlib.import_module(f"part_{name}").measure(bench)
