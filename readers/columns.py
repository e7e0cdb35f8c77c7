"""A column of a record set's table, described without Django so that the file readers can use it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum


class Kind(StrEnum):
    """What a column holds. Blank is "" for the first three kinds and None for the rest."""

    TEXT = "text"  # str, as typed
    NAME = "name"  # str: a line, material, device or the like; "00417" keeps its zeros
    KEYWORD = "keyword"  # str: a key of the column's choices
    NUMBER = "number"  # Decimal, in the unit that the column's name ends with
    PERCENT = "percent"  # Decimal, 0 to 100
    DATE = "date"  # datetime.date
    TIME = "time"  # datetime.datetime; a naive one is the facility's local time
    YES_NO = "yes-no"  # bool


@dataclass(frozen=True)
class Column:
    name: str  # as the record set spells it: "from", "density_lb_gal"
    kind: Kind
    label: str = ""
    required: bool = False
    choices: Mapping[str, str] = field(default_factory=dict)  # keyword: label
    refers_to: str = ""  # "line", "material" or "device": the name must be on record
    help: str = ""

    @property
    def field_name(self) -> str:
        """The column's name in Python, where `from` is a reserved word."""
        return "from_date" if self.name == "from" else self.name
