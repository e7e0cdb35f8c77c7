"""`check`, `import` and `results`. Results go to standard output, and all else to standard error."""

from __future__ import annotations

import argparse
import datetime as dt
import gc
import io
import os
import shlex
import sys
import tempfile
from pathlib import Path
from typing import TYPE_CHECKING, Any

from vocledger.commands import create_tables, start_django

if TYPE_CHECKING:
    from facilities.models import Facility

_UNREADABLE = 2
_MOST_LISTED = 25
_RECORDS = "a record set (a folder of tables, a zip of one, or a workbook), or a plant's own workbook"


def add_to(commands: Any) -> None:
    check = commands.add_parser("check", help="print the results of a record set, and store nothing")
    check.add_argument("records", type=Path, metavar="RECORDS", help=_RECORDS)
    check.set_defaults(run=_check)

    bring_in = commands.add_parser("import", help="store a record set, all of it or none")
    bring_in.add_argument("records", type=Path, metavar="RECORDS", help=f"{_RECORDS}; with --facility, one table too")
    bring_in.add_argument("--facility", default="", metavar="NAME", help="default: the one that the set names")
    bring_in.add_argument("--reason", default="", help="for the journal; a closed month needs one")
    bring_in.set_defaults(run=_import)

    results = commands.add_parser("results", help="print a facility's results")
    results.add_argument("--facility", required=True, metavar="NAME")
    results.set_defaults(run=_results)

    for parser in (check, bring_in):
        leave_out = "leave out each column, sheet or file of this name; may be repeated"
        parser.add_argument("--dismiss", action="append", default=[], metavar="NAME", help=leave_out)
        settle = "answer a question, by the key that its error gives; may be repeated"
        parser.add_argument("--answer", action="append", default=[], type=_answer, metavar="KEY=ANSWER", help=settle)
    for parser in (check, results):
        parser.add_argument("--through", type=_day, metavar="DATE", help="the last day counted (default: today)")
        parser.add_argument("--format", choices=("table", "csv", "json"), default="table")


def _day(text: str) -> dt.date:
    try:
        day = dt.date.fromisoformat(text)
    except ValueError:
        day = dt.date.min
    if not 1970 <= day.year <= 2199:
        raise argparse.ArgumentTypeError(f"{text!r} is not a date such as 2025-12-31")
    return day


def _answer(text: str) -> tuple[str, str]:
    key, _, answer = text.rpartition("=")
    if not key or not answer:
        raise argparse.ArgumentTypeError(f"{text!r} is not a key and an answer, such as fill-down=yes")
    return key, answer


def _answers(options: argparse.Namespace) -> dict[str, str]:
    from readers.problems import dismissal

    return {dismissal(name): "-" for name in options.dismiss} | dict(options.answer)


def _check(options: argparse.Namespace) -> int:
    with tempfile.TemporaryDirectory(prefix="vocledger-check-", ignore_cleanup_errors=True) as folder:
        os.environ["VOCLEDGER_DATA"] = folder
        for name in ("DATABASE_URL", "REDIS_URL"):
            os.environ.pop(name, None)
        _start(throwaway=True)
        from django.db import connections

        from reports.manifest import period_of

        first = dt.date.min
        if period := period_of(options.records):
            first, last = period
            options.through = min(options.through or last, last)
            _say(f"Notice: this is an inspection package, whose results run from {first} to {last}.")
        try:
            facility = _bring_in(options.records, answers=_answers(options), rehearse=False)
            return _print_results(facility, options, first) if facility else _UNREADABLE
        finally:
            connections.close_all()


def _import(options: argparse.Namespace) -> int:
    _start()
    facility = _bring_in(
        options.records, facility_name=options.facility, reason=options.reason, answers=_answers(options)
    )
    if not facility:
        return _UNREADABLE
    from compliance.engine.recompute import recompute

    recompute(facility, wait=True)
    return 0


def _results(options: argparse.Namespace) -> int:
    _start()
    facility = find_facility(options.facility)
    return _print_results(facility, options) if facility else _UNREADABLE


def find_facility(name: str) -> Facility | None:
    """If there is none, says which there are."""
    from facilities.models import Facility
    from imports.record_sets import facility_named

    if facility := facility_named(name):
        return facility
    known = ", ".join(Facility.objects.order_by("name").values_list("name", flat=True))
    _say(f"There is no facility named {name!r}. " + (f"On record: {known}." if known else "Import one first."))
    return None


def _start(*, throwaway: bool = False) -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace", newline="")
    gc.set_threshold(100_000, 50, 100)  # a run makes millions of short-lived objects, and hardly any cycles
    if throwaway:
        _start_throwaway()
    else:
        start_django()


def _start_throwaway() -> None:
    """A database that nobody will keep needs no flushes to disk, and takes its tables straight from the models."""
    import django
    from django.conf import settings
    from django.db import connection

    os.environ["DJANGO_SETTINGS_MODULE"] = "vocledger.settings"
    pragmas = ("journal_mode=MEMORY", "synchronous=OFF", "locking_mode=EXCLUSIVE", "cache_size=-64000")
    settings.DATABASES["default"]["OPTIONS"]["init_command"] = "; ".join(f"PRAGMA {each}" for each in pragmas)
    django.setup()
    settings.TASK_RUNNER = "inline"
    with connection.schema_editor() as editor:
        create_tables(editor)
    connection.disable_constraint_checking()


def _say(text: str) -> None:
    print("".join(letter if letter.isprintable() else " " for letter in text), file=sys.stderr)


def _bring_in(path: Path, **options: Any) -> Facility | None:
    from imports.record_sets import Refused, import_records
    from ledger.actors import COMMAND_LINE

    try:
        facility, report = import_records(path=path, actor=COMMAND_LINE, **options)
    except Refused as refused:
        _list("Error", refused.report["problems"], refused.report["problem_count"])
        _list_ways_out(refused.report)
        _say("Nothing was stored.")
        return None
    for notice in report["notices"]:
        _say(f"Notice: {notice}")
    for each in report["unread"]:
        if not each["answer"]:
            where = f" of {', '.join(each['sheets'][:3])}" if each["what"] == "column" else ""
            _say(f"Notice: the {each['what']} {each['label']!r}{where} was not read. {each['why']}")
    for each in report["derived"]:
        _say(f"Notice: {each['label']!r} was not needed. {each['why']}")
    _list("Skipped", report["skipped"], report["skipped_count"])
    _list("Warning", report["warnings"], len(report["warnings"]))
    for table in report["tables"]:
        counts = table["counts"]
        if table["name"] != "facility":
            already = f", and {counts['already']:,} on record already" if counts["already"] else ""
            _say(f"{facility.name}: {table['name']}: {counts['added']:,} added{already}")
    return facility


def _list_ways_out(report: dict[str, Any]) -> None:
    unread = {each["key"]: each for each in report.get("unread", ())}
    asked = {problem["question"]: problem["answers"] for problem in report["problems"][:_MOST_LISTED]}
    for key, answers in asked.items():
        if key in unread:
            _say(f"To leave out that {unread[key]['what']}, add: --dismiss {shlex.quote(unread[key]['label'])}")
        if key and (choices := [answer for answer in answers if answer != "-"] or ["..."] * (key not in unread)):
            _say(f"To answer, add: --answer {shlex.quote(f'{key}=ANSWER')}, with one of: {' | '.join(choices)}")


def _list(label: str, found: list[dict[str, Any]], count: int) -> None:
    for each in found[:_MOST_LISTED]:
        _say(f"{label}: {each['place']}: {each['cause']}")
    if count > _MOST_LISTED:
        _say(f"{label}: and {count - _MOST_LISTED:,} more")


def _print_results(facility: Facility, options: argparse.Namespace, since: dt.date = dt.date.min) -> int:
    from compliance.engine.recompute import recompute
    from reports.results_file import write_results

    recompute(facility, wait=True)
    today = facility.today()
    try:
        alarms = write_results(sys.stdout, facility, min(options.through or today, today), options.format, since)
        sys.stdout.flush()
    except BrokenPipeError:  # the reader has gone, as `head` does; the status must not pass for a verdict
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    return 1 if alarms else 0
