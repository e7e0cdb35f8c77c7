"""`serve --https`: a relay that encrypts in front of waitress, and the page that gives a phone its certificate."""

import asyncio
import logging
import socket
import ssl
import threading
from collections.abc import Iterable, Sequence
from contextlib import suppress
from urllib.parse import urlsplit
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from cryptography.hazmat.primitives.serialization import Encoding
from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.views.decorators.http import require_safe

from facilities.links import qr_code
from vocledger import certificates

logger = logging.getLogger(__name__)

_DAY_SECONDS = 24 * 3600
_HANDSHAKE_SECONDS = 15
_CHUNK = 1 << 16


class Relay:
    """Passes each encrypted connection on to the plain listener, and remembers whose it is."""

    def __init__(self, listener: socket.socket, plain: socket.socket, names: Sequence[str]) -> None:
        host, port = plain.getsockname()[:2]
        self._plain = ({"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host), port)
        self._listener, self._names = listener, names
        self._callers: dict[tuple[str, str], str] = {}  # by the relay's own end of each plain connection
        self._context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
        self._renew()
        threading.Thread(target=asyncio.run, args=(self._serve(),), name="https", daemon=True).start()

    def telling(self, application: WSGIApplication) -> WSGIApplication:
        """Tells the application which requests came encrypted, and from where. No header can claim either."""

        def told(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
            caller = self._callers.get((environ["REMOTE_ADDR"], environ["REMOTE_PORT"]))
            environ["wsgi.url_scheme"] = environ["HTTP_X_FORWARDED_PROTO"] = "https" if caller else "http"
            environ["REMOTE_ADDR"] = caller or environ["REMOTE_ADDR"]
            return application(environ, start_response)

        return told

    def _renew(self) -> None:
        self._context.load_cert_chain(certificates.issue(urlsplit(settings.PUBLIC_URL).hostname or "", self._names))

    async def _serve(self) -> None:
        options = {"sock": self._listener, "ssl": self._context, "ssl_handshake_timeout": _HANDSHAKE_SECONDS}
        async with await asyncio.start_server(self._relay, **options):  # type: ignore[arg-type]
            while True:
                await asyncio.sleep(_DAY_SECONDS)
                try:
                    self._renew()
                except OSError as error:
                    logger.error("The server's certificate could not be renewed today: %s", error)

    async def _relay(self, asked: asyncio.StreamReader, answer: asyncio.StreamWriter) -> None:
        try:
            answered, ask = await asyncio.open_connection(*self._plain)
        except OSError:
            answer.close()
            return
        host, port = ask.get_extra_info("sockname")[:2]
        self._callers[host, str(port)] = answer.get_extra_info("peername")[0]
        try:
            await asyncio.gather(_copy(asked, ask), _copy(answered, answer))
        finally:
            self._callers.pop((host, str(port)), None)


async def _copy(source: asyncio.StreamReader, target: asyncio.StreamWriter) -> None:
    with suppress(OSError):
        while chunk := await source.read(_CHUNK):
            target.write(chunk)
            await target.drain()
    target.close()


@login_not_required
@require_safe
def trust(request: HttpRequest) -> HttpResponse:
    if not (settings.TRUST_URL and (authority := certificates.authority())):
        raise Http404("This server has no certificate authority of its own.")
    if "certificate" in request.GET:
        download = {"Content-Disposition": 'inline; filename="voc-ledger.crt"'}
        return HttpResponse(authority.public_bytes(Encoding.PEM), "application/x-x509-ca-cert", headers=download)
    page = {
        "address": settings.PUBLIC_URL,
        "own_address": settings.TRUST_URL,
        "qr_code": qr_code(settings.TRUST_URL),
        "fingerprint": certificates.fingerprint(authority),
    }
    return render(request, "trust.html", page)


urlpatterns = [path("trust/", trust, name="trust")]
