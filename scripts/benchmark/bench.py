"""Time kith beside igraph and any other program, and print Markdown tables."""

import argparse
import os
import platform
import re
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import standalone
from parts import PARTS, STRATEGIES, Parts
from probes import Network, Probes
from tables import Tables

ALL_PARTS = [*PARTS, *standalone.names()]


def list_of(choices: list[str] | None = None) -> Callable[[str], list[str]]:
    def names(text: str) -> list[str]:
        for name in text.split(","):
            if choices and name not in choices:
                raise argparse.ArgumentTypeError(f"'{name}' is not one of {', '.join(choices)}")
        return text.split(",")

    return names


def sizes(text: str) -> list[int]:
    return sorted({round(float(size)) for size in text.split(",")})


def existing_file(text: str) -> Path:
    if not Path(text).is_file():
        raise argparse.ArgumentTypeError(f"there is no file {text}")
    return Path(text)


def pattern(text: str) -> re.Pattern[str]:
    try:
        compiled = re.compile(text)
    except re.error as error:
        raise argparse.ArgumentTypeError(str(error)) from error
    if not compiled.groups:
        raise argparse.ArgumentTypeError("put the milliseconds in a group, as in '([0-9]+) ms'")
    return compiled


def outside_command(text: str) -> tuple[str, str]:
    names, _, command = text.partition("=")
    if not command.strip():
        raise argparse.ArgumentTypeError("write it as DETECTOR=COMMAND")
    return names, command


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    add = parser.add_argument
    add("--probe", type=existing_file, required=True, help=argparse.SUPPRESS)
    add("--sizes", type=sizes, default="1e4,1e5,1e6,1e7", help="edges of the networks to generate (%(default)s)")
    add("--scale", type=float, default=1, help="multiplies the size in the parts that make their own data")
    add("--degree", type=float, default=10, help="their mean degree (%(default)s)")
    add("--mixing", type=float, default=0.2, help="their share of links between communities (%(default)s)")
    add("--network", type=existing_file, metavar="FILE", help="measure on this network instead")
    add("--truth", type=existing_file, metavar="FILE", help="its known communities")
    add("--parts", type=list_of(ALL_PARTS), default=ALL_PARTS, help=f"some of {','.join(ALL_PARTS)}")
    add("--detectors", type=list_of(), help="only these, and at every size")
    add("--strategies", type=list_of(), default=STRATEGIES, help=f"default {','.join(STRATEGIES)}")
    add("--limit", type=float, default=90, metavar="SECONDS", help="give up on a measurement after (%(default)s)")
    add("--outside", type=outside_command, action="append", default=[], metavar="DETECTORS=COMMAND",
        help="time COMMAND beside these detectors; {edges} and {truth} stand for the files")
    add("--outside-ms", type=pattern, metavar="REGEX",
        help="its first group finds the milliseconds that such a command reports for detection alone")
    return parser.parse_args()


def describe_machine() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", cpuinfo.read_text()) if cpuinfo.exists() else None
    return f"{model[1] if model else platform.machine()}, {os.cpu_count()} cores, {platform.system()}."


def list_networks(options: argparse.Namespace, folder: Path, probes: Probes) -> list[Network]:
    if not options.network:
        return [Network(f"{size:,} edges", folder / "edges.txt", folder / "truth.txt", size) for size in options.sizes]
    path = options.network.resolve()
    name = path.parent.name if path.stem == "edges" else path.stem
    size = probes.once("load", Network(name, path, None, 0)).figures.get("edges")
    return [Network(name, path, options.truth, size)] if size else []


def measure(options: argparse.Namespace, parts: Parts) -> None:
    if not options.network:
        nodes = round(2 * parts.network.size / options.degree)
        generated = parts.probes.once("generate", parts.network, nodes, options.degree, options.mixing)
        parts.show("Network", "generating", generated)
        if generated.failure:
            return
    for name in options.parts:
        if name in PARTS:
            PARTS[name](parts)


def main() -> int:
    options = parse_arguments()
    probes = Probes(options.probe, options.limit)
    with tempfile.TemporaryDirectory(prefix="kith-bench-") as folder:
        networks = list_networks(options, Path(folder), probes) if set(options.parts) & set(PARTS) else []
        tables = Tables([network.name for network in networks])
        own_tables = Tables([])
        try:
            for name in sorted(set(options.parts) & set(standalone.names())):
                standalone.measure(name, standalone.Bench(probes, Path(folder), options.scale, own_tables))
            for network in networks:
                measure(options, Parts(probes, tables, network, Path(folder), options.detectors,
                                       options.strategies, options.outside, options.outside_ms))
        except KeyboardInterrupt:
            print("interrupted; the tables hold what was measured", file=sys.stderr)
            probes.failed = True
    print(describe_machine(), tables.markdown(), own_tables.markdown(), sep="\n")
    return int(probes.failed)


if __name__ == "__main__":
    sys.exit(main())
