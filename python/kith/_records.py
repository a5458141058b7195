"""What a session hands out."""

from dataclasses import dataclass, field
from typing import Hashable, Literal, Optional

Node = Hashable


@dataclass(frozen=True)
class Suggestion:
    """A community that a node may belong in."""

    community: int
    name: str
    chance: Optional[float]
    why: str


@dataclass(frozen=True)
class Question:
    """Whether `a` and `b` share a community, or where `node` belongs."""

    kind: Literal["pair", "node"]
    why: str
    recheck: bool
    a: Optional[Node] = None
    b: Optional[Node] = None
    chance: Optional[float] = None
    node: Optional[Node] = None
    suggested: tuple[Suggestion, ...] = ()


@dataclass(frozen=True)
class Community:
    """`id` lasts. `name` is a suggestion unless `named`. A person stated the `confirmed` members."""

    id: int
    name: str
    members: frozenset[Node]
    confirmed: frozenset[Node]
    parent: Optional[int]
    named: bool
    locked: bool


@dataclass(frozen=True)
class Figure:
    """A picture of the communities, which a notebook shows."""

    svg: str = field(repr=False)

    def _repr_svg_(self) -> str:
        return self.svg
