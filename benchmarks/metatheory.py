#!/usr/bin/env python3
"""Times `holt check --strict` beside Twelf on developments, as whole processes, and prints a table.

Twelf is $TWELF, a twelf-server executable. Both must accept each development.
"""
import argparse
import os
import statistics
import subprocess
import sys
from pathlib import Path

from tables import ROOT, duration


def measure(command: list[str], given: str, runs: int) -> tuple[float, float]:
    """The medians of processor seconds, user and system, and of the peak resident mebibytes."""
    seconds, mebibytes = [], []
    for _ in range(runs):
        child = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                 stderr=subprocess.STDOUT, text=True)
        assert child.stdin and child.stdout
        with child.stdin, child.stdout:
            child.stdin.write(given)
            child.stdin.close()
            output = child.stdout.read()
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        if child.returncode != 0 or "%% ABORT %%" in output:
            sys.exit(f"{' '.join(command)} failed:\n{output}")
        seconds.append(usage.ru_utime + usage.ru_stime)
        mebibytes.append(usage.ru_maxrss / 1024)
    return statistics.median(seconds), statistics.median(mebibytes)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("developments", nargs="+", type=Path, help="configuration files")
    parser.add_argument("--holt", default=str(ROOT / "build" / "holt"))
    parser.add_argument("--twelf-runs", type=int, default=3)
    options = parser.parse_args()
    twelf = os.environ.get("TWELF") or sys.exit("set TWELF to a twelf-server executable")
    print("| Development | holt | Twelf | Twelf / holt | holt's memory | Twelf's |")
    print("| --- | --: | --: | --: | --: | --: |")
    for path in options.developments:
        ours, our_memory = measure([options.holt, "check", "--strict", str(path)], "", 9)
        theirs, their_memory = measure([twelf], f"set chatter 0\nmake {path}\n", options.twelf_runs)
        print(f"| `{path}` | {duration(ours)} | {duration(theirs)} | {theirs / ours:.0f} "
              f"| {our_memory:.0f} MiB | {their_memory:.0f} MiB |", flush=True)


if __name__ == "__main__":
    main()
