"""`serve` and `demo`, and the two commands that an administrator may need at the console."""

import argparse
import os
import socket
import sys
import threading
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from filelock import FileLock, Timeout

from vocledger import environment, logs, mail
from vocledger.commands import start_django

_EVERY_ADDRESS = ("0.0.0.0", "::")
_THREADS = 8


def add_to(commands: Any) -> None:
    serve = commands.add_parser("serve", help="run the server")
    serve.set_defaults(run=_serve)
    demo = commands.add_parser("demo", help="run the server on invented plants, apart from real data")
    demo.add_argument("--fresh", action="store_true", help="discard what was changed in today's demo")
    demo.set_defaults(run=_demo)
    add_address_options(serve, https=True)
    add_address_options(demo, https=False)
    serve.add_argument("--data", type=Path, metavar="FOLDER", help="the data folder, in place of VOCLEDGER_DATA")
    serve.add_argument(
        "--settings", type=Path, metavar="FILE", help="environment variables, as NAME=value on each line"
    )
    serve.add_argument("--log", type=Path, metavar="FILE", help="where its output goes (default: the console)")

    prepare = commands.add_parser("prepare", help="migrate and print the set-up link, for use with another web server")
    prepare.set_defaults(run=_prepare)
    recover = commands.add_parser("recover", help="turn off someone's two-step sign-in and print a new-password link")
    recover.add_argument("username", metavar="USERNAME")
    recover.set_defaults(run=_recover)


def add_address_options(parser: argparse.ArgumentParser, *, https: bool) -> None:
    parser.add_argument("--host", default="", help="0.0.0.0 serves the network (default: this computer)")
    parser.add_argument("--port", type=int, default=8000, help="default: 8000")
    parser.set_defaults(https=None)
    if https:
        what = "also serve the network over HTTPS, on port 8443 or this one, with a certificate of its own"
        parser.add_argument("--https", type=int, nargs="?", const=8443, metavar="PORT", help=what)


def host_of(options: argparse.Namespace) -> str:
    host = options.host or ("0.0.0.0" if options.https else "127.0.0.1")
    environment.check_host("--host", _bracketed(host))
    return host


def _serve(options: argparse.Namespace) -> int:
    if options.log:
        logs.send_output_to(options.log)
    if options.settings:
        environment.load(options.settings)
    if options.data:
        os.environ["VOCLEDGER_DATA"] = str(options.data.resolve())
    host = host_of(options)
    with ExitStack() as held:
        listener, encrypted = held.enter_context(_listen(host, options.port)), None
        if options.https:
            encrypted = held.enter_context(_listen(host, options.https, "--https"))
            name = urlsplit(environment.public_url()).hostname or _own_names(host)[0]
            port = "" if options.https == 443 else f":{options.https}"
            os.environ["VOCLEDGER_URL"] = f"https://{_bracketed(name)}{port}"
        start_django(inline_tasks=False)
        return _run(listener, host, [f"Data folder: {settings.DATA_FOLDER}"], encrypted)


def _demo(options: argparse.Namespace) -> int:
    for name in ("DATABASE_URL", "REDIS_URL", "VOCLEDGER_URL", "VOCLEDGER_SMTP_HOST"):
        os.environ.pop(name, None)
    folder = environment.own_folder() / "demo"
    if environment.data_folder().is_relative_to(folder.resolve()):
        return _refuse(f"VOCLEDGER_DATA lies in {folder}, which the demo empties. Keep real data elsewhere.")
    os.environ["VOCLEDGER_DATA"] = str(folder)
    from vocledger.commands import demo_data

    host = host_of(options)
    try:
        with FileLock(folder.with_suffix(".lock"), blocking=False), _listen(host, options.port) as listener:
            sign_ins = demo_data.prepare(folder, fresh=options.fresh)
            settings.TASK_RUNNER = "local"
            lines = [f"  {username:<14} {password}" for username, password in sign_ins.items()]
            return _run(listener, host, ["The plants are invented. Usernames and passwords:", *lines])
    except Timeout:
        return _refuse("A demo is running already. Use that one, or stop it first.")


def _prepare(options: argparse.Namespace) -> int:
    start_django(inline_tasks=False)
    print(*_first_visit(_address()) or ["The database is up to date."], sep="\n", flush=True)
    mail.warn_if_shut()
    return 0


def _recover(options: argparse.Namespace) -> int:
    start_django()
    from facilities.models import Person
    from facilities.services import accounts
    from ledger.actors import COMMAND_LINE

    if not (person := Person.objects.filter(username=Person.normalize_username(options.username)).first()):
        names = ", ".join(Person.objects.filter(is_superuser=True).values_list("username", flat=True))
        return _refuse(f"Nobody has the username {options.username!r}. Administrators: {names or 'none yet'}.")
    if not person.is_active:
        return _refuse(f"The account {person.username} is switched off. An administrator can switch it on.")
    print(_address() + accounts.recover(person=person, actor=COMMAND_LINE, end_two_step=True))
    return 0


def _refuse(why: str) -> int:
    print(why, file=sys.stderr)
    return 2


def _listen(host: str, port: int, option: str = "--port") -> socket.socket:
    """Taken before the slow work, so that a port in use is reported at once."""
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, OverflowError) as error:
        raise OSError(f"cannot listen on {host}, port {port}; try another {option}. {error}") from error


def _bracketed(host: str) -> str:
    return f"[{host}]" if ":" in host and not host.startswith("[") else host


def _own_names(host: str) -> list[str]:
    """What people may type to reach a server that listens on `host`, the likeliest first."""
    if host not in _EVERY_ADDRESS:
        return [_bracketed(host)]
    names = [socket.gethostname()]
    with suppress(OSError):
        full_name, _, addresses = socket.gethostbyname_ex(names[0])
        names = [*(address for address in addresses if not address.startswith("127.")), *names, full_name]
    return [*filter(environment.is_host, names), "localhost"]


def _address(otherwise: str = "http://localhost:8000") -> str:
    return settings.PUBLIC_URL or otherwise


def _first_visit(address: str) -> list[str]:
    from facilities.services import accounts
    from vocledger.backup.kept import kept_backups

    if not (path := accounts.first_visit_path()):
        return []
    lines = ["Open this link to create the administrator. It works once.", f"  {address}{path}"]
    if kept_backups():
        lines.append("This data folder holds backups. If you expected your records here, check DATABASE_URL first.")
    return lines


def _run(listener: socket.socket, host: str, lines: list[str], encrypted: socket.socket | None = None) -> int:
    from waitress.server import create_server

    from ledger.background import use_child_processes

    use_child_processes()  # before the application starts its schedule
    from vocledger import certificates, https
    from vocledger.wsgi import application

    names, port = _own_names(host), listener.getsockname()[1]
    settings.ALLOWED_HOSTS = [*settings.ALLOWED_HOSTS, *names]
    address = _address(f"http://{names[0]}:{port}")
    if encrypted:
        application = https.Relay(encrypted, listener, names).telling(application)
        settings.TRUST_URL = f"http://{_bracketed(urlsplit(address).hostname or '')}:{port}/trust/"
        settings.SECURE_HSTS_SECONDS = 0  # it would shut a browser out of that page
        lines += ["First open this page on each phone and computer:", f"  {settings.TRUST_URL}"]
        if authority := certificates.authority():
            lines.append(f"The certificate's fingerprint: {certificates.fingerprint(authority)}")
    server = create_server(
        application,
        sockets=[listener],
        threads=_THREADS,
        connection_limit=400,  # each open browser holds several; Windows can watch 512 at most
        clear_untrusted_proxy_headers=not settings.SECURE_SSL_REDIRECT,
    )
    print(f"VOC Ledger is at {address}/", *lines, *_first_visit(address), "Ctrl+C stops it.", sep="\n", flush=True)
    threading.Thread(target=mail.warn_if_shut, daemon=True).start()
    server.run()
    return 0
