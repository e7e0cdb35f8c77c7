"""Other names for lines, materials and devices, remembered from one import to the next."""

from collections.abc import Iterator, Mapping

from ledger.errors import Invalid
from ledger.models import Alias
from ledger.tables import Table, Values, register
from ledger.validation import Context
from readers.numbers import tidy
from rulebook.words import name_key

KINDS = ("line", "material", "device")


def _check_alias(values: Values, context: Context) -> None:
    known = context.names(values["kind"])
    if name_key(values["alias"]) in known:
        raise Invalid({"alias": f"That is the name of a {values['kind']} on record."})
    if name_key(values["name"]) not in known:
        raise Invalid({"name": f"There is no such {values['kind']}."})
    values["name"] = known[name_key(values["name"])]


ALIASES = register(
    Table(
        name="aliases",
        model=Alias,
        title="Other names in imported files",
        singular="other name",
        help="An import reads each of these as the name on record.",
        section="Facility",
        in_record_set=False,
        identity=("kind", "alias"),
        check=_check_alias,
        ordering=("kind", "alias"),
    )
)


def names_with_aliases(context: Context) -> dict[str, dict[str, str]]:
    """What the reader resolves names by. A name on record beats an alias."""
    names = {kind: {name_key(tidy(name)): name for name in context.names(kind).values()} for kind in KINDS}
    for alias in context.rows(ALIASES).values():
        if name := context.names(alias["kind"]).get(name_key(alias["name"])):
            names[alias["kind"]].setdefault(name_key(alias["alias"]), name)
    return {kind: names[kind] | context.names(kind) for kind in KINDS}


def answered_aliases(answers: Mapping[str, str]) -> Iterator[Values]:
    for key, name in answers.items():
        if key.startswith("name:"):
            _, kind, alias = key.split(":", 2)
            yield {"kind": kind, "alias": alias, "name": name}
