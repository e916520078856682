#!/usr/bin/env python3
"""Times holt beside whichever peers are installed, as whole processes, and draws a chart.

The peers are $TWELF (a twelf-server executable), swipl and elpi.
"""
import argparse
import json
import os
import shutil
import signal
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path

from chart import Comparison, draw
from tables import PAGE, ROOT, duration, publish
from workloads import Workload, workloads


def timed(command: list[str], limit: float, given: str = "") -> tuple[float, str] | None:
    """The median time and the output, or None past the limit. Short runs are repeated.

    The clock stops at the last line of output, since Poly/ML idles for a while before it exits.
    """
    times: list[float] = []
    while not times or (len(times) < 9 and sum(times) < 1):
        output = ""
        start = end = time.perf_counter()
        with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                              stderr=subprocess.STDOUT, encoding="utf-8") as child:
            assert child.stdin and child.stdout
            timer = threading.Timer(limit, child.kill)
            timer.start()
            with child.stdin:
                child.stdin.write(given)
            for line in child.stdout:
                output += line
                end = time.perf_counter()
            timer.cancel()
        if child.returncode == -signal.SIGKILL:
            return None
        if child.returncode != 0:
            sys.exit(f"{' '.join(command)} failed:\n{output}")
        times.append(end - start)
    return statistics.median(times), output


def time_holt(holt: str, work: Workload, source: Path, limit: float) -> float:
    query = ["--query", "main", "--solutions", "1"] if work.peer == "elpi" else []
    run = timed([holt, "run", "--json", "--count", str(source), *query], limit)
    if run is None:
        sys.exit(f"{work.name}: holt gave no result in {limit} s")
    events = map(json.loads, run[1].splitlines())
    counts = [event["answers"] for event in events if event["event"] == "result"]
    if counts != [work.answers]:
        sys.exit(f"{work.name}: holt counted {counts}, not {work.answers}")
    return run[0]


def time_peer(executable: str, work: Workload, source: Path, limit: float) -> float | None:
    if work.peer == "twelf":
        script = f"set chatter 0\nset Table.strengthen true\nloadFile {source}\n"
        run, sign = timed([executable], limit, script), "%% OK %%"
    elif work.peer == "swipl":
        source = source.with_suffix(".pl")
        source.write_text(work.prolog + "main :- aggregate_all(count, goal, N), writeln(N).\n")
        command = [executable, "-O", "-g", "main", "-t", "halt", str(source)]
        run, sign = timed(command, limit), str(work.answers)
    else:
        # Its exit status says whether `main` held.
        run, sign = timed([executable, "-no-tc", "-test", str(source)], limit), ""
    if run is not None and not run[1].rstrip().endswith(sign):
        sys.exit(f"{work.name}: {work.peer} did not finish the job:\n{run[1]}")
    return None if run is None else run[0]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--holt", default=str(ROOT / "build" / "holt"), help="the executable")
    parser.add_argument("--limit", type=float, default=20, help="seconds for one run")
    parser.add_argument("--chart", type=Path, default=ROOT / "build" / "peers.svg",
                        help="where to draw")
    parser.add_argument("--update", action="store_true",
                        help="write the table and the chart into docs/")
    options = parser.parse_args()
    peers = {"twelf": os.environ.get("TWELF"), "swipl": shutil.which("swipl"),
             "elpi": shutil.which("elpi")}

    table = [["", "holt", "peer", "its time", "peer / holt"]]
    comparisons = []
    for work in workloads():
        with tempfile.TemporaryDirectory() as folder:
            source = Path(folder, "job.elpi" if work.peer == "elpi" else "job.elf")
            source.write_text(work.program, encoding="utf-8")
            ours = time_holt(options.holt, work, source, options.limit)
            executable = peers[work.peer]
            if not executable:
                table.append([work.name, duration(ours), work.peer, "not installed", ""])
                continue
            theirs = time_peer(executable, work, source, options.limit)
        row = Comparison(work.name, work.peer, ours, theirs or options.limit, theirs is not None)
        comparisons.append(row)
        table.append([work.name, duration(ours), work.peer,
                      ("" if row.peer_finished else "over ") + duration(row.peer_seconds), row.ratio()])
    publish("peers", table, options.update)
    if not comparisons:
        print("No peer is installed, so there is no chart.")
        return
    chart = PAGE.with_name("peers.svg") if options.update else options.chart
    chart.write_text(draw(comparisons), encoding="utf-8")
    print(f"The chart is {chart}.")


if __name__ == "__main__":
    main()
