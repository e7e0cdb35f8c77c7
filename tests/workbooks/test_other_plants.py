"""Each way of keeping the same quarter gives the same products and the same usage, with no question."""

from collections import defaultdict
from decimal import Decimal

import pytest

from tests.workbooks.other_plants import BOOTHS, PRODUCTS, WORKBOOKS
from tests.workbooks.writing import causes, read, save

pytestmark = pytest.mark.django_db
HAPS = ("1330-20-7", "108-88-3", "108-10-1")


@pytest.mark.parametrize("has_lines", [True, False], ids=["with lines", "alone"])
@pytest.mark.parametrize("write", WORKBOOKS, ids=lambda write: write.__name__)
def test_a_workbook_is_read_without_help(tmp_path, write, has_lines):
    book, usage = write()
    path = save(book, tmp_path / "Our records.xlsx")
    by_booth = any(booth for _, booth, *_ in usage)
    if has_lines:
        (tmp_path / "lines.csv").write_text("\n".join(["line", *BOOTHS[: 1 + by_booth]]))
    stored, report = read(tmp_path if has_lines else path)
    assert causes(report) == []
    found = defaultdict(Decimal)
    for row in stored["usage"]:
        covers = row.get("covers", "day")
        day = row["date"].replace(day=1) if covers == "month" else row["date"]
        found[day, row["line"].title() if by_booth else "", row["material"], row["unit"], covers] += row["amount"]
    assert found == usage
    assert len(stored["lines"]) == 1 + by_booth
    fields = ("material", "kind", "density_lb_gal", "voc_actual_lb_gal", "hap_free")
    assert {tuple(map(row.get, fields)) for row in stored["materials"]} == {
        (p.name, p.kind, Decimal(str(p.density)), Decimal(str(p.voc)), not any(p[5:]) or None) for p in PRODUCTS
    }
    assert sorted((row["material"], row["cas"], row["wt_pct"]) for row in stored["ingredients"]) == sorted(
        (p.name, cas, share) for p in PRODUCTS for cas, share in zip(HAPS, p[5:], strict=True) if share
    )
