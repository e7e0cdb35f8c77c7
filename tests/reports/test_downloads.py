"""A download starts before its rows are read, and holds no more than the pages show."""

import datetime as dt
import io
import zipfile
from decimal import Decimal

import openpyxl
import pytest

from ledger import sheets, xlsx
from ledger.models import Job
from reports.models import Output
from tests.plants import member, use
from tests.reports.test_package import rows_in

MARCH = {"start": "2025-03-01", "end": "2025-03-31"}


@pytest.mark.parametrize("file_format", ["csv", "xlsx"])
def test_the_first_bytes_are_sent_before_most_rows_are_read(file_format):
    rows = iter([(number, f"row {number}") for number in range(50_000)])
    response = sheets.download(name="Big one", file_format=file_format, headings=("n", "text"), rows=rows)
    assert next(response.streaming_content) and len(list(rows)) > 45_000
    assert response["Content-Disposition"] == f'attachment; filename="big-one.{file_format}"'


@pytest.mark.parametrize(("count", "sizes"), [(0, [1]), (2, [3]), (5, [3, 3, 2])])
def test_a_streamed_workbook_keeps_each_value_and_goes_on_to_further_sheets(monkeypatch, count, sizes):
    monkeypatch.setattr(xlsx, "_ROWS_PER_SHEET", 2)
    row = ("=1+1 <r>&", Decimal("2.50"), dt.date(2025, 3, 4), None, True)
    response = sheets.download(name="x", file_format="xlsx", headings=tuple("abcde"), rows=[row] * count)
    book = openpyxl.load_workbook(io.BytesIO(b"".join(response.streaming_content)))
    assert [len(list(sheet.values)) for sheet in book] == sizes
    for sheet in book:
        headings, *rows = sheet.values
        assert headings == tuple("abcde")
        assert set(rows) <= {("=1+1 <r>&", 2.5, dt.datetime(2025, 3, 4), None, "yes")}


def test_a_package_does_not_tell_what_a_regulator_viewed(shop, regulator, operator, manager, signed_in):
    use(shop, "2025-03-04", "Low", 3)
    signed_in(regulator).get(shop.url("records", "usage"))
    signed_in(manager).post(shop.url("package"), MARCH)
    response = signed_in(operator).get(shop.url("output-file", Output.of(shop).get().pk, "zip"))
    archive = zipfile.ZipFile(io.BytesIO(b"".join(response.streaming_content)))
    journal = rows_in(archive, "journal.csv")
    assert regulator.label not in str(journal) and "records/usage" not in str(journal)
    assert (journal[-1]["at"], journal[-1]["previous_hash"]) == ("", journal[-2]["hash"])


def test_what_a_regulator_made_is_seen_by_them_and_by_managers(shop, regulator, operator, manager, signed_in):
    signed_in(regulator).post(shop.url("export"))
    made, colleague = Output.of(shop).get(), member(shop, "second", "regulator")
    for person, status in ((regulator, 200), (manager, 200), (operator, 404), (colleague, 404)):
        client = signed_in(person)
        assert client.get(shop.url("job", made.job_id), follow=True).status_code == status
        assert client.get(shop.url("output", made.pk)).status_code == status
        assert (b"Made recently" in client.get(shop.url("package")).content) == (status == 200)


def test_older_packages_and_files_being_imported_are_for_managers(shop, operator, manager, signed_in):
    signed_in(operator).post(shop.url("package"), MARCH)
    Output.of(shop).update(managers_only=True)
    reading = Job.everywhere.create(facility=shop, kind="import-preview", title="Reading", actor_role="manager")
    for address in (shop.url("output", Output.of(shop).get().pk), shop.url("job", reading.pk)):
        assert [signed_in(person).get(address).status_code for person in (operator, manager)] == [404, 200]
