"""Times saves and pages over HTTP, against `vocledger serve` on SQLite.

    python -m benchmarks.server [--reference-only | --many-facilities]

The reference plant comes first, alone. Then the large plant's usage is imported in the browser while the reference
plant goes on logging, and the large plant is timed. With `--many-facilities`, 199 small ones join in its place.
"""

import datetime as dt
import re
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from benchmarks.person import Person, percentiles, timed
from benchmarks.plants import SIZES, days, write_plant
from tests.forms import form_on
from tests.installation import Installation

REFERENCE, LARGE = 1, 2
_TRIES = 100


def settle(manager: Person) -> None:
    """Waits for the backup that a new server makes and tries, and for the first review of each new facility."""
    while (
        "-daily.zip" not in (page := manager.get("/backups/").text)
        or "No restore has" in page
        or "Updating" in manager.get("/?all").text
    ):
        time.sleep(2)


def time_saves(manager: Person, facility: int) -> None:
    def save_and_wait(day: dt.date) -> float:
        entry = manager.new_entry(day)
        return timed(lambda: (manager.save(facility, entry), manager.wait_for_verdicts(facility)))

    calendar = days()
    save_and_wait(calendar[-1])  # the first loads the plant's set-up
    print("  save until current, recent:", percentiles([save_and_wait(calendar[-1]) for _ in range(_TRIES)]))
    back_dated = [save_and_wait(manager.chance.choice(calendar)) for _ in range(_TRIES)]
    print("  save until current, back-dated:", percentiles(back_dated))


def pages_of(manager: Person, facility: int) -> dict[str, list[str]]:
    def workings(check: str) -> list[str]:
        listed = manager.get(f"/f/{facility}/results/?check={check}").text
        return re.findall(rf'href="(/f/{facility}/results/[0-9a-f]{{20}}/)"', listed)

    return {
        "dashboard": [f"/f/{facility}/"],
        "usage list": [f"/f/{facility}/records/usage/"],
        "a day's calculation": workings("daily-voc"),
        "a permit total's calculation": workings("permit"),
    }


def time_pages(manager: Person, facility: int) -> None:
    for name, addresses in pages_of(manager, facility).items():
        manager.get(addresses[0])
        seconds = [timed(partial(manager.get, manager.chance.choice(addresses))) for _ in range(_TRIES)]
        print(f"  {name}: {percentiles(seconds)}")


def compare_with_alone(manager: Person, folder: Path) -> None:
    """Asks this server and one that has only the reference plant in turn, since a machine's speed drifts."""
    (folder / "alone").mkdir()
    with Installation(folder / "alone", VOCLEDGER_SWEEP_SECONDS="30") as alone:
        alone.run("vocledger", "restore", folder / "alone.zip")
        alone.serve()
        settle(other := Person(alone.url, "manager"))
        for name, addresses in pages_of(manager, REFERENCE).items():
            asked = manager.chance.choices(addresses, k=_TRIES + 1)
            _, *pairs = ([timed(partial(each.get, address)) for each in (manager, other)] for address in asked)
            among, by_itself = map(percentiles, zip(*pairs, strict=True))
            print(f"  {name}: {among}; alone: {by_itself}")


def beside(operator: Person, running: Callable[[], bool]) -> tuple[list[float], list[float]]:
    """Times an operator's saves and pages at the reference plant, twice a second, for as long as something runs."""
    saves, pages = [], []
    while running():
        pages.append(timed(lambda: operator.get(f"/f/{REFERENCE}/records/usage/")))
        saves.append(timed(lambda: operator.save(REFERENCE, operator.new_entry(days()[-1]))))
        time.sleep(0.5)
    return saves, pages


def time_beside(operator: Person, name: str, work: Callable[[], object]) -> None:
    idle = beside(operator, partial(next, iter([True] * 40), False))
    with ThreadPoolExecutor(1) as pool:
        working = pool.submit(timed, work)
        busy = beside(operator, lambda: not working.done())
    print(f"  {name}: {working.result():.0f} s")
    for what, before, meanwhile in zip(("a save", "a page"), idle, busy, strict=True):
        print(f"    {what} meanwhile: {percentiles(meanwhile)}; idle: {percentiles(before)}")


def make_package(manager: Person) -> None:
    period = {"start": days()[0].isoformat(), "end": days()[-1].isoformat()}
    manager.wait_for_job(manager.post(f"/f/{REFERENCE}/package/", period))


def bring_in(manager: Person, facility: int, usage: Path) -> None:
    with usage.open("rb") as file:
        form = form_on(manager.get(f"/f/{facility}/imports/"))
        job = manager.post(f"/f/{facility}/imports/", form, files={"files": file})
    preview = manager.wait_for_job(job)
    manager.wait_for_job(manager.post(preview.url + "answers/", form_on(preview) | {"commit": ""}))
    manager.wait_for_verdicts(facility, pause=0.5)


def megabytes(process: int) -> list[int]:
    """The resident memory of a process, and of each that it started. It needs Linux."""
    own = int(re.findall(r"VmRSS:\s+(\d+)", Path(f"/proc/{process}/status").read_text())[0]) // 1024
    children = (each for file in Path(f"/proc/{process}/task").glob("*/children") for each in file.read_text().split())
    return [own, *(size for child in children for size in megabytes(int(child)))]


def main(folder: Path) -> None:
    with Installation(folder, VOCLEDGER_SWEEP_SECONDS="30") as installation:
        inside = (sys.executable, "-m", "benchmarks.inside")
        installation.run(
            "vocledger", "import", write_plant(folder / "reference", "Invented reference plant", SIZES["reference"])
        )
        installation.run(*inside, "people", "1")
        installation.serve()
        manager, operator = (Person(installation.url, name) for name in ("manager", "operator-0"))
        settle(manager)
        print("Reference plant")
        time_saves(manager, REFERENCE)
        time_pages(manager, REFERENCE)
        time_beside(operator, "five-year inspection package", partial(make_package, manager))
        time.sleep(3)
        print("  memory afterwards, the server first:", *megabytes(installation.processes["web"].pid), "MB")
        if "--reference-only" in sys.argv:
            return

        if "--many-facilities" in sys.argv:
            installation.run("vocledger", "backup", folder / "alone.zip")
            installation.run(*inside, "facilities", "199")
            settle(manager)
            print("Reference plant, among 200 facilities")
            compare_with_alone(manager, folder)
            print("  all 200 on one page:", percentiles([timed(lambda: manager.get("/")) for _ in range(20)]))
            return

        large = write_plant(folder / "large", "Invented large plant", SIZES["large"])
        usage = (large / "usage.csv").rename(folder / "usage.csv")
        (large / "usage.csv").write_text("date,line,material,amount,unit\n")
        installation.run("vocledger", "import", large)
        print("Large plant")
        time_beside(operator, "import, from the upload to current results", partial(bring_in, manager, LARGE, usage))
        time_saves(manager, LARGE)
        time_pages(manager, LARGE)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
