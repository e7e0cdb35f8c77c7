"""What the readers say when they cannot, or will not, read something."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Question:
    """An ambiguity that a person can settle. The answer is handed back to the reader under `key`."""

    key: str
    text: str
    options: Mapping[str, str] = field(default_factory=dict)  # answer: label
    typed: bool = False  # whether an answer outside the options may be typed in


class Unreadable(ValueError):
    """A value that cannot be read. Its text is the cause, in words for the person who wrote the value."""

    def __init__(self, cause: str, question: Question | None = None) -> None:
        super().__init__(cause)
        self.question = question


class Faults(Exception):
    """All that is wrong with a row, by position; -1 is the row as a whole."""

    def __init__(self, faults: dict[int, Unreadable]) -> None:
        self.faults = faults


@dataclass(frozen=True)
class Problem:
    """A cause and where it lies. Rows count from 1, as a spreadsheet shows them; 0 is the whole file or sheet."""

    file: str
    cause: str
    sheet: str = ""
    row: int = 0
    column: str = ""
    question: Question | None = None
    cells: tuple[str, ...] = ()

    @property
    def place(self) -> str:
        parts = [
            self.file,
            self.sheet and f"sheet {self.sheet}",
            self.row and f"row {self.row}",
            self.column and f"column {self.column}",
        ]
        return ", ".join(part for part in parts if part)

    def __str__(self) -> str:
        return f"{self.place}: {self.cause}"


class UnreadableFile(Exception):
    """A file that cannot be read any further."""

    def __init__(self, file: str, cause: str, *, sheet: str = "", row: int = 0) -> None:
        self.problem = Problem(file, cause, sheet, row)
        super().__init__(str(self.problem))


def quoted(text: str) -> str:
    """A cell's text, cut short for a message."""
    text = " ".join(text.split())
    return f"'{text}'" if len(text) <= 60 else f"'{text[:57]}...'"


def dismissal(name: str) -> str:
    """The key of the answer that leaves out each column, sheet or file of this name."""
    return f"dismiss:{' '.join(name.split()).casefold()}"
