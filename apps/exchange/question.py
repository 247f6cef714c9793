from collections.abc import Mapping

from apps.records.access import Refused


class Question(Refused):
    """The file can be read in several ways. `answers` maps each value of `option` to words."""

    def __init__(self, words: str, option: str, answers: Mapping[str, str]) -> None:
        super().__init__(words)
        self.option, self.answers = option, answers
