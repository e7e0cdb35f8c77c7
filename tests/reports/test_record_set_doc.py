from compliance.results import HEADINGS
from readers import sheets
from tests.record_set_doc import PAGE, page_as_it_should_be


def test_the_record_set_page_lists_the_tables_as_they_are():
    text = PAGE.read_text(encoding="utf-8")
    assert text == page_as_it_should_be(), "Run: python -m tests.record_set_doc"
    assert ",".join(HEADINGS) in text


def test_the_importing_page_states_the_limits():
    text = PAGE.with_name("importing.md").read_text(encoding="utf-8")
    sizes = [f"{size >> 20:,} MB" for size in (sheets.MOST_BYTES, sheets.MOST_UNPACKED_BYTES)]
    counts = [f"{count:,}" for count in (sheets.MOST_ROWS, sheets.MOST_COLUMNS, sheets.MOST_CELLS)]
    assert [limit for limit in sizes + counts if limit not in text] == []
