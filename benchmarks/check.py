"""Times `vocledger check`, as a whole process, against the bare script.

python -m benchmarks.check [reference] [large]
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.plants import SIZES, write_plant


def measure(command: list[str], runs: int) -> tuple[float, float]:
    """The median seconds, and the most memory in MB."""
    seconds, megabytes = [], []
    for _ in range(runs):
        started = time.perf_counter()
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode not in (0, 1):  # 1 says that some day failed its limit
            sys.exit(f"{' '.join(command)} ended with {process.returncode}")
        seconds.append(time.perf_counter() - started)
        megabytes.append(usage.ru_maxrss / 1024)
    return statistics.median(seconds), max(megabytes)


def main() -> None:
    figures = {}
    with tempfile.TemporaryDirectory() as scratch:
        for size in sys.argv[1:] or SIZES:
            plant = write_plant(Path(scratch) / size, f"Invented {size} plant", SIZES[size], whole_permit=False)
            check = [sys.executable, "-m", "vocledger", "check", str(plant), "--format", "csv"]
            seconds, megabytes = figures[size] = measure(check, runs=3 if size == "reference" else 1)
            print(f"check, {size} plant: {seconds:.1f} s, {megabytes:.0f} MB")
            if size == "reference":
                bare, _ = measure([sys.executable, "-m", "benchmarks.bare", str(plant / "usage.csv")], runs=3)
                print(f"bare script: {bare:.2f} s; check takes {seconds / bare:.1f} times that")
    if len(figures) == len(SIZES):
        seconds, megabytes = (
            large / small for large, small in zip(figures["large"], figures["reference"], strict=True)
        )
        print(f"large against reference: {seconds:.1f} times the time, {megabytes:.2f} times the memory")


if __name__ == "__main__":
    main()
