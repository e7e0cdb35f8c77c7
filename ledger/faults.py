"""Telling the machine's faults from the program's, wherever in an error's chain of causes they lie."""

import errno
from collections.abc import Iterator

from django.db import InterfaceError, OperationalError

_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
_POSTGRESQL_DISK_FULL = "53100"
_POSTGRESQL_NO_RIGHTS = ("42501", "3F000")  # the second: no schema that the user may use


def _causes(error: BaseException | None) -> Iterator[BaseException]:
    while error is not None:
        yield error
        error = error.__cause__ or error.__context__


def disk_is_full(error: BaseException | None) -> bool:
    return any(
        getattr(cause, "errno", None) in _NO_ROOM
        or getattr(cause, "sqlstate", None) == _POSTGRESQL_DISK_FULL
        or getattr(cause, "sqlite_errorname", "").startswith(("SQLITE_FULL", "SQLITE_IOERR"))
        for cause in _causes(error)
    )


def database_is_away(error: BaseException | None) -> bool:
    """Or is too busy to answer. Either passes, so the work is worth another try."""
    return any(isinstance(cause, OperationalError | InterfaceError) for cause in _causes(error))


def lacks_rights(error: BaseException | None) -> bool:
    return any(getattr(cause, "sqlstate", None) in _POSTGRESQL_NO_RIGHTS for cause in _causes(error))
