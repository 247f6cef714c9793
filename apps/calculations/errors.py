"""What is wrong with a sheet, and where."""

from dataclasses import dataclass


def place_of(path: str) -> str:
    """A key's path as a person would say it.

    >>> place_of("runs.1.water_temperature")
    'Run 2, water temperature'
    """
    words: list[str] = []
    for key in filter(None, path.split(".")):
        if key.isascii() and key.isdigit() and len(key) < 9 and words:
            name = words[-1] if words[-1].endswith("series") else words[-1].removesuffix("s")
            words[-1] = f"{name} {int(key) + 1}"
        else:
            words.append(key.replace("_", " "))
    place = ", ".join(words)
    return place[:1].upper() + place[1:]


@dataclass(frozen=True)
class Problem:
    field: str
    cause: str
    blank: bool = False  # nothing is wrong yet: the value has not been entered

    @property
    def place(self) -> str:
        return place_of(self.field)

    @property
    def message(self) -> str:
        return f"{self.place}: {self.cause}" if self.field else self.cause

    def as_json(self) -> dict[str, str]:
        return {"field": self.field, "message": self.message}


class SheetError(Exception):
    """The sheet cannot be calculated. `problems` holds every reason that was found."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(" ".join(problem.message for problem in problems))
        self.problems = problems
