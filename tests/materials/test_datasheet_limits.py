"""No PDF may hang the server or bring it down."""

import struct
import zlib

import pytest

from readers.datasheets import reading
from readers.datasheets.pages import UnreadableSheet
from readers.datasheets.sheet import MOST_BYTES
from tests.materials.sheets import SAFETY, pdf, read_here


def test_the_child_gives_the_whole_reading():
    assert reading.read_sheet(pdf(SAFETY)) == read_here(pdf(SAFETY))


def test_a_scan_has_a_picture():
    scan = pdf("#set page(width: 100pt, height: 200pt, margin: 0pt)\n#rect(width: 100%, height: 50%, fill: black)")
    assert read_here(scan).is_scan
    picture = reading.page_picture(scan, 1)
    assert struct.unpack(">II", picture[16:24]) == (850, 1700)
    pixels = zlib.decompress(picture[41:-16])
    assert (pixels[851 * 400 + 400], pixels[851 * 1300 + 400]) == (0, 255)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: b"PK\x03\x04", "Only a PDF"),
        (lambda: pdf(SAFETY)[:300], "damaged"),
        (lambda: b"%PDF" + bytes(MOST_BYTES), "over 30 MB"),
        (lambda: pdf("#for n in range(40) [#n #pagebreak()] end"), "It has 41 pages, and 40 is the most"),
    ],
)
def test_what_cannot_be_read_says_why(make, cause):
    with pytest.raises(UnreadableSheet, match=cause):
        reading.read_sheet(make())


def test_a_child_that_runs_out_of_time_is_ended(monkeypatch):
    monkeypatch.setattr(reading, "MOST_SECONDS", 0.01)
    with pytest.raises(UnreadableSheet, match="seconds to read"):
        reading.read_sheet(pdf(SAFETY))


@pytest.mark.skipif("sys.platform != 'linux'")
def test_a_child_that_runs_out_of_memory_harms_nothing(monkeypatch):
    monkeypatch.setattr(reading, "MOST_MEMORY", 1024 * 1024)
    with pytest.raises(UnreadableSheet):
        reading.page_picture(pdf(SAFETY), 1)
