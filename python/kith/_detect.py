"""One run of a detector, with no session."""

from contextlib import contextmanager
from ctypes import byref, c_size_t, c_void_p
from itertools import count, repeat
from typing import Any, Iterable, Iterator, Optional, Union

from ._errors import UsageError
from ._graphs import plain_graph
from ._library import Watcher, assignments, call, decode, encode, library, node_id, pass_on_warnings, strings
from ._network import is_path, network_of
from ._records import Node

Relation = Union[str, bool]
_RELATIONS: dict[Relation, int] = {"same": 1, "must-link": 1, True: 1, "different": -1, "cannot-link": -1, False: -1,
                                   "skip": 0}


def relation_number(relation: Relation) -> int:
    if type(relation) is int or relation not in _RELATIONS:
        raise UsageError(f"an answer is 'same', 'different' or 'skip', not {relation!r}")
    return _RELATIONS[relation]


@contextmanager
def _network_in_file(path: Any, nodes: Any, watcher: Watcher) -> Iterator[tuple[c_void_p, dict[bytes, Node]]]:
    handle = c_void_p()
    try:
        watcher.call(library.kith_network_read_with, encode(path), strings(assignments({"nodes": nodes})),
                     watcher.callback, None, byref(handle))
        pass_on_warnings(library.kith_network_warning, handle, 4)
        yield handle, {}
    finally:
        library.kith_network_free(handle)


def detect(graph: Any, detector: str = "affiliation", *, nodes: Any = None, weight: Optional[str] = "weight",
           constraints: Iterable[tuple[Node, Node, Relation]] = (), seed: int = 1, **settings: Any) -> list[set[Node]]:
    """The communities that a detector of `kith detect --list` finds, as a list of sets.

    `graph`, `nodes` and `weight` are as in Session.create, except that `nodes` is a path only if
    `graph` is. `constraints` are (a, b, "same" or "different"). `settings` are the detector's.
    """
    if nodes is not None and is_path(graph) != is_path(nodes):
        raise UsageError("give the graph and the node table both as paths, or both in memory")
    watcher, result = Watcher(None), c_void_p()
    with (_network_in_file(graph, nodes, watcher) if is_path(graph)
          else network_of(plain_graph(graph, nodes, weight))) as (network, originals):
        for a, b, relation in constraints:
            call(library.kith_network_constrain, network, node_id(a), node_id(b), relation_number(relation))
        try:
            watcher.call(library.kith_network_detect_with, network, encode(detector), strings(assignments(settings)),
                         seed, watcher.callback, None, byref(result))
            by_number = list_nodes(library.kith_network_id, network, originals)
            communities: list[set[Node]] = []
            size = c_size_t()
            while members := library.kith_result_members(result, len(communities), byref(size)):
                communities.append(set(map(by_number.__getitem__, members[:size.value])))
            return communities
        finally:
            library.kith_result_free(result)


def list_nodes(id_at: Any, handle: c_void_p, originals: dict[bytes, Node]) -> list[Node]:
    """By their numbers. There may be millions, so no Python code runs for each."""
    ids: list[bytes] = list(iter(map(id_at, repeat(handle), count()).__next__, None))
    texts = decode(b"\0".join(ids)).split("\0") if ids else []
    return list(map(originals.get, ids, texts))
