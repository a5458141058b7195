"""Other packages' graphs and tables as plain lists. None of those packages is imported here."""

import math
from dataclasses import dataclass, field
from typing import Any, Iterable, Mapping, Optional

from ._errors import InputError, UsageError
from ._records import Node


@dataclass
class PlainGraph:
    ends: list[Node] = field(default_factory=list)  # two an edge
    weights: Optional[list[Any]] = None
    layers: Optional[list[Any]] = None
    nodes: dict[Node, dict[str, Any]] = field(default_factory=dict)  # those with a row of attributes

    def add_edges(self, pairs: Iterable[tuple[Node, Node]]) -> None:
        self.ends = [end for pair in pairs for end in pair]


def is_missing(value: Any) -> bool:
    return value is None or (isinstance(value, float) and math.isnan(value)) or \
        type(value).__name__ in ("NAType", "NaTType")


def _is_from(package: str, thing: Any) -> bool:
    return any(base.__module__.split(".")[0] == package for base in type(thing).__mro__)


def _if_any(values: list[Any]) -> Optional[list[Any]]:
    return values if any(value is not None for value in values) else None


def _by_node(nodes: Iterable[Node], columns: dict[str, list[Any]]) -> Iterable[tuple[Node, dict[str, Any]]]:
    return ((node, {name: cells[i] for name, cells in columns.items()}) for i, node in enumerate(nodes))


def _from_networkx(graph: Any, weight: Optional[str]) -> PlainGraph:
    edges = list(graph.edges(data=True))
    plain = PlainGraph(weights=_if_any([data.get(weight) for _, _, data in edges]),
                       layers=_if_any([data.get("layer") for _, _, data in edges]),
                       nodes={node: dict(data) for node, data in graph.nodes(data=True)})
    plain.add_edges((a, b) for a, b, _ in edges)
    return plain


def _from_igraph(graph: Any, weight: Optional[str]) -> PlainGraph:
    columns = {name: graph.vs[name] for name in graph.vs.attributes()}
    named = "name" in columns and None not in columns["name"] and len(set(columns["name"])) == graph.vcount()
    nodes = columns.pop("name") if named else range(graph.vcount())
    plain = PlainGraph(weights=graph.es[weight] if weight in graph.es.attributes() else None,
                       layers=graph.es["layer"] if "layer" in graph.es.attributes() else None,
                       nodes=dict(_by_node(nodes, columns)))
    plain.add_edges((nodes[a], nodes[b]) for a, b in graph.get_edgelist())
    return plain


def _column(frame: Any, *names: Optional[str]) -> Any:
    """The first column with one of the names, in any case; None if there is none."""
    by_name = {str(column).lower(): column for column in reversed(frame.columns)}
    return next((by_name[name.lower()] for name in names if name and name.lower() in by_name), None)


def _from_edge_table(frame: Any, weight: Optional[str]) -> PlainGraph:
    ends = [_column(frame, "source", "from", "node_a"), _column(frame, "target", "to", "node_b")]
    weights, layers = _column(frame, weight), _column(frame, "layer")
    if None in ends:
        ends = [column for column in frame.columns if column not in (weights, layers)]
    if len(ends) != 2:
        raise UsageError("an edge table needs the columns 'source' and 'target'; "
                         "for a table of items with no links, pass graph=None and nodes=table")
    if frame[ends].isna().any(axis=None):
        raise InputError("the edge table has a row with a missing end")
    plain = PlainGraph(weights=None if weights is None else frame[weights].tolist(),
                       layers=None if layers is None else frame[layers].tolist())
    plain.add_edges(zip(frame[ends[0]].tolist(), frame[ends[1]].tolist()))
    return plain


def _from_sparse_matrix(matrix: Any, weight: Optional[str]) -> PlainGraph:
    if matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"an adjacency matrix is square, and this one is {matrix.shape[0]} by {matrix.shape[1]}")
    entries = matrix.tocsr(copy=True)
    entries.eliminate_zeros()
    entries = entries.tocoo()
    weighted = weight is not None and (entries.data != 1).any()
    plain = PlainGraph(weights=entries.data.tolist() if weighted else None,
                       nodes={node: {} for node in range(matrix.shape[0])})
    plain.add_edges(zip(entries.row.tolist(), entries.col.tolist()))
    return plain


def _from_pairs(edges: Iterable[Any], weight: Optional[str]) -> PlainGraph:
    listed = list(edges)
    if not all(isinstance(edge, (tuple, list)) and len(edge) in (2, 3) for edge in listed):
        raise UsageError("a graph is a path, a networkx or igraph graph, a pandas edge table, a SciPy sparse "
                         "matrix, or a list of (a, b) or (a, b, weight)")
    plain = PlainGraph(weights=_if_any([edge[2] if len(edge) == 3 and weight else None for edge in listed]))
    plain.add_edges((edge[0], edge[1]) for edge in listed)
    return plain


def _rows_of(table: Any) -> Iterable[tuple[Node, Mapping[str, Any]]]:
    if isinstance(table, Mapping):
        return table.items()
    if not _is_from("pandas", table):
        raise UsageError("a node table is a path, a pandas data frame, or a dict of each node's attributes")
    key = _column(table, "id", "node") if table.index.name is None else None
    if key is None and table.index.name is None and type(table.index).__name__ == "RangeIndex":
        key = _column(table, "name")
    nodes = table.index.tolist() if key is None else table[key].tolist()
    if len(set(nodes)) < len(nodes):
        raise InputError("the node table has two rows for one node")
    columns = {str(name): table[name].tolist() for name in table.columns if name != key}
    return _by_node(nodes, columns)


def plain_graph(graph: Any, table: Any, weight: Optional[str]) -> PlainGraph:
    """With `graph` None, the table's items have no links."""
    readers = {"networkx": _from_networkx, "igraph": _from_igraph, "pandas": _from_edge_table,
               "scipy": _from_sparse_matrix}
    reader = next((reader for package, reader in readers.items() if _is_from(package, graph)), _from_pairs)
    plain = PlainGraph() if graph is None else reader(graph, weight)
    for node, row in () if table is None else _rows_of(table):
        plain.nodes.setdefault(node, {}).update(row)
    return plain
