"""Someone at a browser, using a running installation over HTTP."""

import datetime as dt
import random
import statistics
import time
import uuid
from collections.abc import Callable, Sequence

import requests

from benchmarks.plants import LINES, coatings_of
from tests.forms import PASSWORD, form_on


def percentiles(seconds: Sequence[float]) -> str:
    p95 = statistics.quantiles(seconds, n=20, method="inclusive")[-1]
    return f"median {statistics.median(seconds) * 1000:.0f} ms, p95 {p95 * 1000:.0f} ms, of {len(seconds)}"


def timed(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


class Person:
    def __init__(self, url: str, username: str) -> None:
        self.url, self.session, self.chance = url, requests.Session(), random.Random(username)
        page = self.get("/sign-in/")
        self.post(page.url, form_on(page) | {"username": username, "password": PASSWORD})

    def get(self, address: str) -> requests.Response:
        answer = self.session.get(address if "://" in address else self.url + address)
        answer.raise_for_status()
        return answer

    def post(self, address: str, fields: dict[str, str], **options: object) -> str:
        """The address that a form leads to once it has been taken."""
        fields = {**fields, "csrfmiddlewaretoken": self.session.cookies["csrftoken"]}
        whole = address if "://" in address else self.url + address
        answer = self.session.post(whole, fields, allow_redirects=False, **options)
        if answer.status_code != 302:
            raise RuntimeError(f"{address} answered {answer.status_code}")
        return answer.headers["Location"]

    def new_entry(self, day: dt.date, job: str = "") -> dict[str, str]:
        line = self.chance.choice(LINES)
        used = {"line": line, "material": self.chance.choice(coatings_of(line)), "amount": "2.5", "unit": "gal"}
        return {"key": uuid.uuid4().hex, "date": day.isoformat(), "job": job, "confirmed": "on", **used}

    def save(self, facility: int, entry: dict[str, str]) -> None:
        self.post(f"/f/{facility}/records/usage/add/", entry)

    def wait_for_verdicts(self, facility: int, pause: float = 0.01) -> None:
        while self.get(f"/f/{facility}/updating/").status_code == 204:
            time.sleep(pause)

    def wait_for_job(self, address: str) -> requests.Response:
        while "/jobs/" in (page := self.get(address)).url:
            if "did not finish" in page.text:
                raise RuntimeError(f"{address} failed")
            time.sleep(0.5)
        return page
