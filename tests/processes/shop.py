"""The shop of `plants.set_up_shop` on a running installation, and what must hold there after any fault."""

import itertools
import json
import sys
import threading
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from fractions import Fraction

import pytest
import requests

from tests.forms import PASSWORD, form_on
from tests.installation import PATIENCE, wait_for

_LB_PER_GAL = {"Low": 3, "High": 4}


class Shop:
    def __init__(self, installation):
        self.installation = installation
        made = json.loads(self._inside("set-up"))
        self.pages = f"{installation.url}/f/{made['facility_id']}/"
        self._api = f"{installation.url}/api/v1/facilities/{made['facility_id']}/"
        self._bearer = {"Authorization": f"Bearer {made['token']}"}
        self._numbers, self._sessions = itertools.count(), {}
        self.open_day("")

    def _inside(self, step):
        return self.installation.run(sys.executable, "-m", "tests.processes.inside", step).stdout

    def session(self, username="day-manager"):
        if username not in self._sessions:
            session = self._sessions[username] = requests.Session()
            session.headers["Connection"] = "close"  # it outlives servers
            page = session.get(f"{self.installation.url}/sign-in/")
            assert session.post(page.url, form_on(page) | {"username": username, "password": PASSWORD}).history
        return self._sessions[username]

    def open_day(self, day):
        """Each test logs on a day of its own. `sent` holds each entry's last HTTP status, or None for no answer."""
        self.day, self.sent = day, {}

    def log(self, material, job=None):
        job = job or f"batch-{next(self._numbers)}"
        entry = {"date": self.day, "line": "Booth 1", "material": material, "amount": "1", "unit": "gal", "job": job}
        try:
            headers = self._bearer | {"Idempotency-Key": job}
            status = requests.post(self._api + "usage/", json=entry, headers=headers, timeout=PATIENCE).status_code
        except (requests.ConnectionError, requests.exceptions.ChunkedEncodingError):
            status = None
        self.sent[material, job] = status
        return status

    def count(self, status):
        return list(self.sent.values()).count(status)

    @contextmanager
    def people_logging(self):
        """Four write at once, from before the block starts until it ends."""
        stop = threading.Event()

        def keep_logging(material):
            while not stop.is_set():
                if self.log(material) != 201:
                    stop.wait(0.2)

        with ThreadPoolExecutor(4) as pool:
            writers = [pool.submit(keep_logging, material) for material in ("Low", "High", "Low", "High")]
            try:
                wait_for(lambda: self.count(201) >= 12, "some entries", pause=0.01)
                yield
            finally:
                stop.set()
        for writer in writers:
            writer.result()

    def _get(self, address, **query):
        return requests.get(address, query, headers=self._bearer, timeout=PATIENCE).json()

    def entries(self):
        page = self._get(self._api + "usage/", first=self.day, last=self.day, page_size=1000)
        rows = page["results"]
        while page["next"]:
            rows += (page := self._get(page["next"]))["results"]
        return rows

    def is_current(self, entries=None):
        """Asserts that a result shown as current follows from the entries, and that any other shows no verdict."""
        entries = entries or self.entries()
        page = self._get(self._api + "results/", first=self.day, last=self.day)
        if not page["current"]:
            assert all((each["status"], each["value"]) == ("updating", None) for each in page["results"])
            return False
        (result,) = [each for each in page["results"] if each["check"] == "daily-voc"]
        pounds = sum(Fraction(row["amount"]) * _LB_PER_GAL[row["material"]] for row in entries)
        average = pounds / sum(Fraction(row["amount"]) for row in entries)
        assert float(result["value"]) == pytest.approx(float(average), abs=1e-5)
        assert result["status"] == ("pass" if average <= Fraction(7, 2) else "fail")
        return True

    def catches_up(self):
        entries = self.entries()
        wait_for(lambda: self.is_current(entries), "the results to catch up", pause=0.2)
        return entries

    def assert_whole(self):
        stored = Counter((row["material"], row["job"]) for row in self.catches_up())
        assert all(stored[entry] == 1 for entry, status in self.sent.items() if status == 201)
        if in_doubt := [entry for entry, status in self.sent.items() if status != 201]:
            assert {self.log(*entry) for entry in in_doubt} == {201}
            stored = Counter((row["material"], row["job"]) for row in self.catches_up())
        assert stored == Counter(self.sent.keys())
        self._inside("audit")

    def two_managers_correct_one_entry(self):
        self.log("Low")
        (entry,) = self.entries()
        together = threading.Barrier(2, timeout=PATIENCE)

        def correct(username, amount):
            page = self.session(username).get(f"{self.pages}records/usage/{entry['id']}/correct/")
            together.wait()
            return self.session(username).post(page.url, form_on(page) | {"amount": amount, "reason": "Weighed again"})

        with ThreadPoolExecutor(2) as pool:
            answers = dict(zip("23", pool.map(correct, ("day-manager", "night-manager"), "23"), strict=True))
        (stands,) = self.entries()
        assert answers.pop(str(int(Fraction(stands["amount"])))).history
        assert "already corrected or voided" in answers.popitem()[1].text
        self.assert_whole()

    def takes_a_chunked_body_and_logs_no_traceback_for_a_refusal(self):
        entry = {"date": self.day, "line": "Booth 1", "material": "Low", "amount": "1", "unit": "gal", "job": "chunked"}
        body, headers = json.dumps(entry).encode(), self._bearer | {"Content-Type": "application/json"}
        assert requests.post(self._api + "usage/", iter([body[:20], body[20:]]), headers=headers).status_code == 201
        assert [row["job"] for row in self.entries()] == ["chunked"]
        assert requests.post(self._api + "usage/", iter([b" " * 1_000_000] * 6), headers=headers).status_code == 413
        log = self.installation.output["web"]
        log.clear()
        assert self.session("night-manager").get(f"{self.installation.url}/backups/").status_code == 403
        assert self.session("night-manager").get(f"{self.installation.url}/no-such-page/").status_code == 404
        self.installation.printed("web", r"Forbidden[\s\S]*Not Found")
        assert "Traceback" not in "".join(log)
