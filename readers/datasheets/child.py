"""The process that `reading` starts: `MEMORY read` or `MEMORY draw PAGE`, with the PDF on standard input."""

import sys
from contextlib import suppress

from readers.datasheets.pages import UnreadableSheet
from readers.datasheets.pdf import draw_page, read_text
from readers.datasheets.proposals import sheet_from
from readers.datasheets.reading import MOST_SECONDS, REFUSED


def _limit(memory: int) -> None:
    """The limit on processor time also ends a child whose server has died. Windows has neither limit."""
    if sys.platform != "win32":
        import resource

        for kind, most in (
            (resource.RLIMIT_AS, memory),
            (resource.RLIMIT_CPU, MOST_SECONDS),
            (resource.RLIMIT_CORE, 0),
        ):
            with suppress(ValueError, OSError):  # macOS refuses to limit memory
                resource.setrlimit(kind, (most, most))


def main(memory: str, task: str, page: str = "1") -> int:
    _limit(int(memory))
    content = sys.stdin.buffer.read()
    try:
        answer = draw_page(content, int(page)) if task == "draw" else sheet_from(read_text(content)).dumps().encode()
    except UnreadableSheet as error:
        sys.stdout.buffer.write(str(error).encode())
        return REFUSED
    sys.stdout.buffer.write(answer)
    return 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
