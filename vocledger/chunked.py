"""Request bodies sent in chunks, with no length. Django reads those as empty, and gunicorn adds none."""

import tempfile
from collections.abc import Iterable
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

_MB = 1024 * 1024
_MOST_BYTES, _MOST_API_BYTES = 260 * _MB, 6 * _MB  # each just past the size that the product itself refuses


def taking_chunked_bodies(application: WSGIApplication) -> WSGIApplication:
    def with_a_length(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        chunked = "chunked" in environ.get("HTTP_TRANSFER_ENCODING", "").lower()
        if not chunked or environ.get("CONTENT_LENGTH") or not environ.get("wsgi.input_terminated"):
            return application(environ, start_response)
        most = _MOST_API_BYTES if environ.get("PATH_INFO", "").startswith("/api/") else _MOST_BYTES
        with tempfile.SpooledTemporaryFile(_MB) as body:
            while body.tell() < most and (chunk := environ["wsgi.input"].read(_MB)):
                body.write(chunk)
            if body.tell() >= _MOST_BYTES:
                start_response("413 Content Too Large", [("Content-Type", "text/plain")])
                return [b"That was too much to send at once. Nothing was saved.\n"]
            environ["CONTENT_LENGTH"], environ["wsgi.input"] = str(body.tell()), body
            body.seek(0)
            return application(environ, start_response)

    return with_a_length
