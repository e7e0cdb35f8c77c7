"""What other pages need to know of a permit's conditions."""

from collections.abc import Collection

from facilities.models import Facility
from facilities.models.permits import ContentLimit
from rulebook.engine.limits import category_key
from rulebook.rules.permit.records import keys_in
from rulebook.words import name_key


def permit_categories(facility: Facility, lines: Collection[str]) -> list[str]:
    """The categories that the permit's content limits name for any of these lines."""
    wanted = set(map(name_key, lines))
    found: dict[str, str] = {}
    for category, its_lines in ContentLimit.current(facility).exclude(category="").values_list("category", "lines"):
        if not its_lines or keys_in(its_lines) & wanted:
            found.setdefault(category_key(category), category)
    return sorted(found.values(), key=str.casefold)
