"""Puts measured tables into a page of the docs, each after its line `<!-- figures: NAME -->`."""

import argparse
import re
import sys
from pathlib import Path
from typing import Callable, Iterator, Mapping, Sequence, TypeVar

Table = Iterator[Sequence[str]]  # the header, then the rows
Lab = TypeVar("Lab")


def add_table_argument(parser: argparse.ArgumentParser, tables: Sequence[Callable[[Lab], Table]]) -> None:
    by_name = {table.__name__: table for table in tables}

    def find(name: str) -> Callable[[Lab], Table]:
        if name not in by_name:
            raise argparse.ArgumentTypeError(f"there is no table {name}; there are {', '.join(by_name)}")
        return by_name[name]

    parser.add_argument("tables", nargs="*", type=find, metavar="TABLE", help="only these: " + ", ".join(by_name))


def rewrite(page: Path, tables: Mapping[str, Table], check: bool = False) -> None:
    """With `check` it writes nothing, and exits at the first table that is out of date."""
    for name, table in tables.items():
        header, *rows = table
        lines = "".join(f"| {' | '.join(row)} |\n" for row in (header, ["---"] * len(header), *rows))
        marker, before = f"<!-- figures: {name} -->\n", page.read_text()
        after, found = re.subn(re.escape(marker) + r"(\|.*\n)*", lambda _: marker + lines, before)
        if found != 1:
            sys.exit(f"{page} needs the line {marker.strip()} once")
        if check and after != before:
            sys.exit(f"the table {name} of {page} is out of date; run this without --check")
        page.write_text(after)
