"""Hands a graph in memory to the C library, and remembers the caller's own nodes."""

import os
import warnings
from contextlib import contextmanager
from ctypes import byref, c_double, c_void_p
from typing import Any, Iterator

from ._errors import InputError, KithWarning
from ._graphs import PlainGraph, is_missing
from ._library import call, encode, library, node_id, strings
from ._records import Node


def is_path(thing: Any) -> bool:
    return isinstance(thing, (str, os.PathLike))


def _cell(value: Any) -> bytes:
    value = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(value, (set, frozenset)):
        value = sorted(map(str, value))
    if isinstance(value, (list, tuple)):
        return b";".join(map(_cell, value))
    return b"" if is_missing(value) else encode(value)


def table_cells(plain: PlainGraph) -> tuple[list[bytes], list[list[bytes]]]:
    """The node table's header and rows, with the ids first."""
    names = list(dict.fromkeys(name for row in plain.nodes.values() for name in row))
    rows = [[node_id(node), *(_cell(row.get(name)) for name in names)] for node, row in plain.nodes.items()]
    return [b"id", *map(encode, names)], rows


def _ids_of(plain: PlainGraph) -> tuple[dict[Node, bytes], dict[bytes, Node]]:
    ids = {node: node_id(node) for node in dict.fromkeys([*plain.ends, *plain.nodes])}
    originals: dict[bytes, Node] = {}
    for node, text in ids.items():
        if originals.setdefault(text, node) is not node:
            raise InputError(f"the nodes {originals[text]!r} and {node!r} are written alike; rename one")
    return ids, originals


def _drop_non_links(plain: PlainGraph) -> None:
    """As in a file, a weight of zero or less is no link. A loop keeps each of its nodes."""
    try:
        weights = [1.0 if is_missing(weight) else float(weight) for weight in plain.weights or ()]
    except (TypeError, ValueError) as error:
        raise InputError(f"a weight is not a number ({error}); weight=None leaves the weights out") from error
    dropped = [i for i, weight in enumerate(weights) if weight <= 0]
    for i in dropped:
        plain.nodes.setdefault(plain.ends[2 * i + 1], {})
        plain.ends[2 * i + 1], weights[i] = plain.ends[2 * i], 1.0
    if dropped:
        warnings.warn(f"{len(dropped)} edges have a weight of zero or less, and are no links", KithWarning,
                      stacklevel=5)
    plain.weights = weights or None


@contextmanager
def network_of(plain: PlainGraph) -> Iterator[tuple[c_void_p, dict[bytes, Node]]]:
    """The network, and the caller's node for each id."""
    _drop_non_links(plain)
    ids, originals = _ids_of(plain)
    header, rows = table_cells(plain)
    weights = None
    if plain.weights:
        weights = (c_double * len(plain.weights))()
        weights[:] = plain.weights
    handle = c_void_p()
    call(library.kith_network_create_with_nodes, strings(map(ids.__getitem__, plain.ends)), weights,
         strings(map(_cell, plain.layers)) if plain.layers else None, len(plain.ends) // 2,
         strings(header), len(header), strings(cell for row in rows for cell in row), len(rows), byref(handle))
    try:
        yield handle, originals
    finally:
        library.kith_network_free(handle)
