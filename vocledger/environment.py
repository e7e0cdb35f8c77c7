"""What an installation says through environment variables, and where it keeps its data."""

import os
import re
import secrets
import ssl
from email.utils import quote
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import dj_database_url
from django.core.exceptions import ImproperlyConfigured
from django.http.request import split_domain_port
from filelock import FileLock
from platformdirs import user_data_path


def own_folder() -> Path:
    return user_data_path("vocledger", appauthor=False)


def data_folder() -> Path:
    named = text("VOCLEDGER_DATA")
    return Path(named).expanduser().resolve() if named else own_folder() / "data"


def secret_key(folder: Path) -> str:
    """Generated on first use, and readable by its owner alone."""
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    path = folder / "secret-key"
    with FileLock(folder / "locks" / "secret-key"):
        if not path.exists() or not path.read_text():
            path.touch(mode=0o600)
            path.write_text(secrets.token_urlsafe(50))
        return path.read_text()


def text(name: str, default: str = "") -> str:
    """A variable that is set but empty counts as unset, because Compose passes them so."""
    return os.environ.get(name, "").strip() or default


def load(path: Path) -> None:
    """Sets the variables in a file of NAME=value lines. A line that starts with # is a comment."""
    for number, line in enumerate(path.read_text(encoding="utf-8-sig").splitlines(), 1):
        if found := re.fullmatch(r"\s*([A-Za-z_]\w*)\s*=(.*)", line):
            os.environ[found[1]] = found[2].strip()
        elif line.strip() and not line.lstrip().startswith("#"):
            raise ImproperlyConfigured(f"Line {number} of {path} must look like NAME=value.")


def ascii_text(name: str) -> str:
    if not (given := text(name)).isascii():
        raise ImproperlyConfigured(f"{name} must hold only ASCII characters: no others can be sent to a mail server.")
    return given


def mail_address(name: str, default: str) -> str:
    """The name before the address is put in quotes where it needs them, as “Works, Inc.” does."""
    given = text(name, default)
    address = r"[\w!#$%&'*+/=?^`{|}~.-]+@[\w.-]+"
    if re.fullmatch(rf'{address}|("[^"\r\n]*"|[\w ]*) *<{address}>', given):
        return given
    if found := re.fullmatch(rf"([^<>\r\n]*?) *<({address})>", given):
        return f'"{quote(found[1])}" <{found[2]}>'
    if not text("VOCLEDGER_SMTP_HOST"):
        return default
    raise ImproperlyConfigured(f"{name} must be one address, such as Works <voc@example.com>, not {given!r}.")


def certificate_file(name: str) -> str:
    if given := text(name):
        try:
            ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT).load_verify_locations(given)
        except OSError as error:
            raise ImproperlyConfigured(f"{name} must name a file of PEM certificates. {given}: {error}") from error
    return given


def whole_number(name: str, default: int) -> int:
    given = text(name, str(default))
    if not (given.isascii() and given.isdigit() and int(given)):
        raise ImproperlyConfigured(f"{name} must be a whole number above 0, not {given!r}.")
    return int(given)


def one_of(name: str, *choices: str) -> str:
    """The first choice is the default."""
    if (given := text(name, choices[0]).lower()) not in choices:
        raise ImproperlyConfigured(f"{name} must be one of {', '.join(choices)}, not {given!r}.")
    return given


def public_url() -> str:
    url = text("VOCLEDGER_URL").rstrip("/").lower()
    if url and not re.fullmatch(r"https?://([\w.-]+|\[[\da-f:]+\])(:\d+)?", url):
        raise ImproperlyConfigured(f"VOCLEDGER_URL must look like https://voc.example.com, with no path, not {url!r}.")
    if url:
        check_host("VOCLEDGER_URL", urlsplit(url).netloc)
    return url


def is_host(name: str) -> bool:
    """Whether a request for this name can be answered. Django refuses any other, whatever is allowed."""
    return bool(split_domain_port(name)[0])


def check_host(given_as: str, name: str) -> None:
    if not is_host(name):
        raise ImproperlyConfigured(
            f"{given_as} must name a host with letters, digits, hyphens and dots only, not {name!r}. "
            "Use another name for this computer, or its number."
        )


def allowed_hosts() -> list[str]:
    named = [urlsplit(public_url()).netloc, *re.split(r"[\s,]+", text("VOCLEDGER_HOSTS"))]
    for host in named:
        if host not in ("", "*"):
            check_host("VOCLEDGER_HOSTS", host)
    return ["localhost", "127.0.0.1", "[::1]", *(re.sub(r":\d+$", "", host) for host in named if host)]


def postgresql() -> dict[str, Any] | None:
    if not (url := text("DATABASE_URL")):
        return None
    if not url.startswith(("postgres://", "postgresql://")):
        raise ImproperlyConfigured("DATABASE_URL must look like postgresql://user:password@host/name. Unset: SQLite.")
    try:
        database: dict[str, Any] = dict(dj_database_url.parse(url))
    except ValueError as error:
        raise ImproperlyConfigured(f"DATABASE_URL cannot be read. {error}") from error
    database["OPTIONS"] = {"connect_timeout": 5, **database.get("OPTIONS", {})}
    return database
