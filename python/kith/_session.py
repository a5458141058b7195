"""A session: questions, statements, communities and exports."""

import csv
import json
import math
import os
import tempfile
import threading
import weakref
from ctypes import byref, c_size_t, c_uint32, c_void_p
from pathlib import Path
from typing import Any, Callable, Iterable, Optional, Union

from ._detect import Relation, list_nodes, relation_number
from ._errors import UsageError
from ._graphs import plain_graph
from ._library import Watcher, assignments, decode, encode, library, node_id, pass_on_warnings, strings
from ._network import is_path, network_of, table_cells
from ._records import Community, Figure, Node, Question, Suggestion

AnyPath = Union[str, "os.PathLike[str]"]
Which = Union[int, str, Community, Suggestion]
Progress = Callable[[str, Optional[float]], object]

_IN, _ONLY, _NOT_IN, _SKIP = range(4)
_SKIP_UNKNOWN, _COMMUNITIES, _LOCK = 1, 2, 4


def _numbers(values: Iterable[int]) -> tuple[Any, int]:
    listed = list(values)
    return (c_uint32 * len(listed))(*listed), len(listed)


def _chance(value: float) -> Optional[float]:
    return None if math.isnan(value) else value


class Session:
    """Get one from `create` or `open`. Each statement is on disk when its method returns.

    A community is given by its id, its name, or the Community or Suggestion itself.
    """

    def __init__(self, progress: Optional[Progress]) -> None:
        self._handle = c_void_p()
        self._watcher = Watcher(progress)
        self._lock = threading.RLock()
        self._nodes: list[Node] = []
        self._numbers: dict[Node, int] = {}
        self._by_id: dict[bytes, Node] = {}
        # The callback must outlive the C session.
        self._finalizer = weakref.finalize(self, lambda handle, _: library.kith_session_close(handle, None),
                                           self._handle, self._watcher)

    @classmethod
    def create(cls, path: Optional[AnyPath], graph: Any, *, nodes: Any = None, weight: Optional[str] = "weight",
               progress: Optional[Progress] = None, **options: Any) -> "Session":
        """Makes a session at `path`, which must not exist; with None nothing is saved.

        `graph` is a path, a networkx or igraph graph, a pandas edge table, a SciPy sparse matrix, a
        list of pairs, or None for a table of items. `nodes` is a path, a data frame or a dict of dicts.
        `options` are the flags of `kith new`, such as strategy="sort" or ignore=["year"].
        """
        if graph is None and is_path(nodes):
            graph, nodes, options = nodes, None, {"input_format": "table", **options}
        session = cls(progress)
        target = None if path is None else encode(path)
        if is_path(graph):
            with tempfile.TemporaryDirectory() as folder:
                table = nodes if nodes is None or is_path(nodes) else _write_table(nodes, Path(folder, "nodes.csv"))
                session._start(library.kith_session_create, (target, encode(graph)), {**options, "nodes": table}, {})
            return session
        with network_of(plain_graph(graph, None if is_path(nodes) else nodes, weight)) as (network, originals):
            session._start(library.kith_session_create_from_network, (target, network),
                           {**options, "nodes": nodes if is_path(nodes) else None}, originals)
        return session

    @classmethod
    def open(cls, path: AnyPath, *, graph: Any = None, progress: Optional[Progress] = None,
             **options: Any) -> "Session":
        """The file keeps nodes as text. Give the `graph` again to have them back as they were in it."""
        plain = plain_graph(graph, None, None)
        session = cls(progress)
        session._start(library.kith_session_open, (encode(path),), options,
                       {node_id(node): node for node in {*plain.ends, *plain.nodes}})
        return session

    def _start(self, function: Any, arguments: tuple[Any, ...], options: dict[str, Any],
               originals: dict[bytes, Node]) -> None:
        try:
            self._watcher.call(function, *arguments, strings(assignments(options)), self._watcher.callback, None,
                               byref(self._handle))
            self._nodes = list_nodes(library.kith_session_node_id, self._handle, originals)
            self._numbers = {node: number for number, node in enumerate(self._nodes)}
            self._by_id = {node_id(node): node for node in self._nodes}
            pass_on_warnings(library.kith_session_warning, self._handle, 3)
        except BaseException:
            self._finalizer()
            raise

    def close(self) -> None:
        with self._lock:
            if self._finalizer.detach():
                self._watcher.call(library.kith_session_close, self._handle)

    def __enter__(self) -> "Session":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _call(self, name: str, *arguments: Any) -> None:
        with self._lock:
            if not self._finalizer.alive:
                raise UsageError("the session is closed")
            self._watcher.call(getattr(library, "kith_session_" + name), self._handle, *arguments)

    def _state(self, name: str, *arguments: Any) -> None:
        with self._lock:
            self._call(name, *arguments)
            pass_on_warnings(library.kith_session_warning, self._handle, 3)

    def _node(self, node: Node) -> int:
        if node in self._numbers:
            return self._numbers[node]
        number = c_uint32()
        self._call("find_node", node_id(node), byref(number))
        return number.value

    def _several(self, nodes: Any) -> tuple[Any, int]:
        """A collection stands for its nodes, unless it is a node itself, as a tuple may be."""
        many = isinstance(nodes, Iterable) and not isinstance(nodes, (str, bytes)) and \
            not (isinstance(nodes, (tuple, frozenset)) and (nodes in self._numbers or node_id(nodes) in self._by_id))
        return _numbers(sorted(map(self._node, nodes if many else [nodes])))

    def _community(self, which: Which, may_be_new: bool = False) -> int:
        if isinstance(which, Community):
            return which.id
        if isinstance(which, Suggestion):
            return which.community
        number = c_uint32()
        try:
            self._call("find_community", encode(which), byref(number))
        except UsageError:
            if not may_be_new or not isinstance(which, str):
                raise
            self._call("new_community", encode(which), byref(number))
        return number.value

    # Questions and statements

    def next(self, count: int = 1) -> list[Question]:
        """Up to `count` questions; fewer when the budget or the questions run out."""
        with self._lock:
            ready = c_size_t()
            self._call("next", max(count, 0), byref(ready))
            return [self._question(index) for index in range(ready.value)]

    def _question(self, index: int) -> Question:
        asked = library.kith_session_question_at(self._handle, index).contents
        if not asked.about_node:
            return Question("pair", decode(asked.why), asked.recheck, self._nodes[asked.a], self._nodes[asked.b],
                            _chance(asked.chance))
        suggested: list[Suggestion] = []
        while found := library.kith_session_suggestion_at(self._handle, index, len(suggested)):
            one = found.contents
            suggested.append(Suggestion(one.community, decode(one.name), _chance(one.chance), decode(one.why)))
        return Question("node", decode(asked.why), asked.recheck, node=self._nodes[asked.a], suggested=tuple(suggested))

    def focus(self, community: Optional[Which]) -> None:
        """Asks about one community alone; None lifts that."""
        self._call("focus", 0 if community is None else self._community(community))

    def answer(self, a: Node, b: Node, relation: Relation) -> None:
        """`relation` is "same", "different" or "skip"; True and False stand for the first two."""
        self._state("answer", self._node(a), self._node(b), relation_number(relation))

    def place(self, node: Any, *communities: Which, only: bool = False) -> None:
        """The node, or each in a collection, is in these communities. A new name makes a community.

        With `only` it is in no others, and so with no communities in none.
        """
        self._state("place", *self._several(node), *_numbers(self._community(c, True) for c in communities),
                    _ONLY if only else _IN)

    def exclude(self, node: Any, *communities: Which) -> None:
        """The node, or each in a collection, is in none of these communities."""
        self._state("place", *self._several(node), *_numbers(map(self._community, communities)), _NOT_IN)

    def skip(self, node: Any) -> None:
        self._state("place", *self._several(node), None, 0, _SKIP)

    def move(self, node: Any, source: Which, target: Which) -> None:
        self._state("move", *self._several(node), self._community(source), self._community(target, True))

    def name(self, community: Which, name: str) -> None:
        self._state("name_community", self._community(community), encode(name))

    def merge(self, community: Which, other: Which) -> None:
        """`other` becomes part of `community`."""
        self._state("merge", self._community(community), self._community(other))

    def split(self, community: Which, nodes: Iterable[Node] = ()) -> int:
        """Moves `nodes`, or those that kith proposes, to a new community. Returns its id."""
        created = c_uint32()
        self._state("split", self._community(community), *self._several(nodes), byref(created))
        return created.value

    def nest(self, child: Which, parent: Which) -> None:
        self._state("nest", self._community(child), self._community(parent))

    def unnest(self, child: Which) -> None:
        self._state("nest", self._community(child), 0)

    def lock(self, community: Which) -> None:
        self._state("lock", self._community(community), True)

    def unlock(self, community: Which) -> None:
        self._state("lock", self._community(community), False)

    def dissolve(self, community: Which) -> None:
        self._state("dissolve", self._community(community))

    def undo(self) -> None:
        self._call("undo")

    def redo(self) -> None:
        self._call("redo")

    # Settings

    def set_strategy(self, name: str) -> None:
        self._call("set_strategy", encode(name))

    def set_detector(self, name: str, **settings: Any) -> None:
        """Chooses the detector whose communities are shown and exported."""
        for assignment in assignments(settings):
            self._call("set", encode(name), assignment)
        self._call("set_lead", encode(name))

    # Results and files

    def communities(self) -> list[Community]:
        with self._lock:
            count = c_size_t()
            self._call("communities", byref(count))
            return [self._describe(library.kith_session_community_at(self._handle, index).contents)
                    for index in range(count.value)]

    def _describe(self, found: Any) -> Community:
        members = found.members[:found.size]
        confirmed = [node for node in (members if found.confirmed else ())
                     if library.kith_session_is_confirmed(self._handle, found.number, node)]
        return Community(found.number, decode(found.name), frozenset(map(self._nodes.__getitem__, members)),
                         frozenset(map(self._nodes.__getitem__, confirmed)), found.parent or None, found.named,
                         found.locked)

    def import_file(self, path: AnyPath, *, communities: bool = False, lock: bool = False,
                    skip_unknown: bool = False) -> int:
        """As `kith import`: all or nothing. Returns how many statements were new."""
        added = c_size_t()
        self._state("import", encode(path), _COMMUNITIES * communities | _LOCK * lock | _SKIP_UNKNOWN * skip_unknown,
                    byref(added))
        return added.value

    def export(self, kind: str, path: AnyPath, **options: Any) -> None:
        """As `kith export`, whose flags are the `options`."""
        self._call("export", encode(kind), encode(path), strings(assignments(options)))

    def save_as(self, path: AnyPath) -> None:
        """Writes the whole session to a new file, and goes on in that one."""
        self._call("save_as", encode(path))

    def _exported(self, kind: str, ending: str, options: dict[str, Any]) -> str:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, kind + ending)
            self.export(kind, path, **options)
            return path.read_text(encoding="utf-8")

    def frame(self, kind: str = "nodes", **options: Any) -> Any:
        """A pandas data frame of "nodes", "summary", "memberships", "constraints" or another table."""
        import pandas

        lines = self._exported(kind, ".jsonl", options).split("\n")
        rows = [json.loads(line) for line in lines if line]
        if not rows:
            return pandas.DataFrame(columns=next(csv.reader(self._exported(kind, ".csv", options).splitlines())))
        frame = pandas.DataFrame(rows)
        for column in {"node", "node_a", "node_b"} & set(frame.columns):
            frame[column] = pandas.Series([self._by_id[node_id(text)] for text in frame[column]])
        return frame

    def figure(self, **options: Any) -> Figure:
        """`options` are those of `kith export figure`. To save one, use `export`."""
        return Figure(self._exported("figure", ".svg", options))


def _write_table(table: Any, path: Path) -> Path:
    """Beside a graph in a file, the node table is read as a file too, by the same rules."""
    header, rows = table_cells(plain_graph(None, table, None))
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([map(decode, row) for row in [header, *rows]])
    return path
