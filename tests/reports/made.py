"""Making a report's files as a job does, and reading them back as an inspector would."""

import datetime as dt
import re
import shutil
import subprocess
import zipfile

import openpyxl
import pypdfium2
import pytest
from python_calamine import CalamineWorkbook

from ledger.models import Job
from reports import services
from reports.certification import report_of
from reports.facts import current_facts
from reports.kinds import SEMIANNUAL
from reports.report import Stamp
from reports.workbook.book import write_workbook
from tests.plants import MANAGER

day = dt.date.fromisoformat
STAMP = Stamp("Draft", "manager", dt.datetime(2026, 1, 5, tzinfo=dt.UTC), draft=True)


def finished(job):
    job.refresh_from_db()
    assert job.state == Job.State.DONE, job.message
    return job


def draft(facility, start, end, kind="semiannual"):
    job = services.start_report(facility=facility, actor=MANAGER, kind=kind, start=day(start), end=day(end))
    return services.output_of(finished(job))


def report_on(facility, start, end, kind=SEMIANNUAL):
    return report_of(kind, current_facts(facility, day(start), day(end)))


def whole_workbook(path, report):
    write_workbook(path, report, STAMP, lambda share, message: None, whole=True)
    return path


def text_of(pdf):
    """On one line, without the hyphens and marks that line breaking adds."""
    with pypdfium2.PdfDocument(pdf) as document:
        text = " ".join(page.get_textpage().get_text_bounded() for page in document)
    return " ".join(text.replace("\u200b", "").replace("\x02", "").split())


def sheet_rows(path, name):
    with CalamineWorkbook.from_path(path) as book:
        headings, *rows = book.get_sheet_by_name(name).to_python()
    return [dict(zip(headings, row, strict=True)) for row in rows]


def without_values(path, target):
    """A copy with no formula's stored value, so that whatever opens it has to work all of them out."""
    with zipfile.ZipFile(path) as book, zipfile.ZipFile(target, "w") as copy:
        for part in book.namelist():
            copy.writestr(part, re.sub(rb"</f><v>[^<]*</v>", b"</f>", book.read(part)))
    return target


def edited(path, target, edit):
    """openpyxl drops the stored values too."""
    book = openpyxl.load_workbook(path)
    edit(book)
    book.save(target)
    return target


def recalculated(paths, folder):
    if not (program := shutil.which("soffice")):
        pytest.skip("LibreOffice is not on PATH")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [program, profile, "--headless", "--convert-to", "xlsx", "--outdir", folder / "recalculated", *paths]
    subprocess.run(command, check=True, capture_output=True, timeout=300)
    return [folder / "recalculated" / path.name for path in paths]
