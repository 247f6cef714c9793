"""Places where an app adds to the pages of the apps below it. Each app does so in its `hooks`."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, TypeVar

from .access import Request, Role

_Member = TypeVar("_Member")


class ExtensionPoint(Generic[_Member]):
    """Members in a stated order, whichever app was loaded first."""

    def __init__(self) -> None:
        self._members: list[tuple[int, _Member]] = []

    def add(self, order: int = 50) -> Callable[[_Member], _Member]:
        def register(member: _Member) -> _Member:
            self._members.append((order, member))
            self._members.sort(key=lambda entry: entry[0])
            return member

        return register

    def __iter__(self) -> Iterator[_Member]:
        return (member for _, member in self._members)


@dataclass(frozen=True)
class MenuEntry:
    label: str
    route: str
    roles: frozenset[Role]
    menu: str = ""  # the drop-down that holds it: "Tools", "Laboratory" or "Account"


class Hit(NamedTuple):
    title: str
    detail: str
    url: str


navigation = ExtensionPoint[MenuEntry]()

# By the name that a template gives to {% panels %}. A panel returns HTML, or "" to stay away.
panels: dict[str, ExtensionPoint[Callable[[Request, Any], str]]] = defaultdict(ExtensionPoint)

# Each takes the words of the search box, and returns a heading and its hits.
searches = ExtensionPoint[Callable[[Request, str], tuple[str, Iterable[Hit]]]]()
