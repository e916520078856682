"""The time and the peak memory of a whole process."""
import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

from tables import duration, figure

LIMIT_STATUS = 3


class Cost(NamedTuple):
    seconds: float
    mebibytes: float

    def cells(self) -> list[str]:
        return [duration(self.seconds), f"{figure(self.mebibytes)} MiB"]


def measure(command: list[str | Path], output: Path, runs: int = 9) -> Cost | None:
    """The median cost, or None at a limit. Short runs are repeated.

    GNU time reads the peak, since that of a child of this process would include this one's.
    """
    peak = output.with_suffix(".peak")
    costs: list[Cost] = []
    while len(costs) < runs and sum(cost.seconds for cost in costs) < 5:
        with output.open("wb") as file:
            start = time.perf_counter()
            status = subprocess.call(["time", "-f", "%M", "-o", peak, *command], stdout=file)
            seconds = time.perf_counter() - start
        if status == LIMIT_STATUS:
            return None
        if status != 0:
            sys.exit(f"{' '.join(map(str, command))} failed")
        costs.append(Cost(seconds, int(peak.read_text()) / 1024))
    return Cost(statistics.median(cost.seconds for cost in costs),
                statistics.median(cost.mebibytes for cost in costs))
