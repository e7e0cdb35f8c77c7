"""Sets the JSON on standard input as the PDF/A that is named on the command line.

It runs as a process of its own, because Typst keeps the memory of each document that it has set.
"""

import sys
from pathlib import Path

import typst

if __name__ == "__main__":
    typst.compile(
        Path(__file__).with_name("report.typ"),
        output=Path(sys.argv[1]),
        ignore_system_fonts=True,
        sys_inputs={"report": sys.stdin.buffer.read().decode()},
        pdf_standards=["a-2b"],
    )
