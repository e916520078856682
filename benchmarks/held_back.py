#!/usr/bin/env python3
"""Times holt beside each installed peer on jobs that holt is not tuned for, as whole processes.

Whoever tunes holt should neither read held_back_jobs.py nor profile its jobs: they show whether a
gain is general. The peers are $XSB, swipl, gringo, gplc and elpi. All must count the same answers.
It needs GNU time.
"""
import argparse
import json
import os
import random
import re
import resource
import shutil
import statistics
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

from chart import Comparison, draw
from costs import Cost, measure
from held_back_jobs import FAMILIES, Job
from tables import PAGE, ROOT, figure, publish

PEERS = {"xsb": os.environ.get("XSB"),
         **{peer: shutil.which(peer) for peer in ("swipl", "gringo", "gplc", "elpi")}}
PROLOG_MAIN = """
tally([], N, N).
tally([_|Rest], SoFar, N) :- More is SoFar + 1, tally(Rest, More, N).
main :- findall(x, goal, All), tally(All, 0, N), write(answers(N)), nl.
"""
ELPI_MAIN = 'main :- std.findall goal All, std.length All N, print "answers(" N ")".\n'

Command = list[str | Path]


def save(path: Path, text: str) -> Path:
    path.write_text(text, encoding="utf-8")
    return path


def holt_command(holt: str, job: Job, folder: Path, limit: float) -> Command:
    query = ["--query", "goal"] if job.extension == "elpi" else []
    source = save(folder / f"holt.{job.extension}", job.program)
    return [holt, "run", "--json", "--count", "--timeout", str(limit), source, *query]


def split_data(prolog: str) -> tuple[str, str]:
    """The rules, and the large relations, which XSB loads far faster than it compiles them."""
    lines = prolog.splitlines(keepends=True)
    sizes = Counter(line.partition("(")[0] for line in lines)
    data = {line for line in lines if sizes[line.partition("(")[0]] > 20}
    return ("".join(line for line in lines if line not in data),
            "".join(line for line in lines if line in data))


def peer_command(peer: str, text: str, folder: Path) -> Command:
    """It prints `answers(N)`. What gplc takes to compile is not timed."""
    executable = PEERS[peer]
    assert executable
    if peer == "gringo":
        return [executable, "--text", save(folder / "job.lp", text)]
    if peer == "elpi":
        return [executable, "-no-tc", "-test", save(folder / "job.elpi", text + ELPI_MAIN)]
    if peer == "xsb":
        # A specialised copy of a tabled predicate would have a second table.
        rules, data = split_data(":- compiler_options([spec_off]).\n" + text)
        return [executable, "--nobanner", "--quietload", "--noprompt", "-e",
                f"load_dyn('{save(folder / 'data.P', data)}'), "
                f"consult('{save(folder / 'job.P', rules + PROLOG_MAIN)}'), main, halt."]
    start = ":- initialization((main, halt)).\n" if peer == "gplc" else ""
    source = save(folder / "job.pl", text + PROLOG_MAIN + start)
    if peer == "swipl":
        return [executable, "-O", "--table-space=8g", "--stack-limit=8g", "-g", "main",
                "-t", "halt", source]
    subprocess.run([executable, "--no-top-level", "--global-size", "1000000", "--local-size",
                    "200000", "--trail-size", "200000", "-o", folder / "job", source], check=True)
    return [folder / "job"]


def race(name: str, job: Job, options: argparse.Namespace) -> tuple[int, dict[str, Cost | None]]:
    """The number of answers, and the cost for each system. Holt has none at a limit."""
    costs: dict[str, Cost | None] = {}
    counts: dict[str, int] = {}
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        output = folder / "output"
        command = holt_command(options.holt, job, folder, options.limit)
        costs["holt"] = measure(command, output, options.runs)
        if costs["holt"]:
            events = map(json.loads, output.read_text(encoding="utf-8").splitlines())
            (result,) = (event for event in events if event["event"] == "result")
            counts["holt"] = result["answers"]
        for peer, text in job.peers.items():
            if peer not in options.peers or not PEERS[peer]:
                continue
            costs[peer] = measure(peer_command(peer, text, folder), output, options.runs)
            count = re.search(r"answers\( ?(\d+) ?\)", output.read_text(encoding="utf-8"))
            if not count:
                sys.exit(f"{name}: {peer} did not finish the job")
            counts[peer] = int(count[1])
    if len(set(counts.values())) > 1:
        sys.exit(f"{name}: the counts differ: {counts}")
    return max(counts.values(), default=0), costs


def main() -> None:
    jobs = {f"{family}-{number}": (family, make) for family, makers in FAMILIES.items()
            for number, make in enumerate(makers, 1)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*",
                        help=f"families, or any of {', '.join(jobs)} (default: all)")
    parser.add_argument("--holt", default=str(ROOT / "build" / "holt"), help="the executable")
    parser.add_argument("--peers", nargs="*", choices=list(PEERS), default=list(PEERS),
                        help="those to run (default: all that are installed)")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--scale", type=float, default=1,
                        help="multiplies the work that each job needs")
    parser.add_argument("--limit", type=float, default=60, help="seconds for one run of holt")
    parser.add_argument("--runs", type=int, default=3, help="the most runs for one median")
    parser.add_argument("--update", action="store_true",
                        help="write the table and the chart into docs/")
    options = parser.parse_args()
    if unknown := set(options.names) - set(jobs) - set(FAMILIES):
        parser.error(f"no such job: {', '.join(sorted(unknown))}")
    if options.scale <= 0 or options.runs <= 0:
        parser.error("--scale and --runs must be above 0")
    if not shutil.which("time"):
        sys.exit("not installed: time; run `make benchmarks`")
    _, most_stack = resource.getrlimit(resource.RLIMIT_STACK)
    resource.setrlimit(resource.RLIMIT_STACK, (most_stack, most_stack))  # Elpi recurses deeply.

    table = [["", "answers", "holt", "its memory", "fastest peer", "its time", "its memory",
              "time, peer / holt"]]
    ratios: dict[str, list[float]] = {}
    comparisons = []
    for name, (family, make) in jobs.items():
        if options.names and not {name, family} & set(options.names):
            continue
        answers, costs = race(name, make(random.Random(options.seed), options.scale), options)
        ours = costs.pop("holt")
        row = [name, f"{answers:,}", *(ours.cells() if ours else ["limit", ""])]
        if finished := [(cost, peer) for peer, cost in costs.items() if cost]:
            theirs, peer = min(finished)
            ratio = theirs.seconds / ours.seconds if ours else 0
            ratios.setdefault(family, []).append(ratio)
            table.append([*row, peer, *theirs.cells(), figure(ratio)])
            if ours:
                comparisons.append(Comparison(name, peer, ours.seconds, theirs.seconds, True))
        else:
            table.append([*row, "none, so the count is unchecked", "", "", ""])
    publish("held back", table, options.update)
    if options.update and comparisons:
        PAGE.with_name("families.svg").write_text(draw(comparisons), encoding="utf-8")
    for family, found in ratios.items():
        mean = statistics.geometric_mean(found) if min(found) > 0 else 0
        print(f"{family}: geometric mean {figure(mean)}, least {figure(min(found))}")


if __name__ == "__main__":
    main()
