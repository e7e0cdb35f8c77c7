import pytest

from readers.columns import Column, Kind
from readers.files import open_sheets
from readers.tables import TableReader
from rulebook import catalog, words

_PERCENTS = ["voc_wt_pct", "water_wt_pct", "exempt_vol_pct", "solids_wt_pct", "solids_vol_pct"]
COLUMNS = {
    "usage": [
        Column("date", Kind.DATE, required=True),
        Column("line", Kind.NAME, required=True, refers_to="line"),
        Column("material", Kind.NAME, required=True, refers_to="material"),
        Column("amount", Kind.NUMBER, required=True),
        Column("unit", Kind.KEYWORD, required=True, choices=words.UNITS),
        Column("purpose", Kind.KEYWORD, choices=catalog.PURPOSES),
        Column("note", Kind.TEXT),
    ],
    "materials": [
        Column("material", Kind.NAME, required=True),
        Column("kind", Kind.KEYWORD, choices=words.KINDS),
        *(Column(name, Kind.NUMBER) for name in ["density_lb_gal", "voc_actual_lb_gal", "voc_regulatory_lb_gal"]),
        *(Column(name, Kind.PERCENT) for name in _PERCENTS),
    ],
    "mixes": [
        Column("mix", Kind.NAME, required=True),
        Column("component", Kind.NAME, required=True, refers_to="material"),
        Column("parts", Kind.NUMBER, required=True),
    ],
}
NAMES = {
    kind: {words.name_key(name): name for name in names}
    for kind, names in {
        "line": ["Booth 1", "Booth 2"],
        "material": ["Café Brown", "00417", "Xylene", "Total Seal"],
    }.items()
}


@pytest.fixture(scope="session")
def read(tmp_path_factory):
    """Reads text, bytes or a path as a table. Returns each row's values joined by "|", and the findings."""

    def read_table(content, table="usage", **answers):
        path = content
        if isinstance(content, str | bytes):
            path = tmp_path_factory.getbasetemp() / f"{table}.csv"
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        reader = TableReader(table, COLUMNS[table], open_sheets(path), names=NAMES, answers=answers)
        names = [column.name for column in COLUMNS[table]]
        rows = ["|".join(_shown(row.values[name]) for name in names if name in row.values) for row in reader]
        return rows, reader.findings

    return read_table


def _shown(value):
    return f"{round(value, 3).normalize():f}" if hasattr(value, "normalize") else str(value)
